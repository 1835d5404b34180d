"""Measures how the background moves across the picture as the head turns."""

import cv2
import numpy as np

from vision.frame import Image
from vision.selection.flow import SmallGrey, corners, follow
from vision.similarity import Points, Similarity, filled, fit_similarity

# Lengths are pixels of the small grey frame.
_CELL_PX = 34  # about 60 corners in all
_MIN_STRENGTH = 2e-5  # least eigenvalue of a corner: faint wood grain passes, mild sensor noise does not
_TOLERANCE_PX = 1.2  # wide enough for a desk's perspective, narrow enough to shed a moving hand
_MAX_GREY_ERROR = 25
_MIN_CORNERS = 7
_MIN_AGREEING = 0.35  # of the corners followed; in heavy noise a fifth can agree by chance
_MIN_SPREAD_PX = 25  # corners huddled closer are one thing, perhaps the hand, and say little of roll or zoom
_MIN_BREADTH_PX = 12  # the same across their narrowest way: corners in a row may be the edge of an arm
_HAND_MARGIN = np.ones((17, 17), np.uint8)  # at half size; flow is drawn to a strong edge this near
_RENEW_S = 0.5
_RETRY_S = 0.1  # how often a blank wall is searched for corners
_MAX_STEP = 0.15  # no head rolls or zooms by this share between two frames


class SceneMotion:
    """Follows background corners from a key frame, which is renewed as they are used up.

    Fitting the whole way from the key frame, rather than from the last frame, shows up a corner
    on a slow hand or its shadow, whose single steps would each pass for noise.
    """

    def __init__(self) -> None:
        self._previous: Image | None = None
        self._origins: Points = np.empty(0, np.complex128)
        self._corners = self._origins
        self._since_key = self._last_step = Similarity()
        self._key_t = -np.inf
        self._key_count = 0

    def update(self, small: SmallGrey, hand: Points, t: float) -> Similarity | None:
        """Return the move since the last frame, in frame pixels, or None if the background shows none."""
        # Corners are sought at half size: a quarter of the work, and they survive blur better.
        half = tuple((side + 1) // 2 for side in small.pixels.shape)
        free = cv2.erode(~filled(small.from_frame(hand) / 2, half), _HAND_MARGIN)
        step = None if self._previous is None else self._step(self._previous, small.pixels, free)
        self._previous, self._last_step = small.pixels, step or Similarity()
        used_up = len(self._corners) < max(_MIN_CORNERS, 0.6 * self._key_count)
        if abs(t - self._key_t) >= (_RETRY_S if used_up else _RENEW_S) or (step is None and self._key_count):
            self._renew(small.pixels, free, t)
        return step and small.from_frame.then(step).then(small.from_frame.inverse())

    def _step(self, before: Image, after: Image, free: Image) -> Similarity | None:
        moved, error = follow(before, after, self._corners, self._last_step(self._corners), levels=3)
        height, width = after.shape
        usable = (error < _MAX_GREY_ERROR) & (moved.real >= 0) & (moved.imag >= 0)
        usable &= (moved.real < width) & (moved.imag < height)
        usable[usable] = free[moved.imag[usable].astype(int) // 2, moved.real[usable].astype(int) // 2] > 0
        origins, moved = self._origins[usable], moved[usable]
        since_key, agree = fit_similarity(origins, moved, _TOLERANCE_PX)
        self._origins, self._corners = origins[agree], moved[agree]
        step = self._since_key.inverse().then(since_key)
        if (
            len(self._corners) < _MIN_AGREEING * len(moved)
            or not _enough(self._corners)
            or abs(step.a - 1) > _MAX_STEP
        ):
            self._origins = self._corners = origins[:0]
            return None
        self._since_key = since_key
        return step

    def _renew(self, grey: Image, free: Image, t: float) -> None:
        found = 2 * corners(cv2.pyrDown(grey), free, _CELL_PX // 2, _MIN_STRENGTH)
        self._origins = self._corners = found if _enough(found) else found[:0]
        self._since_key, self._key_t, self._key_count = Similarity(), t, len(self._corners)


def _enough(points: Points) -> bool:
    if len(points) < _MIN_CORNERS:
        return False
    centred = points - points.sum() / len(points)
    # Σ|z|² is the sum of the two principal moments, and |Σz²| their difference.
    total, difference = np.vdot(centred, centred).real / len(points), abs(centred @ centred) / len(points)
    return bool(total >= _MIN_SPREAD_PX**2 and (total - difference) / 2 >= _MIN_BREADTH_PX**2)
