"""The labelled pictures, each with a mask of its thing.

`labels.csv` is model-labelled. It lists the names that are true of a picture of `things/`, the best first.
"""

import csv
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from vision.frame import Image
from vision.images import read_image, shrunk_to, without_alpha

_CUT_SIDE_PX = 80
_LEAST_SHARE = 0.13


@dataclass(frozen=True)
class Picture:
    image: Image
    mask: Image
    """1 on the thing, its print included, and 0 on the ground."""
    colours: tuple[str, ...] = ()
    pattern: str = ""
    """Empty if it is in doubt."""
    name: str = ""


def _on_white(image: Image) -> bool:
    return bool(np.median(np.concatenate([image[0], image[-1], image[:, 0], image[:, -1]]).min(axis=1)) > 245)


def _cut_out(image: Image) -> Image:
    """GrabCut, from the belief that the middle is the thing and the edge is not."""
    small = shrunk_to(image, _CUT_SIDE_PX)
    height, width = small.shape[:2]
    marks = np.full((height, width), cv2.GC_BGD, np.uint8)
    marks[1:-1, 2:-2] = cv2.GC_PR_BGD
    marks[height // 6 : -height // 6, width // 5 : -width // 5] = cv2.GC_PR_FGD
    cv2.setRNGSeed(0)
    cut = marks.copy()
    for _ in range(2):
        cv2.grabCut(small, cut, (0, 0, 1, 1), np.zeros((1, 65)), np.zeros((1, 65)), 3, cv2.GC_INIT_WITH_MASK)
        if (cut & 1).mean() > _LEAST_SHARE:
            break
        marks[height // 3 : -height // 3, width // 3 : -width // 3] = (
            cv2.GC_FGD
        )  # it found nothing, or a print
        cut = marks
    return cv2.resize(cut & 1, image.shape[1::-1])


def masked(path: Path, colours: tuple[str, ...] = (), pattern: str = "") -> Picture:
    image = without_alpha(read_image(path))
    rough = (image.min(axis=2) < 238).astype(np.uint8) if _on_white(image) else _cut_out(image)
    outlines, _ = cv2.findContours(rough, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    large = [outline for outline in outlines if cv2.contourArea(outline) > rough.size / 50]
    mask = cv2.drawContours(np.zeros_like(rough), large, -1, 1, cv2.FILLED)
    return Picture(image, mask, colours, pattern, f"{path.parent.name}/{path.name}")


def labelled_pictures(data: Path) -> list[Picture]:
    with Path(__file__).with_name("labels.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [masked(data / "things" / r["file"], tuple(r["colours"].split()), r["pattern"]) for r in rows]
