"""Loads photos with no pointing finger: rooms, shops, print, things, and hands that hold something."""

from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np

from training.fingertips.picture import Picture
from training.fingertips.real_pictures import read_image
from training.fingertips.split import person_of
from vision.frame import Image

_LONGEST_SIDE_PX = 640
# A photo is shown at about its own resolution to a finder that seeks fingers of this width.
_FINGER_PX = 12.0
_CLASSES_WITH_FINGERS = ("hand", "glove", "nail_polish", "ring", "watch")


def _scenery(image: Image, scene: str, hand_free: bool) -> Picture:
    if (factor := _LONGEST_SIDE_PX / max(image.shape)) < 1:
        image = cv2.resize(image, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)
    mask = np.zeros(image.shape[:2], np.uint8) if hand_free else None
    return Picture(image, _FINGER_PX, mask=mask, scene=scene)


def places(data: Path) -> Iterator[Picture]:
    for path in sorted(data.glob("hands/backdrop-rooms/*.webp")):
        yield _scenery(read_image(path), person_of("backdrop-rooms", path.name, {}), hand_free=True)
    for pattern, scene, hand_free in (
        ("stills/produce/*/*.jpg", "produce", False),
        ("objects/grocery/*/*.jpg", "grocery", False),
        ("reading/signs/*.jpg", "shops", True),
        ("reading/receipts/*.jpg", "receipts", True),
        ("reading/text/*.jpg", "signs", True),
        ("reading/codes/*.webp", "codes", False),
    ):
        for path in sorted(data.glob(pattern)):
            yield _scenery(read_image(path), scene, hand_free)
    for path in sorted(data.glob("stills/egohands/*.jpg")):
        # These hands are busy with cards and chessmen; whether a finger is up is not labelled.
        hands = read_image(path.parent / "masks" / f"{path.stem}.png", cv2.IMREAD_GRAYSCALE)
        wider = cv2.dilate((hands > 0).astype(np.uint8), np.ones((9, 9)))
        yield _scenery(cv2.inpaint(read_image(path), wider, 2, cv2.INPAINT_TELEA), "egohands", hand_free=True)


def everyday_things(data: Path) -> Iterator[Picture]:
    for path in sorted(data.glob("things/*/*.webp")):
        if path.parent.name not in _CLASSES_WITH_FINGERS:
            hand_free = not path.name.startswith(("coco", "grocery")) and path.parent.name != "person"
            yield _scenery(read_image(path), path.parent.name, hand_free)
