"""The labelled clips and stills, as they are and in other light, skin and sizes."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from training.fingertips.augment import blended, recoloured
from training.fingertips.labels import finger_width, mask_from_landmarks
from training.fingertips.picture import STORED_FINGER_PX
from training.fingertips.split import is_held_out, scene_of
from vision.frame import Frame, Image
from vision.images import read_image
from vision.sources.opening import open_source
from vision.sources.source import frames

Still = tuple[Image, dict[str, Any]]
# The networks were trained on these scenes, but the papers' detectors were not tuned on them.
_ALSO_HELD_OUT_OF_TUNING = (
    "brown-wall",
    "window-fields",
    "corridor",
    "ti1k-hall",
    "ti1k-rubble",
    "hgr1_id07",
    "hgr2B_id06",
)
_RECOLOURED_STEP = 3  # cutting a hand out takes a tenth of a second


@dataclass(frozen=True)
class Clip:
    frames: list[Frame]
    label: dict[str, Any]

    def changed(self, change: Callable[[Image], Image]) -> "Clip":
        return Clip([replace(frame, image=change(frame.image)) for frame in self.frames], self.label)


def read_frames(path: Path) -> list[Frame]:
    with open_source(str(path)) as source:
        return list(frames(source))


def _clips(data: Path, data_set: str, wanted: Callable[[str], bool]) -> Iterator[Clip]:
    for label_file in sorted((data / "clips" / data_set).glob("*.json")):
        label = json.loads(label_file.read_text())
        scored = "tip" in label or label["gesture"] == "stroke"
        if scored and wanted(scene_of(data_set, label_file.stem, label.get("scene"))):
            yield Clip(read_frames(label_file.with_suffix(".mp4")), label)


def _stills(data: Path, data_set: str, wanted: Callable[[str], bool]) -> list[Still]:
    folder = data / "stills" / data_set
    return [
        (read_image(folder / name), label)
        for name, label in json.loads((folder / "labels.json").read_text()).items()
        if wanted(scene_of(data_set, Path(name).stem))
    ]


def _side(held_out: bool | None) -> Callable[[str], bool]:
    return lambda scene: held_out in (None, is_held_out(scene) or scene in _ALSO_HELD_OUT_OF_TUNING)


def clips(data: Path, data_set: str, held_out: bool) -> Iterator[Clip]:
    """The clips that the scorer scores, from one side of the split of the papers' detectors."""
    return _clips(data, data_set, _side(held_out))


def stills(data: Path, data_set: str, held_out: bool | None = None) -> list[Still]:
    return _stills(data, data_set, _side(held_out))


def unseen_clips(data: Path, data_set: str) -> Iterator[Clip]:
    """Those of scenes that neither network was trained on."""
    return _clips(data, data_set, is_held_out)


def unseen_stills(data: Path, data_set: str) -> list[Still]:
    return _stills(data, data_set, is_held_out)


def darkest_tenth(data: Path) -> Image:
    colours = np.median(np.load(data / "skin-colours.npz")["bgr"], axis=1)
    return colours[np.argsort(colours @ [0.114, 0.587, 0.299])[: len(colours) // 10]]


def with_other_skin(clip: Clip, colour: Image) -> tuple[Clip, Clip]:
    """Those of every third frame whose hand can be cut out: as they are, and with the hand in `colour`."""
    plain, changed = [], []
    for frame, landmarks in list(zip(clip.frames, clip.label.get("landmarks", ()), strict=False))[
        ::_RECOLOURED_STEP
    ]:
        if not landmarks:
            continue
        points = np.array(landmarks, np.float64)
        zoom = STORED_FINGER_PX / finger_width(points)
        small = cv2.resize(frame.image, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
        if (mask := mask_from_landmarks(small, points * zoom, STORED_FINGER_PX)) is not None:
            mask = cv2.resize(mask, frame.size)
            plain.append(frame)
            changed.append(
                replace(frame, image=blended(frame.image, recoloured(frame.image, mask, colour), mask))
            )
    return Clip(plain, clip.label), Clip(changed, clip.label)
