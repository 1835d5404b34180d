"""Chooses the frame to cut a snap from: the whole loop in view, no hand in it, and then the sharpest."""

from collections.abc import Sequence

import cv2
import numpy as np

from vision.frame import Image
from vision.selection.history import PastFrame
from vision.similarity import Points, as_complex, filled, onto_square

_PATCH_PX = 64
_SHARPNESS_PX = 320  # larger loops are judged at this size
_CLEAR_MARGINS = (0.002, 0.015)  # of the loop: so much more may be hidden than in the clearest frame
_CHANGED_LEVELS = 30  # a hand differs this much from what it hides; noise and flicker do not
_HALF_LIFE_S = 4.0  # of sharpness: between equals the newer frame wins, as the thing may have changed
# A frame from before seconds of unknown movement may show the thing shifted. That counts as a little hidden:
# worse than a clear new frame, better than one with a hand across it.
_DOUBT_S, _DOUBT_SHARES = (0.7, 3.0), (0.0, 0.06)


def best_frame(history: Sequence[PastFrame], loop: Points) -> PastFrame | None:
    """`loop` is in the newest frame's pixels. None if no frame shows any of it."""
    to_patch = onto_square(loop, _PATCH_PX)
    shape = (_PATCH_PX, _PATCH_PX)
    inside = filled(to_patch(loop), shape) > 0
    shown, patches, hidden = [], [], []
    for past in history:
        move = past.to_now.then(to_patch)
        width, height = past.frame.size
        seen = filled(move(as_complex([(0, 0), (width, 0), (width, height), (0, height)])), shape) > 0
        if (seen & inside).any():
            shown.append(past)
            patches.append(cv2.warpAffine(past.frame.image, move.matrix(), shape))
            hidden.append(~seen | (filled(move(past.hand), shape) > 0))
    if not shown:
        return None
    covered = (np.array(hidden) | _intruding_skin(patches, np.array(hidden), inside))[:, inside].mean(axis=1)
    covered += np.interp([past.unmeasured_s for past in shown], _DOUBT_S, _DOUBT_SHARES)
    most_covered = covered.min() + np.clip(covered.min() / 2, *_CLEAR_MARGINS)
    clear = [past for past, share in zip(shown, covered, strict=True) if share <= most_covered]
    newest_t = shown[-1].frame.t
    return max(
        reversed(clear),
        key=lambda past: _sharpness(past, loop) * 0.5 ** ((newest_t - past.frame.t) / _HALF_LIFE_S),
    )


def _intruding_skin(patches: list[Image], hidden: Image, inside: Image) -> Image:
    """Masks of hands that the detector missed, such as a fist or a blur.

    They are skin-coloured areas that differ from the clearest patch, so a wooden thing is not one.
    """
    from vision.skin.profile import prior_profile  # it brings in numba, which drawing a path does not need

    profile = prior_profile()
    skin = np.array([profile.probability(patch) > 127 for patch in patches])
    clearest = int(np.argmin((skin * 1.0 + hidden)[:, inside].mean(axis=1)))
    blob = np.ones((3, 3), np.uint8)  # thinner differences are edges that blur or shift a little
    masks = []
    for patch, coloured in zip(patches, skin, strict=True):
        changed = cv2.absdiff(patch, patches[clearest]).max(axis=2) > _CHANGED_LEVELS
        suspect = (changed & coloured & ~hidden[clearest]).astype(np.uint8)
        masks.append(cv2.morphologyEx(suspect, cv2.MORPH_OPEN, blob) > 0)
    return np.array(masks)


def _sharpness(past: PastFrame, loop: Points) -> float:
    """The geometric mean of the curvature across and down, as motion blurs only one way."""
    polygon = past.to_now.inverse()(loop)
    left, top = max(0, int(polygon.real.min())), max(0, int(polygon.imag.min()))
    crop = past.frame.image[top : int(polygon.imag.max()) + 2, left : int(polygon.real.max()) + 2]
    if min(crop.shape[:2]) < 8:
        return 0.0
    # Whole-pixel steps only: interpolation would soften each frame by a different amount.
    stride = 1 + int(max(np.ptp(loop.real), np.ptp(loop.imag))) // _SHARPNESS_PX
    grey = cv2.cvtColor(crop[::stride, ::stride], cv2.COLOR_BGR2GRAY)
    mask, hand = (filled((area - complex(left, top)) / stride, grey.shape) for area in (polygon, past.hand))
    mask &= ~hand  # a finger's edge is no sign of a sharp thing
    across, down = (
        cv2.meanStdDev(cv2.Sobel(grey, cv2.CV_16S, dx, 2 - dx, ksize=5), mask=mask)[1].item() for dx in (2, 0)
    )
    return float(np.sqrt(across * down))
