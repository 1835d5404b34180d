"""Writes the desk, the hand and the panel at twice the demo's size, so that screenshots are sharp."""

from pathlib import Path

import cv2
import numpy as np

from scripts.demo_art.desk import desk
from scripts.demo_art.hand import hand
from scripts.demo_art.panel import panel
from scripts.demo_art.relief import SCALE
from vision.sources.demo_script import ART_ZOOM

FOLDER = Path(__file__).resolve().parents[2] / "assets" / "demo"

for name, draw in (("desk.webp", desk), ("hand.webp", hand), ("panel.webp", panel)):
    zoom = ART_ZOOM / SCALE
    picture = cv2.resize(draw().astype(np.float32), None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    pixels = np.clip(picture * 255 + 0.5, 0, 255).astype(np.uint8)
    (FOLDER / name).write_bytes(cv2.imencode(".webp", pixels, [cv2.IMWRITE_WEBP_QUALITY, 93])[1].tobytes())
