"""Judges one frame: how good it is beside its neighbours, and what is wrong with it."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache

import cv2

from assets import asset_path
from vision.frame import Image
from vision.images import without_alpha
from vision.networks.perceptron import Perceptron
from vision.quality.measures import SIDE_PX, measure, resized

FILE_NAME = "picture-faults.npz"
_LEAST_CONFIDENCE = 0.5
_SURE_CONFIDENCE = 0.9
_FAULT_COST = 0.8  # of the score; what is left still ranks frames that are all faulty


class Fault(StrEnum):
    BLURRED = "blurred"
    DAZZLED = "dazzled"
    DARK = "dark"
    COVERED = "covered"
    TOO_CLOSE = "too_close"

    @property
    def reply(self) -> str:
        """The key of the advice in the vocabulary."""
        return f"aim_{self.value}"


@dataclass(frozen=True)
class Quality:
    score: float
    """Higher is better. It compares frames of one scene, and means nothing alone."""
    fault: Fault | None
    """Why the picture will not do, or None if it will."""
    confidence: float
    """From 0 to 1, that the picture will not do. It is given with no `fault` too."""

    @property
    def sure(self) -> bool:
        """Whether the fault is plain enough to outweigh a guess made from the same picture."""
        return self.confidence >= _SURE_CONFIDENCE


@cache
def _rule() -> Perceptron:
    return Perceptron.load(asset_path(FILE_NAME))


def _detail(image: Image) -> float:
    """The root mean square of the slope, with the sensor's noise smoothed away."""
    grey = cv2.GaussianBlur(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), (3, 3), 0)
    across, down = cv2.spatialGradient(grey)
    return float(((cv2.norm(across) ** 2 + cv2.norm(down) ** 2) / grey.size) ** 0.5)


def halved(image: Image) -> Image:
    return cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def assess(image: Image) -> Quality:
    """Judge a grey, BGR or BGRA picture of any size. Any thread may call it."""
    large = without_alpha(resized(image, 2 * min(SIDE_PX, max(image.shape))))  # enlarging would blur it
    if large.ndim == 2:
        large = cv2.cvtColor(large, cv2.COLOR_GRAY2BGR)
    good, *faulty = _rule().probabilities(measure(halved(large))[None])[0].tolist()
    confidence = max(0.0, 1 - good)
    fault = list(Fault)[faulty.index(max(faulty))] if confidence >= _LEAST_CONFIDENCE else None
    return Quality(_detail(large) * (1 - _FAULT_COST * confidence), fault, confidence)
