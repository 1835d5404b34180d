"""Holds a finished loop on the thing inside it, even if that moves against the background."""

import cv2

from vision.frame import Image
from vision.selection.flow import SmallGrey, corners, follow
from vision.similarity import Points, Similarity, filled, fit_similarity, onto_square

_PATCH_PX = 112
_MARGIN = 0.14  # room round the loop for the thing to move into between frames
_BODY = 0.85  # of the loop: corners are taken from this much of it
_CORE = 0.55  # a loop is drawn loosely, so only this much of it is surely the thing
_CELL_PX = 11
_MIN_STRENGTH = 2e-4  # least eigenvalue of a corner; a soft shadow, which moves, stays below it
_TOLERANCE_PX = 1.5
_MAX_GREY_ERROR = 16
_MIN_CORNERS = 6
_MIN_SHARE = 0.6  # of the core's corners; with fewer in agreement, something hides the thing
_MAX_CORRECTION = 0.15  # roll and zoom in one frame
_GAIN = 0.5  # taking part of each correction in roll and zoom keeps a small loop from shivering


class ObjectLock:
    """Compares each frame with one clear view of the thing.

    As that view never changes, errors do not add up, and a hand that passes over cannot drag the loop away.
    """

    def __init__(self, small: SmallGrey, loop: Points, hand: Points) -> None:
        """`loop` and `hand` are in the pixels of the frame that `small` was made from."""
        to_patch = onto_square(loop, _PATCH_PX, _MARGIN)
        self._loop = to_patch(loop)
        self._landmarks = 0, int(abs(loop - loop[0]).argmax())  # two points fix a similarity
        self._view = _patch(small, to_patch)
        centre = self._loop.mean()
        body, core = (filled(centre + k * (self._loop - centre), self._view.shape) for k in (_BODY, _CORE))
        allowed = body & ~filled(to_patch(hand), self._view.shape)
        self._corners = corners(self._view, allowed, _CELL_PX, _MIN_STRENGTH)
        self._voters = core[self._corners.imag.astype(int), self._corners.real.astype(int)] > 0
        if self._voters.sum() < _MIN_CORNERS:  # a thing with a plain middle
            self._voters[:] = True

    def correction(self, small: SmallGrey, loop: Points) -> Similarity | None:
        """The move that takes `loop` from where it is expected onto the thing, or None if that is unseen."""
        if len(self._corners) < _MIN_CORNERS:
            return None
        near, far = self._landmarks
        zoom = complex((self._loop[far] - self._loop[near]) / (loop[far] - loop[near]))
        to_patch = Similarity(zoom, complex(self._loop[near] - zoom * loop[near]))
        moved, error = follow(self._view, _patch(small, to_patch), self._corners, self._corners, levels=2)
        alike = error < _MAX_GREY_ERROR
        voting = alike & self._voters
        move, agree = fit_similarity(self._corners[voting], moved[voting], _TOLERANCE_PX)
        if agree.sum() < max(_MIN_CORNERS, _MIN_SHARE * self._voters.sum()):
            return None
        # The outer corners that move with the core steady its roll and zoom.
        along = alike & (abs(move(self._corners) - moved) <= _TOLERANCE_PX)
        move, _ = fit_similarity(self._corners[along], moved[along], _TOLERANCE_PX)
        if abs(move.a - 1) > _MAX_CORRECTION:
            return None
        centre, eased = (_PATCH_PX - 1) / 2 * (1 + 1j), 1 + _GAIN * (move.a - 1)
        move = Similarity(eased, move.b + (move.a - eased) * centre)
        return to_patch.then(move).then(to_patch.inverse())


def _patch(small: SmallGrey, to_patch: Similarity) -> Image:
    matrix = small.from_frame.inverse().then(to_patch).matrix()
    patch = cv2.warpAffine(small.pixels, matrix, (_PATCH_PX, _PATCH_PX), borderMode=cv2.BORDER_REPLICATE)
    return cv2.GaussianBlur(patch, (3, 3), 0)
