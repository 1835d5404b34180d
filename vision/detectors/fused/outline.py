"""Checks a tip against the outline of a finger in the skin map, and moves it onto that outline's axis.

Lengths are in finger widths: u runs across the finger and v along it, from the network's tip.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from vision.detectors.fused.colour import BESIDE, FINGER, AdaptiveColour
from vision.detectors.fused.peak import Peak
from vision.frame import Image, Point

_SAMPLES = 32
_U = np.linspace(-1.4, 1.4, _SAMPLES)
_V = np.linspace(-1.5, 1.3, _SAMPLES)
_PAD_DEPTH = 0.5  # from the outline's end back to the pad, where tips are reported
# Colour moves the confidence by this gain times its distance from an ordinary finger's.
# An adapted model is sure of whatever it has followed, so it mostly serves to lower the confidence.
_PRIOR_GAIN, _PRIOR_ORDINARY = 0.17, 0.6
_ADAPTED_GAIN, _ADAPTED_ORDINARY = 0.5, 0.75
_REFINING_SHARE = 0.4  # of the way to the outline's own tip, when that outline is clean
_FROM_AXIS = np.hypot(_U[None, :], np.maximum(_V, 0)[:, None])
# The band between the two is left out, since the width and the pose are only roughly known.
ROLES = np.select([_FROM_AXIS < 0.33, (_FROM_AXIS > 0.95) & (_FROM_AXIS < 1.35)], [FINGER, BESIDE]).astype(
    np.uint8
)


@compiled
def _patch(image: Image, x: float, y: float, along_x: float, along_y: float) -> Image:
    pixels = np.empty((_SAMPLES, _SAMPLES, 3), np.uint8)
    for row in range(_SAMPLES):
        for column in range(_SAMPLES):
            u = min(max(int(x + _V[row] * along_x - _U[column] * along_y + 0.5), 0), image.shape[1] - 1)
            v = min(max(int(y + _V[row] * along_y + _U[column] * along_x + 0.5), 0), image.shape[0] - 1)
            for channel in range(3):
                pixels[row, column, channel] = image[v, u, channel]
    return pixels


@compiled
def _measure(skin: NDArray[np.float32]) -> tuple[float, float, float, float]:
    """The mean on the finger, the mean beside it, and the pad's u and v."""
    sums, counts = np.zeros(3), np.zeros(3)
    for row in range(_SAMPLES):
        for column in range(_SAMPLES):
            sums[ROLES[row, column]] += skin[row, column]
            counts[ROLES[row, column]] += 1
    inside, outside = sums[FINGER] / counts[FINGER], sums[BESIDE] / counts[BESIDE]
    # The part of the finger past v = -0.5 is a rounded stub. Its centroid gives both coordinates.
    mass = moment_u = moment_v = 1e-6
    for row in range(_SAMPLES):
        for column in range(_SAMPLES):
            if _V[row] > -0.5 and _FROM_AXIS[row, column] < 0.95:
                weight = min(
                    max(2 * (skin[row, column] - outside) / max(inside - outside, 0.05) - 0.5, 0.0), 1.0
                )
                mass += weight
                moment_u += weight * _U[column]
                moment_v += weight * (_V[row] + 0.5)
    stub_length = moment_v / mass / 0.46
    return inside, outside, moment_u / mass, stub_length - 0.5 - _PAD_DEPTH


def _along(tip: Peak) -> Point:
    return tip.dx * tip.width_px, tip.dy * tip.width_px


def finger_patch(image: Image, tip: Peak) -> Image:
    """The pixels about a tip, taken from the full frame and turned to match `ROLES`."""
    return _patch(image, *tip.xy, *_along(tip))


class Outline(NamedTuple):
    """What the skin map shows in one patch."""

    inside: float
    outside: float
    pad_u: float
    pad_v: float

    @classmethod
    def of(cls, colour: AdaptiveColour, patch: Image) -> "Outline":
        return cls(*_measure(colour.probability(patch)))

    @property
    def contrast(self) -> float:
        return max(self.inside - self.outside, 0.0)


def moved(tip: Peak, u: float, v: float, confidence: float) -> Peak:
    along_x, along_y = _along(tip)
    return Peak(tip.x + v * along_x - u * along_y, tip.y + v * along_y + u * along_x, confidence, *tip[3:])


def with_outline(colour: AdaptiveColour, image: Image, tip: Peak) -> Peak:
    """Let the skin map vote on a tip, and move it toward where the full-resolution outline puts it."""
    outline = Outline.of(colour, finger_patch(image, tip))
    gain, ordinary = (_ADAPTED_GAIN, _ADAPTED_ORDINARY) if colour.adapted else (_PRIOR_GAIN, _PRIOR_ORDINARY)
    share = _REFINING_SHARE * outline.contrast
    confidence = min(max(tip.confidence + gain * (outline.inside - ordinary), 0.01), 0.99)
    return moved(tip, share * outline.pad_u, share * outline.pad_v, confidence)
