"""Weighs the evidence that a place holds a taught thing. `python -m training.finding` fits the weights."""

from typing import NamedTuple

import numpy as np

_SIZES_PX = 80, 250  # the rooms show few things outside these, so nothing is learnt of them


class Evidence(NamedTuple):
    kind: float
    """The cosine of the network's last planes, pooled over the thing."""
    detail: float
    """The mean cosine of its fine cells, over the half that match best: the rest may be hidden."""
    hues: float
    """The overlap of the colour histograms."""
    colour_layout: float
    """The correlation of the colours, cell by cell."""
    log_keypoints: float
    log_size: float
    """More is expected of a near thing."""

    @classmethod
    def of(cls, likenesses: tuple[float, float, float, float], keypoints: int, size_px: float) -> "Evidence":
        return cls(*likenesses, float(np.log1p(keypoints)), float(np.log(np.clip(size_px, *_SIZES_PX) / 130)))

    @property
    def log_odds(self) -> float:
        return float(np.dot(self, _WEIGHTS)) + _BIAS


_WEIGHTS, _BIAS = Evidence(6.16, 6.28, 1.57, 1.29, 0.7, -1.54), -8.66
# These are log odds in rooms of which a quarter hold an untaught twin, and so are cautious in real ones.
WORTH_ANOTHER_LOOK, MIGHT_BE, SURE, SURE_AT_A_GLANCE = -1.8, -0.8, 0.0, 1.5
