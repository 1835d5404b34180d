"""Holds a finished loop on the thing inside it, even if that moves against the background."""

import cv2

from vision.frame import Image
from vision.selection.flow import SmallGrey, corners, follow
from vision.selection.similarity import Points, Similarity, filled, fit_similarity, onto_square

_PATCH_PX = 112
_MARGIN = 0.14  # room round the loop for the thing to move into between frames
_CORE = 0.8  # a loop is drawn loosely, so its rim is background
_CELL_PX = 12
_TOLERANCE_PX = 1.5
_MAX_GREY_ERROR = 16
_MIN_CORNERS = 6
_MIN_SHARE = 0.4  # of the corners; with fewer in agreement, something hides the thing
_MAX_CORRECTION = 0.15  # roll and zoom in one frame
_GAIN = 0.6  # taking part of each correction in roll and zoom keeps a small loop from shivering


class ObjectLock:
    """Compares each frame with one clear view of the thing.

    As that view never changes, errors do not add up, and a hand that passes over cannot drag the loop away.
    """

    def __init__(self, small: SmallGrey, loop: Points, hand: Points) -> None:
        """`loop` and `hand` are in the pixels of the frame that `small` was made from."""
        to_patch = onto_square(loop, _PATCH_PX, _MARGIN)
        self._loop = to_patch(loop)
        self._view = _patch(small, to_patch)
        core = self._loop.mean() + _CORE * (self._loop - self._loop.mean())
        allowed = filled(core, self._view.shape) & ~filled(to_patch(hand), self._view.shape)
        self._corners = corners(self._view, allowed, _CELL_PX)

    def correction(self, small: SmallGrey, loop: Points) -> Similarity | None:
        """The move that takes `loop` from where it is expected onto the thing, or None if that is unseen."""
        if len(self._corners) < _MIN_CORNERS:
            return None
        centred = loop - loop.mean()
        zoom = complex((centred.conj() * self._loop).sum() / (centred.conj() * centred).sum())
        to_patch = Similarity(zoom, self._loop.mean() - zoom * loop.mean())
        moved, error = follow(self._view, _patch(small, to_patch), self._corners, self._corners, levels=2)
        alike = error < _MAX_GREY_ERROR
        move, agree = fit_similarity(self._corners[alike], moved[alike], _TOLERANCE_PX)
        if agree.sum() < max(_MIN_CORNERS, _MIN_SHARE * len(moved)) or abs(move.a - 1) > _MAX_CORRECTION:
            return None
        centre, eased = self._corners[alike][agree].mean(), 1 + _GAIN * (move.a - 1)
        move = Similarity(eased, move.b + (move.a - eased) * centre)
        return to_patch.then(move).then(to_patch.inverse())


def _patch(small: SmallGrey, to_patch: Similarity) -> Image:
    matrix = small.from_frame.inverse().then(to_patch).matrix()
    patch = cv2.warpAffine(small.pixels, matrix, (_PATCH_PX, _PATCH_PX), borderMode=cv2.BORDER_REPLICATE)
    return cv2.GaussianBlur(patch, (3, 3), 0)
