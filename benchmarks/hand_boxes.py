"""Where the hand is in each frame of the labelled clips, and which clips `eigenhand` was tuned on."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from benchmarks.fingertips.footage import Clip, read_frames
from training.whole_hands.split import HELD_OUT_SCENES, HELD_OUT_SOURCES
from vision.frame import Box, Size


def _upright_box(landmarks: list[list[float]], degrees: int, size: Size) -> Box:
    """Landmarks lie in the stored picture, which its metadata turns clockwise by `degrees`."""
    (x, y), (width, height) = np.transpose(landmarks), size
    x, y = {0: (x, y), 90: (width - y, x), 180: (width - x, height - y), 270: (y, height - x)}[degrees % 360]
    return Box(*map(round, (x.min(), y.min(), np.ptp(x), np.ptp(y))))


def boxed_clip(path: Path) -> Clip:
    """A clip whose label has a `hand` for each frame: the box of its landmarks, or None where it has none."""
    frames, label = read_frames(path), json.loads(path.with_suffix(".json").read_text())
    if "hand" not in label:
        degrees = round(cv2.VideoCapture(str(path)).get(cv2.CAP_PROP_ORIENTATION_META))
        label["hand"] = [each and _upright_box(each, degrees, frames[0].size) for each in label["landmarks"]]
    return Clip(frames, label)


def _is_held_out(path: Path, label: dict[str, Any]) -> bool:
    return label.get("scene") in HELD_OUT_SCENES or path.stem.split("_")[0] in HELD_OUT_SOURCES


def boxed_clips(data: Path, data_set: str, held_out: bool) -> Iterator[Clip]:
    for path in sorted((data / "clips" / data_set).iterdir()):
        label_file = path.with_suffix(".json")
        label = json.loads(label_file.read_text()) if label_file.exists() and path != label_file else {}
        if any(label.get("hand") or label.get("landmarks", ())) and _is_held_out(path, label) == held_out:
            yield boxed_clip(path)


def hand_hits(hands: list[Box | None], clip: Clip) -> list[bool]:
    """For each labelled frame, whether the middle of the reported box lies in the true one."""
    pairs = zip(hands, clip.label["hand"], strict=True)
    return [bool(hand and Box(*truth).contains(hand.centre)) for hand, truth in pairs if truth]
