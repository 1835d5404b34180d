"""Loads the sets of `hands/`: many people, a few pictures of each."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from training.fingertips.labels import finger_width
from training.fingertips.picture import POINTER, UNKNOWN, Picture, tip_rows, unlabel
from training.fingertips.real_pictures import landmarked, read_image
from training.fingertips.split import person_of
from vision.frame import Image

_CUT_OUT_STEP = 2  # GrabCut is slow
_LEAST_CUT_OUT_FINGER_PX = 8  # smaller hands give ragged masks
_INDEX_DOWN = ("call", "like", "dislike", "fist")


def _mask(path: Path) -> Image | None:
    file = path.with_suffix(".mask.png")
    return (read_image(file, cv2.IMREAD_GRAYSCALE) > 0).astype(np.uint8) * 255 if file.exists() else None


def _labelled(data: Path, data_set: str) -> Iterator[tuple[Path, dict, str]]:
    folder = data / "hands" / data_set
    for name, label in sorted(json.loads((folder / "labels.json").read_text()).items()):
        yield folder / name, label, person_of(data_set, name, label)


def people(data: Path, data_set: str) -> Iterator[Picture]:
    """The pictures of one set that have landmarks."""
    for number, (path, label, person) in enumerate(_labelled(data, data_set)):
        if "landmarks" not in label:
            continue
        points = np.array(label["landmarks"], np.float64)
        mask = _mask(path)
        cut_out = mask is None and number % _CUT_OUT_STEP == 0
        cut_out = cut_out and finger_width(points) >= _LEAST_CUT_OUT_FINGER_PX
        picture = landmarked(read_image(path), points, "tip" in label, person, cut_out)
        if label.get("gesture") in _INDEX_DOWN:
            picture.tips[:, POINTER] = 0
        elif "tip" not in label and label.get("gesture") in ("one", "mute"):
            continue  # it points, and the landmarks have missed that
        if mask is not None:
            picture = replace(picture, mask=cv2.resize(mask, picture.image.shape[1::-1]))
        yield picture


def simulated_arms(data: Path) -> Iterator[Picture]:
    """EgoPoint's rendered arm. Its fingers have a tip, and no other label."""
    for path, label, scene in _labelled(data, "egopoint-sim"):
        image = read_image(path)
        tips = tip_rows([[*label["tip"], UNKNOWN, UNKNOWN, UNKNOWN, 1.0, 1.0]])
        yield Picture(image, max(image.shape) / 70, tips, None, scene)


def bare_arms(data: Path) -> Iterator[Picture]:
    """Open hands seen from the head. Their tips cost nothing; their arms are not fingers."""
    for path, label, scene in _labelled(data, "head-camera-arms"):
        if "tips" in label:
            image = read_image(path)
            tips = tip_rows([[*tip, UNKNOWN, UNKNOWN, UNKNOWN, 1.0, 1.0] for tip in label["tips"]])
            unlabel(tips)
            yield Picture(image, max(image.shape) / 50, tips, _mask(path), scene)
