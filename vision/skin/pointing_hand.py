"""Shape analysis: which blobs of a skin map are a hand, and which protrusion is its pointing finger."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from trackers.compiled import compiled
from vision.frame import Point
from vision.skin.fingers import Finger, Outline, fingers_of, outlines
from vision.skin.mixture import Floats

WORKING_SIDE_PX = 260
"""The longer side of the paper's frames. The sizes below are in pixels of a frame reduced to it."""
_MIN_HAND_AREA = 60
_MAX_HAND_AREA = 0.6 * 260 * 195
_LARGE_HAND_AREA = 0.2 * 260 * 195
_MAX_ELONGATION = 15.0  # beyond an arm with its hand: a pole, or the edge of a door
_MIN_WIDTH_PX, _USUAL_WIDTH_PX, _MAX_WIDTH_PX = 3.5, 11.0, 28.0
# A finger that merges with clutter at even odds parts from it at higher ones; a shaded one needs lower.
_ODDS_LEVELS = (-2.5, 0.0, 2.5)


@dataclass(frozen=True)
class Blob:
    """A region's moments. With `λ` the eigenvalues of the second ones, elongation is `√(λ₁/λ₂)`."""

    area: float
    centre: Point
    axis: Point
    """The unit vector at `Θ = ½ atan2(2μ₁₁, μ₂₀ − μ₀₂)`; its sign is arbitrary."""
    elongation: float

    @classmethod
    def of(cls, outline: Outline) -> "Blob":
        """The outline must enclose some area."""
        m = cv2.moments(outline)
        mean, half_gap = (m["mu20"] + m["mu02"]) / 2, math.hypot((m["mu20"] - m["mu02"]) / 2, m["mu11"])
        angle = math.atan2(2 * m["mu11"], m["mu20"] - m["mu02"]) / 2
        return cls(
            m["m00"],
            (m["m10"] / m["m00"], m["m01"] / m["m00"]),
            (math.cos(angle), math.sin(angle)),
            math.sqrt((mean + half_gap) / max(mean - half_gap, 1e-6)),
        )


@dataclass(frozen=True, eq=False)
class Candidate:
    """A protrusion, the blob that it belongs to, and the log odds that it is a pointing finger."""

    finger: Finger
    outline: Outline
    score: float


@compiled
def _pixel(odds: Floats, end: Point, direction: Point, down: float, aside: float) -> tuple[int, int]:
    x = end[0] - direction[0] * down - direction[1] * aside
    y = end[1] - direction[1] * down + direction[0] * aside
    return min(max(int(y + 0.5), 0), odds.shape[0] - 1), min(max(int(x + 0.5), 0), odds.shape[1] - 1)


@compiled
def _contrast(
    odds: Floats, features: Floats, end: Point, direction: Point, width: float, length: float
) -> tuple[float, float, float]:
    """Mean odds inside and outside a finger, and the colour step at the weakest of its sides and tip."""
    inside, outside, weakest = 0.0, 0.0, np.inf
    for side in (-1, 0, 1):
        step = 0.0
        for k in range(5):
            if side:
                down = 0.4 * width + (min(length, 2.2 * width) - 0.4 * width) * k / 5
                inner = _pixel(odds, end, direction, down, side * 0.1 * width)
                outer = _pixel(odds, end, direction, down, side * (0.8 * width + 1))
            else:
                inner = _pixel(odds, end, direction, 0.4 * width, 0.0)
                outer = _pixel(odds, end, direction, -1 - (0.25 + k % 2 / 2) * width, (k - 2) * 0.2 * width)
            inside += odds[inner] / 15
            outside += odds[outer] / 15
            a, b = features[inner], features[outer]
            step += math.sqrt((a[0] - b[0]) ** 2 + 6 * ((a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2)) / 5
        weakest = min(weakest, step)
    return inside, outside, weakest


def _score(finger: Finger, blob: Blob, odds: Floats, features: Floats) -> float:
    """The weights are a logistic regression on the tuning scenes, but for the last, which is a preference."""
    width, aspect = finger.width_px, finger.length_px / finger.width_px
    inside, outside, edge = _contrast(odds, features, finger.end, finger.direction, width, finger.length_px)
    away = complex(*finger.end) - complex(*blob.centre)
    bearing = away.conjugate() / max(abs(away), 1e-6)
    return (
        -14.0
        + 1.0 * min(aspect, 2.2)
        - 0.56 * max(aspect - 4.5, 0)
        + 4.1 * finger.smoothness
        - 2.2 * abs(math.log(width / _USUAL_WIDTH_PX))
        + 0.39 * inside
        - 0.25 * outside
        + 1.0 * math.log(edge + 0.02)
        + 1.05 * math.log(min(blob.area / width**2, 20))  # a hand lies behind it
        - 1.1 * max(blob.area / _LARGE_HAND_AREA - 1, 0)
        + 2.2 * abs((bearing * complex(*blob.axis)).real)  # it lies along the blob's orientation
        + 2.1 * (bearing * complex(*finger.direction)).real  # it points away from the centre
        - 1.5 * finger.direction[1]  # fingers point up more often than thumbs do
    )


def pointing_candidates(odds: Floats, features: Floats) -> Iterator[Candidate]:
    """Score the protrusions of every hand-sized blob, given `(h, w)` log odds of skin and their colours."""
    features = features.reshape(*odds.shape, 3)
    for level in _ODDS_LEVELS:
        for outline in outlines(cv2.medianBlur((odds > level).astype(np.uint8), 3)):
            if not _MIN_HAND_AREA <= cv2.contourArea(outline) <= _MAX_HAND_AREA:
                continue
            blob = Blob.of(outline)
            if blob.elongation > _MAX_ELONGATION:
                continue
            for finger in fingers_of(outline, odds.shape, _MAX_WIDTH_PX):
                if finger.width_px >= _MIN_WIDTH_PX:
                    yield Candidate(finger, outline, _score(finger, blob, odds, features))
