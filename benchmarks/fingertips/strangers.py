"""Stills of people, rooms and sources that training never saw, by kind."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from benchmarks.fingertips.footage import Still, stills, unseen_stills
from training.fingertips.labels import tips_from_landmarks
from training.fingertips.picture import EXTENDED
from training.fingertips.split import is_for_tuning, is_held_out, person_of
from vision.images import read_image

_SIDE_PX = 640  # at which the scorer's radius holds
_PALM = (0, 5, 6, 9, 13, 17)
_TWO_UP = ("peace", "peace_inverted", "two_up", "two_up_inverted")
_INDEX_DOWN = ("call", "like", "dislike")


def _held_out(data: Path, data_set: str, tuning: bool) -> Iterator[tuple[Path, dict[str, Any]]]:
    folder = data / "hands" / data_set
    for name, label in sorted(json.loads((folder / "labels.json").read_text()).items()):
        person = person_of(data_set, name, label)
        if is_held_out(person) and is_for_tuning(person) == tuning:
            yield folder / name, label


def _still(path: Path, tip: list[float] | None = None) -> Still:
    image = read_image(path)
    zoom = _SIDE_PX / max(image.shape)
    label = {"tip": [zoom * value for value in tip]} if tip else {}
    return cv2.resize(image, None, fx=zoom, fy=zoom), label


def _lightness(path: Path, label: dict[str, Any]) -> float:
    grey = cv2.cvtColor(read_image(path), cv2.COLOR_BGR2GRAY)
    points = np.clip(np.array(label["landmarks"], int)[list(_PALM)], 0, np.array(grey.shape[::-1]) - 1)
    return float(np.median(grey[points[:, 1], points[:, 0]]))


def _is_fist(label: dict[str, Any]) -> bool:
    if "tip" in label or "landmarks" not in label:
        return False
    return not tips_from_landmarks(np.array(label["landmarks"], float), False)[1:, EXTENDED].any()


def strangers(data: Path, tuning: bool = False) -> dict[str, list[Still]]:
    """`tuning` gives the half on which thresholds are chosen, and not the half that is reported."""
    homes, signs = (list(_held_out(data, name, tuning)) for name in ("hagrid", "webcam-signs"))
    pointing = sorted((each for each in signs if "tip" in each[1]), key=lambda each: _lightness(*each))
    webcam = [_still(path, label["tip"]) for path, label in pointing]
    kinds = {
        "Webcam": webcam,
        "Webcam, darkest third of hands": webcam[: len(webcam) // 3],
        "Before a face": [_still(path, label["tip"]) for path, label in homes if "tip" in label],
        "Far, two fingers up": [
            _still(path, label["landmarks"][8])
            for path, label in homes
            if label["gesture"] in _TWO_UP and "landmarks" in label
        ],
        "Fists: silent": [_still(path) for path, label in signs if _is_fist(label)],
        "Thumb or little finger out: silent": [
            _still(path) for path, label in homes if label["gesture"] in _INDEX_DOWN
        ],
        "Rooms: silent": [_still(path) for path, _ in _held_out(data, "backdrop-rooms", tuning)],
    }
    if tuning:
        return kinds
    return {
        "Smart glasses": stills(data, "first-person"),
        "Close finger": stills(data, "close-finger"),
        "Finger on print": stills(data, "print"),
        "TI1K stills": unseen_stills(data, "ti1k"),
        **kinds,
        "Desks and things: silent": stills(data, "no-hand"),
    }
