"""The colour term (section 3.3.4): is the inner end of a normal the hand's colour, and the outer end not?

The thesis takes the background's colours to be uniform, and finds that its ratio then has no general
threshold. It suggests measuring the background, so here each frame's own histogram is the denominator.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from trackers.particles.dynamics import Floats
from vision.detectors.contour.hand_model import HandColour
from vision.frame import Image
from vision.skin.profile import SkinProfile

Bins = NDArray[np.uint16]
_SIDE, _LEVELS = 48, 8
_BIN_COUNT = _SIDE * _SIDE * _LEVELS
_CHROMA = (np.indices((_SIDE, _SIDE)).reshape(2, -1).T + 0.5) / _SIDE * 2 - 1
# Near black, hue and saturation are noise. Adding to the value draws such pixels toward grey.
_DARK = 12
_PER_VALUE = (_SIDE / 2 / (np.arange(256) + _DARK)).astype(np.float32)
_ROOTS = np.rint(np.sqrt(np.arange(256) * 255)).astype(np.uint8)
# Shading varies a hand's colour more than one patch of it shows.
_CHROMA_FLOOR, _LEVEL_FLOOR = 0.035, 0.9
_ADAPTATION = 0.3
# `q_c`: a probe may fall on a nail, a ring or a shadow, so no one probe counts for more than this.
_STRONGEST_LOG_RATIO = 2.0


@compiled
def split_picture(image: Image) -> tuple[Image, Bins, Floats]:
    """The green channel, as a square root to even out edges in light and shade; colour bins; their counts."""
    height, width = image.shape[:2]
    green, bins = np.empty((height, width), np.uint8), np.empty(height * width, np.uint16)
    counts = np.zeros(_BIN_COUNT)
    for y in range(height):
        for x in range(width):
            b, g, r = np.int32(image[y, x, 0]), np.int32(image[y, x, 1]), np.int32(image[y, x, 2])
            value = max(b, g, r)
            across = int((r - 0.5 * (g + b)) * _PER_VALUE[value] + _SIDE / 2)
            up = int(0.866 * (g - b) * _PER_VALUE[value] + _SIDE / 2)
            index = (across * _SIDE + up) * _LEVELS + (_ROOTS[value] >> 5)
            green[y, x], bins[y * width + x] = _ROOTS[g], index
            counts[index] += 1
    return green, bins, counts


def fitted_colour(bins: Bins) -> HandColour:
    """The Gaussian of some pixels of a hand."""
    chroma = _CHROMA[bins // _LEVELS]
    mean = chroma.mean(axis=0)
    (xx, xy), (_, yy) = (chroma - mean).T @ (chroma - mean) / len(chroma) + _CHROMA_FLOOR**2 * np.eye(2)
    return HandColour((float(mean[0]), float(mean[1])), ((float(xx), float(xy)), (float(xy), float(yy))))


def _density(colour: HandColour, levels: Floats) -> Floats:
    offsets = _CHROMA - colour.mean
    chroma = np.exp(-0.5 * ((offsets @ np.linalg.inv(colour.covariance)) * offsets).sum(axis=1)) + 1e-12
    return np.outer(chroma / chroma.sum(), levels / levels.sum()).ravel()


@lru_cache(maxsize=2)
def _profile_odds(profile: SkinProfile) -> Floats:
    colours = (np.indices((64, 64, 64), np.uint8).reshape(3, 512, 512).transpose(1, 2, 0) * 4 + 2).copy()
    _, bins, counts = split_picture(colours)
    skin = np.bincount(bins, profile.table.ravel() / 255, _BIN_COUNT)
    # Dark bins are finer than the profile's table, so those that it misses take after their chroma.
    by_chroma = skin.reshape(-1, _LEVELS).sum(axis=1) / (counts.reshape(-1, _LEVELS).sum(axis=1) + 1e-9)
    probability = (skin + 0.1 * by_chroma.repeat(_LEVELS)) / (counts + 0.1)
    return (probability + 1e-3) / (1.001 - probability)


class ColourTerm:
    """Starts from a learnt colour or a skin profile, and adapts to the hand in view."""

    def __init__(self, profile: SkinProfile, learnt: HandColour | None) -> None:
        self._odds = _profile_odds(profile)
        self._learnt = _density(learnt, np.ones(_LEVELS)) if learnt else None
        self._adapted: Floats | None = None

    def reset(self) -> None:
        self._adapted = None

    def adapt(self, bins: Bins) -> None:
        """Learn from pixels that are the hand's."""
        levels = bins % _LEVELS
        spread = np.hypot(levels.std(), _LEVEL_FLOOR)
        seen = _density(
            fitted_colour(bins), np.exp(-0.5 * ((np.arange(_LEVELS) - levels.mean()) / spread) ** 2)
        )
        self._adapted = (
            seen if self._adapted is None else self._adapted + _ADAPTATION * (seen - self._adapted)
        )

    def log_ratios(self, counts: Floats) -> NDArray[np.float32]:
        """`(2, bins)`: what each colour adds at the inner end of a normal, and at the outer end."""
        hand = self._learnt if self._adapted is None else self._adapted
        total = counts.sum()
        odds = self._odds if hand is None else hand * total / (counts + total / _BIN_COUNT)
        ratio = np.log(odds.astype(np.float32)).clip(-_STRONGEST_LOG_RATIO, _STRONGEST_LOG_RATIO)
        return np.stack([ratio, -np.maximum(ratio, 0)])
