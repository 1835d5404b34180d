"""One hand window over time: predicted by the filter, and corrected by its appearance."""

import math

import numpy as np

from trackers.catalogue import make_tracker
from vision.detectors.eigenhand.eigenspace import appearance, difference, nearest_in_eigenspace
from vision.detectors.eigenhand.observation import centroid
from vision.frame import Box, Image, Point, Size


def _spiral(count: int) -> list[complex]:
    """Offsets that fill the unit disc, most densely in the middle."""
    return [k / count * complex(math.cos(2.4 * k), math.sin(2.4 * k)) for k in range(count)]


# 46 windows a frame, in window sides: about the prediction, about the observation, and about the best.
_ABOUT_PREDICTION = [0.45 * offset for offset in _spiral(24)]
_ABOUT_OBSERVATION = [0.2 * offset for offset in _spiral(9)]
_ABOUT_BEST = [0.1 * offset for offset in _spiral(12)]
# The paper replaces the reference outright, which drifts. Blending in the match drifts far more slowly.
_REFERENCE_FOLLOWING = 0.4
# A best match that differs by more than this, or that holds less skin, is something in front of the hand.
_MAX_DIFFERENCE = 1.1
_MIN_SKIN_SHARE = 0.4
_COAST_S = 0.15
_REACH_SIDES = 1.3  # the box may lie on the fist alone, with the finger wholly outside it
# Within these, a box is left to the eigenspace. Beyond them its centre would soon leave the hand.
_MAX_SIDES_OFF, _MAX_SIZE_RATIO = 0.22, 1.5


class HandTrack:
    """`layers` is always `(h, w, 3)`: grey level, skin probability, and 0/1 moving skin."""

    def __init__(self, layers: Image, centre: Point, side_px: float, t: float) -> None:
        self._size: Size = layers.shape[1], layers.shape[0]
        self.centre, self.side_px = centre, side_px
        self._filter = make_tracker("adaptive", self._size)
        self._filter.start(centre, t)
        self._reference = self._earlier = appearance(layers, centre, side_px)
        self._skin = self._skin_in(layers, centre)
        self._seen_at = t

    @property
    def box(self) -> Box:
        return Box.around(self.centre, self.side_px, self._size)

    def reaches(self, point: Point) -> bool:
        """Whether a finger of this hand can end there."""
        return math.dist(point, self.centre) < _REACH_SIDES * self.side_px

    def holds_whole(self, centre: Point, side_px: float) -> bool:
        """Whether the box is on all of a hand, and not on its thumb or wrist."""
        alike = max(self.side_px / side_px, side_px / self.side_px) < _MAX_SIZE_RATIO
        return alike and math.dist(centre, self.centre) < _MAX_SIDES_OFF * side_px

    def follow(self, layers: Image, t: float) -> bool:
        """Move to the best window. False means that the hand is hidden, and the reference is kept."""
        predicted = self._filter.predict(min(t, self._seen_at + _COAST_S))
        centres = [self.centre, *self._around(predicted, _ABOUT_PREDICTION)]
        reach_px = 1.6 * self.side_px + 2 * self._filter.error_px
        if observed := centroid(layers[..., 2], Box.around(predicted, reach_px, self._size)):
            centres += self._around(observed, _ABOUT_OBSERVATION)
        best = self._nearest(layers, self._around(self._nearest(layers, centres), _ABOUT_BEST))
        found = appearance(layers, best, self.side_px)
        skin = self._skin_in(layers, best)
        if difference(found, self._reference) > _MAX_DIFFERENCE or skin < _MIN_SKIN_SHARE * self._skin:
            return False
        self._earlier = self._reference
        self._reference = self._reference + _REFERENCE_FOLLOWING * (found - self._reference)
        self._skin += 0.05 * (skin - self._skin)
        self._filter.update(best, t)
        self.centre, self._seen_at = best, t
        return True

    def _skin_in(self, layers: Image, centre: Point) -> float:
        return float(Box.around(centre, self.side_px, self._size).crop(layers)[..., 1].mean())

    def _around(self, centre: Point, offsets: list[complex]) -> list[Point]:
        points = (complex(*centre) + self.side_px * offset for offset in offsets)
        return [(min(max(z.real, 0), self._size[0]), min(max(z.imag, 0), self._size[1])) for z in points]

    def _nearest(self, layers: Image, centres: list[Point]) -> Point:
        candidates = np.array([appearance(layers, centre, self.side_px) for centre in centres])
        return centres[nearest_in_eigenspace(candidates, self._reference, self._earlier)]
