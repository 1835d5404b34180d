"""Loads the clips, TI1K and HGR as labelled pictures. The sets marked "measure only" are never opened."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from training.fingertips.labels import (
    Landmarks,
    finger_width,
    mask_from_landmarks,
    tips_from_landmarks,
    tips_from_mask,
)
from training.fingertips.picture import UNKNOWN, Picture, tip_rows
from training.fingertips.split import scene_of
from vision.frame import Image

_FRAME_STEP = 3  # neighbouring frames teach nothing new
_MASK_STEP = 12  # GrabCut is slow


def read_image(path: Path, flags: int = cv2.IMREAD_COLOR) -> Image:
    image = cv2.imdecode(np.fromfile(path, np.uint8), flags)
    if image is None:
        raise SystemExit(f"Cannot decode {path}. Fetch the data again.")
    return image


def _labelled_frames(folder: Path, step: int) -> Iterator[tuple[dict, int, Image, str]]:
    for label_file in sorted(folder.glob("*.json")):
        label = json.loads(label_file.read_text())
        count = len(label.get("landmarks") or label.get("tip") or ())
        clip = next(path for path in folder.glob(f"{label_file.stem}.*") if path != label_file)
        capture = cv2.VideoCapture(str(clip))
        capture.set(
            cv2.CAP_PROP_ORIENTATION_AUTO, 0
        )  # the phone clips were labelled as stored, on their side
        for index in range(count):
            if capture.grab() and index % step == 0:
                yield (
                    label,
                    index,
                    capture.retrieve()[1],
                    scene_of(folder.name, clip.stem, label.get("scene")),
                )


def landmarked(image: Image, points: Landmarks, pointing: bool, scene: str, cut_out: bool) -> Picture:
    whole = Picture(image, finger_width(points), tips_from_landmarks(points, pointing), None, scene)
    picture = whole.stored()
    if not cut_out:
        return picture
    points = points * picture.finger_px / whole.finger_px
    return replace(picture, mask=mask_from_landmarks(picture.image, points, picture.finger_px))


def with_landmarks(folder: Path, pointing: bool) -> Iterator[Picture]:
    for label, index, image, scene in _labelled_frames(folder, _FRAME_STEP):
        if not label["landmarks"][index] or (pointing and not label["tip"][index]):
            continue
        points = np.array(label["landmarks"][index], np.float64)
        if pointing:
            points[8] = label["tip"][index]
        yield landmarked(image, points, pointing, scene, cut_out=index % _MASK_STEP == 0)


def _ti1k_picture(
    image: Image, tip: list[float], thumb: list[float], hand: list[float], scene: str
) -> Picture:
    rows = [
        [*tip, UNKNOWN, UNKNOWN, UNKNOWN, 1.0, UNKNOWN],
        [*thumb, UNKNOWN, UNKNOWN, UNKNOWN, 0.0, UNKNOWN],
    ]
    return Picture(image, float(np.sqrt(hand[2] * hand[3])) / 7, tip_rows(rows), None, scene).stored()


def ti1k(data: Path) -> Iterator[Picture]:
    folder = data / "stills" / "ti1k"
    for name, label in json.loads((folder / "labels.json").read_text()).items():
        scene = scene_of("ti1k", Path(name).stem)
        yield _ti1k_picture(read_image(folder / name), label["tip"], label["thumb"], label["hand"], scene)
    for label, index, image, scene in _labelled_frames(data / "clips" / "ti1k", 1):
        yield _ti1k_picture(image, label["tip"][index], label["thumb"][index], label["hand"][index], scene)


def hgr(data: Path) -> Iterator[Picture]:
    folder = data / "stills" / "hgr"
    for name, label in json.loads((folder / "labels.json").read_text()).items():
        stem = Path(name).stem
        mask = (read_image(folder / "masks" / f"{stem}.png", cv2.IMREAD_GRAYSCALE) > 127).astype(
            np.uint8
        ) * 255
        # One finger is a raised thumb in the first series, and the index finger in the second.
        pointer = float("hgr2B" in stem) if label["fingers"] == 1 else UNKNOWN
        if found := tips_from_mask(mask, label["fingers"], pointer):
            yield Picture(read_image(folder / name), found[1], found[0], mask, scene_of("hgr", stem)).stored()
