"""Tells a standing wearer from a walking one by frame differencing, and picks the motion model."""

import math
from functools import cache
from importlib.resources import files

import cv2
import numpy as np

from trackers.model_format import motion_from_json
from trackers.motion_model import MotionModel
from vision.frame import Frame, Image

SHIPPED_MOTIONS = ("standing", "walking")

_INTERVAL_S = 0.19  # compare pictures this far apart at any frame rate; it is a third of a step
_LONGEST_INTERVAL_S = 1.0
_GRID = (32, 24)
_CHANGE_OF_MEAN = 0.06  # of the mean brightness, so that dim scenes count alike
_NOISE_LEVELS = 4.0  # below this a change is the sensor's
_SMOOTHING_S = 0.6  # one glance aside is not a walk
_WALKING_ABOVE = 0.45  # of the picture; a moving hand and arm change less
_STANDING_BELOW = 0.3


@cache
def shipped_motion(name: str) -> MotionModel:
    """One of `SHIPPED_MOTIONS`."""
    return motion_from_json((files("assets") / "motion" / f"{name}.json").read_text(encoding="utf-8"))


def _thumbnail(image: Image) -> Image:
    """Green values on a coarse grid. Each averages four pixels, whatever the frame's size."""
    return cv2.resize(image, _GRID, interpolation=cv2.INTER_LINEAR)[..., 1].astype(np.float32)


def _changed_share(before: Image, after: Image) -> float:
    """The share of the picture that changed, a change of exposure aside."""
    mean_before, mean_after = cv2.mean(before)[0], cv2.mean(after)[0]
    difference = cv2.absdiff(before * (mean_after / max(mean_before, 1.0)), after)
    changed = difference > max(_NOISE_LEVELS, _CHANGE_OF_MEAN * mean_after)
    return int(np.count_nonzero(changed)) / changed.size


class MotionSwitch:
    """Chooses `walking` while most of the picture keeps changing, with hysteresis."""

    def __init__(self) -> None:
        self._models = shipped_motion("standing"), shipped_motion("walking")
        self.reset()

    def reset(self) -> None:
        """Go back to standing: the next frame is unrelated."""
        self.walking = False
        self._before: Image | None = None
        self._t = -math.inf
        self._change = 0.0

    def update(self, frame: Frame) -> MotionModel:
        """The model to use for this frame."""
        elapsed_s = frame.t - self._t
        if not 0 <= elapsed_s < _INTERVAL_S:
            thumbnail = _thumbnail(frame.image)
            if self._before is not None and 0 < elapsed_s <= _LONGEST_INTERVAL_S:
                weight = 1 - math.exp(-elapsed_s / _SMOOTHING_S)
                self._change += weight * (_changed_share(self._before, thumbnail) - self._change)
                self.walking = self._change > (_STANDING_BELOW if self.walking else _WALKING_ABOVE)
            self._before, self._t = thumbnail, frame.t
        return self._models[self.walking]
