"""The colour term (section 3.3.4): is the inner end of a normal the hand's colour, and the outer end not?

The thesis takes the background's colours to be uniform, and finds that its ratio then has no general
threshold. It suggests measuring the background, so the denominator here is the histogram of the
picture away from the hand and arm.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from trackers.particles.dynamics import Floats
from vision.detectors.contour.hand_model import HandColour
from vision.frame import Image
from vision.skin.profile import SkinProfile

Bins = NDArray[np.uint16]
Table = NDArray[np.float32]
_SIDE, _LEVELS = 48, 8
_BIN_COUNT = _SIDE * _SIDE * _LEVELS
_CHROMA = (np.indices((_SIDE, _SIDE)).reshape(2, -1).T + 0.5) / _SIDE * 2 - 1
# Near black, hue and saturation are noise. Adding to the value draws such pixels toward grey.
_DARK = 12
_PER_VALUE = (np.outer(_SIDE / 2 / (np.arange(256) + _DARK), [0.5, 0.866]) * 2**16).astype(np.int32)
_ROOTS = np.rint(np.sqrt(np.arange(256) * 255)).astype(np.uint8)
# Shading varies a hand's colour more than one patch of it shows.
_CHROMA_FLOOR, _LEVEL_FLOOR = 0.035, 0.9
_ADAPTATION = 0.4  # the weight of each new look: a change of light is followed in a third of a second
# The share of the background that any colour may have without having been seen.
_UNSEEN_SHARE = 1e-4
# `q_c`: a probe may fall on a nail, a ring or a shadow, so no one probe counts for more than this.
_STRONGEST_LOG_RATIO = 2.0


@compiled
def split_picture(image: Image) -> tuple[Image, Bins]:
    """The green channel, as a square root to even out edges in light and shade, and colour bins."""
    height, width = image.shape[:2]
    green, bins = np.empty((height, width), np.uint8), np.empty((height, width), np.uint16)
    for y in range(height):
        for x in range(width):
            b, g, r = np.int32(image[y, x, 0]), np.int32(image[y, x, 1]), np.int32(image[y, x, 2])
            value = max(b, g, r)
            across = ((2 * r - g - b) * _PER_VALUE[np.uint8(value), 0] >> 16) + _SIDE // 2
            up = ((g - b) * _PER_VALUE[np.uint8(value), 1] >> 16) + _SIDE // 2
            index = (across * _SIDE + up) * _LEVELS + (_ROOTS[np.uint8(value)] >> 5)
            green[y, x], bins[y, x] = _ROOTS[np.uint8(g)], index
    return green, bins


@compiled
def _background_shares(bins: Bins, start: Floats, along: Floats, radius: float) -> Floats:
    """The histogram of what lies beyond `radius` of the ray that leaves `start` along a unit vector."""
    height, width = bins.shape
    counts, unit = np.zeros(_BIN_COUNT), 1 / min(height, width)
    for row in range(0, height, 2):
        for column in range(0, width, 2):
            x, y = column * unit - start[0], row * unit - start[1]
            ahead = max(x * along[0] + y * along[1], 0.0)
            counts[bins[row, column]] += x * x + y * y - ahead * ahead > radius * radius
    return counts / max(counts.sum(), 1.0)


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
    bins = split_picture(colours)[1].ravel()
    counts = np.bincount(bins, minlength=_BIN_COUNT)
    skin = np.bincount(bins, profile.table.ravel() / 255, _BIN_COUNT)
    # Dark bins are finer than the profile's table, so those that it misses take after their chroma.
    by_chroma = skin.reshape(-1, _LEVELS).sum(axis=1) / (counts.reshape(-1, _LEVELS).sum(axis=1) + 1e-9)
    probability = (skin + 0.1 * by_chroma.repeat(_LEVELS)) / (counts + 0.1)
    return (probability + 1e-3) / (1.001 - probability)


def _table(odds: Floats) -> Table:
    ratio = np.log(odds.astype(np.float32)).clip(-_STRONGEST_LOG_RATIO, _STRONGEST_LOG_RATIO)
    return np.stack([ratio, -np.maximum(ratio, 0)])


class Limb(NamedTuple):
    """Roughly where a hand and its arm are: within `radius` of a ray. Lengths are in the state's units."""

    start: Floats
    along: Floats
    radius: float


class ColourTerm:
    """Starts from a skin profile, and a learnt colour if there is one, and adapts to the hand in view."""

    def __init__(self, profile: SkinProfile, learnt: HandColour | None) -> None:
        odds = _profile_odds(profile)
        if learnt:  # against the thesis's uniform background; the profile still serves in other light
            odds = np.sqrt(odds * (_density(learnt, np.ones(_LEVELS)) * _BIN_COUNT + 0.1))
        self._initial = _table(odds)
        self._densities: Floats | None = None
        self.table = self._initial
        """`(2, bins)`: what each colour adds at the inner end of a normal, and at the outer end."""

    def reset(self) -> None:
        self._densities, self.table = None, self._initial

    def adapt(self, picture: Bins, hand: Bins, limb: Limb) -> None:
        """Learn from some pixels that are the hand's, and from the picture away from `limb`."""
        levels = hand % _LEVELS
        spread = np.hypot(levels.std(), _LEVEL_FLOOR)
        brightness = np.exp(-0.5 * ((np.arange(_LEVELS) - levels.mean()) / spread) ** 2)
        seen = np.array([_density(fitted_colour(hand), brightness), _background_shares(picture, *limb)])
        if self._densities is not None:
            seen += (1 - _ADAPTATION) * (self._densities - seen)
        self._densities = seen
        self.table = _table(seen[0] / (seen[1] + _UNSEEN_SHARE))
