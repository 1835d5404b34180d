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
_SAMPLES, _GRID = (64, 48), (32, 24)
_NEIGHBOURS = np.ones((3, 3), np.uint8)
_FLAT_LEVELS = 6.0  # a cell with less contrast around it cannot show motion
_CHANGE_OF_CONTRAST = 0.12  # what a shift of about 1% of the frame makes, on faint and bold texture alike
_FEWEST_CELLS = 0.25 * _GRID[0] * _GRID[1]  # a hand before a blank wall must not count as the whole scene
_SMOOTHING_S = 0.6  # one glance aside is not a walk
_WALKING_ABOVE = 0.66  # a moving arm and a standing wearer's drift change less than this
_STANDING_BELOW = 0.5


@cache
def shipped_motion(name: str) -> MotionModel:
    """One of `SHIPPED_MOTIONS`."""
    return motion_from_json((files("assets") / "motion" / f"{name}.json").read_text(encoding="utf-8"))


def _thumbnail(image: Image) -> Image:
    """Smoothed green values on a coarse grid. It reads the same number of pixels at any frame size."""
    green = cv2.resize(image, _SAMPLES, interpolation=cv2.INTER_LINEAR)[..., 1]
    return cv2.GaussianBlur(
        cv2.resize(green, _GRID, interpolation=cv2.INTER_AREA).astype(np.float32), (3, 3), 0
    )


def _changed_share(before: Image, after: Image) -> float:
    """The share of the textured cells that changed, a change of exposure aside."""
    exposure = cv2.mean(after)[0] / max(cv2.mean(before)[0], 1.0)
    contrast = cv2.morphologyEx(after, cv2.MORPH_GRADIENT, _NEIGHBOURS)
    textured = contrast > _FLAT_LEVELS
    changed = textured & (cv2.absdiff(before * exposure, after) > _CHANGE_OF_CONTRAST * contrast)
    return int(np.count_nonzero(changed)) / max(int(np.count_nonzero(textured)), _FEWEST_CELLS)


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
            thumbnail = _thumbnail(frame.preview)
            if self._before is not None and 0 < elapsed_s <= _LONGEST_INTERVAL_S:
                weight = 1 - math.exp(-elapsed_s / _SMOOTHING_S)
                self._change += weight * (_changed_share(self._before, thumbnail) - self._change)
                self.walking = self._change > (_STANDING_BELOW if self.walking else _WALKING_ABOVE)
            self._before, self._t = thumbnail, frame.t
        return self._models[self.walking]
