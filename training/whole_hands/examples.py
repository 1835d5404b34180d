"""Crops of pictures with hands and without, and the maps that the head should make of them."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from training.fingertips.augment import filmed
from training.whole_hands.split import HELD_OUT_SCENES
from vision.detectors.eigenhand.spotter import CELL_PX, USUAL_SIDE_PX
from vision.frame import Image
from vision.images import read_image
from vision.sources.video import video_pictures

CROP_PX = 160
_HAND_SIDES_PX = (20, 150)
# Crops a picture. First-person pictures are few, and are the main use.
_CROPS = {
    "hands/hagrid": 3,
    "hands/webcam-signs": 2,
    "hands/subhih": 2,
    "hands/lebanese-counting": 5,
    "hands/amharic": 1,
    "hands/open-hands": 6,
    "hands/backdrop-rooms": 4,
    "stills/ti1k": 8,
}
_CLIP_FRAME_STEP, _CROPS_A_CLIP_FRAME = 5, 4
_LANDMARK_MARGIN = 1.15  # landmarks lie inside the outline
_UNKNOWN = float("nan")


@dataclass(frozen=True)
class _Hand:
    x: float
    y: float
    side_px: float
    closed: float


def _closed(label: dict[str, Any]) -> float:
    """1 if the index and middle fingers are folded, 0 if the index finger is out, else unknown."""
    if label.get("gesture") == "fist":
        return 1.0
    if label.get("tip"):
        return 0.0
    if not label.get("landmarks"):
        return _UNKNOWN
    from_wrist = np.linalg.norm(np.subtract(label["landmarks"], label["landmarks"][0]), axis=1)
    index, middle = from_wrist[8] / from_wrist[6], from_wrist[12] / from_wrist[10]
    return 0.0 if index > 1.15 else 1.0 if max(index, middle) < 0.97 else _UNKNOWN


def _hands(label: dict[str, Any]) -> list[_Hand]:
    boxes = label.get("hands") or ([label["hand"]] if label.get("hand") else [])
    if not boxes and label.get("landmarks"):
        points = np.array(label["landmarks"], float)
        sides = _LANDMARK_MARGIN * np.ptp(points, axis=0)
        boxes = [(*(points.min(axis=0) + points.max(axis=0) - sides) / 2, *sides)]
    closed = _closed(label) if len(boxes) == 1 else _UNKNOWN
    return [_Hand(x + w / 2, y + h / 2, math.sqrt(w * h), closed) for x, y, w, h in boxes]


def _pictures(data: Path) -> Iterator[tuple[Image, list[_Hand], int]]:
    for folder, crops in _CROPS.items():
        for name, label in json.loads((data / folder / "labels.json").read_text()).items():
            yield read_image(data / folder / name), _hands(label), crops * (1 + (_closed(label) == 1))
    for path in sorted((data / "clips" / "egogestar").glob("*.json")):
        label = json.loads(path.read_text())
        if "landmarks" not in label or label["scene"] in HELD_OUT_SCENES:
            continue
        pictures = video_pictures(path.with_suffix(".mp4"), print)
        labelled = zip(pictures, label["landmarks"], label["tip"], strict=False)
        for (image, _), points, tip in islice(labelled, 0, None, _CLIP_FRAME_STEP):
            if points:
                yield image, _hands({"landmarks": points, "tip": tip}), _CROPS_A_CLIP_FRAME


def _crop(random: np.random.Generator, image: Image, hands: list[_Hand]) -> tuple[Image, list[_Hand]]:
    height, width = image.shape[:2]
    least_zoom = 0.8 * CROP_PX / max(width, height)
    centre, zoom = random.uniform(0.2, 0.8, 2) * (width, height), least_zoom * random.uniform(1.2, 4)
    if hands and random.random() < 0.85:  # the rest mostly show faces, arms and rooms
        least, most = (side / hands[0].side_px for side in _HAND_SIDES_PX)
        least = min(max(least, least_zoom), most)
        zoom = least * (most / least) ** random.random() ** 1.3
        centre = (hands[0].x, hands[0].y) + random.uniform(-0.42, 0.42, 2) * CROP_PX / zoom
    reach = np.minimum(CROP_PX / 2 / zoom, (width / 2, height / 2))
    centre = np.clip(centre, 0.6 * reach, (width, height) - 0.6 * reach)
    degrees = random.uniform(-180, 180) if random.random() < 0.25 else random.normal(0, 15)
    warp = np.asarray(cv2.getRotationMatrix2D(tuple(centre), degrees, zoom), np.float64)
    warp[:, 2] += CROP_PX / 2 - centre
    if random.random() < 0.5:
        warp[0] = (0, 0, CROP_PX) - warp[0]
    doubled = cv2.warpAffine(
        image, 2 * warp, (2 * CROP_PX,) * 2, borderValue=random.uniform(0, 255, 3).tolist()
    )
    crop = cv2.resize(doubled, (CROP_PX, CROP_PX))
    if random.random() < 0.25:  # lamplight, or a camera that overcorrects for it
        warmth = random.uniform(-0.2, 0.5)
        crop = cv2.transform(crop, np.diag(np.exp([-warmth, -0.3 * warmth, 0.3 * warmth])))
    moved = [
        _Hand(float(x), float(y), hand.side_px * zoom, hand.closed)
        for hand in hands
        for x, y in [warp @ (hand.x, hand.y, 1)]
    ]
    return filmed(random, crop), moved


def _maps(hands: list[_Hand]) -> NDArray[np.float32]:
    """`(5, rows, columns)`: nearness to a hand's centre, the way there in its sides, its size, and closed."""
    ys, xs = (np.indices((CROP_PX // CELL_PX,) * 2) + 0.5) * CELL_PX
    maps = np.zeros((5, *xs.shape), np.float32)
    for hand in hands:
        dx, dy = hand.x - xs, hand.y - ys
        near = np.exp(-0.5 * (dx**2 + dy**2) / max(0.22 * hand.side_px, 0.7 * CELL_PX) ** 2)
        constants = np.full((*xs.shape, 2), (math.log(hand.side_px / USUAL_SIDE_PX), hand.closed))
        own = np.dstack([near, dx / hand.side_px, dy / hand.side_px, constants]).transpose(2, 0, 1)
        maps = np.where(near > maps[0], own, maps).astype(np.float32)
    return maps


def examples(data: Path, random: np.random.Generator) -> Iterator[tuple[Image, NDArray[np.float32]]]:
    """Each crop, with its maps."""
    for image, hands, crops in _pictures(data):
        for _ in range(crops):
            crop, moved = _crop(random, image, hands)
            yield crop, _maps(moved)
