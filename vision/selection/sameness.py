"""Tells whether a later picture still shows the same thing."""

from collections.abc import Sequence

import cv2
import numpy as np

from vision.frame import Frame, Image, Point
from vision.quality.faults import assess
from vision.selection.snap import Snap
from vision.similarity import as_complex, as_rows, filled, fit_similarity, onto_square

_SIDE_PX, _CELL_PX = 384, 12  # a figure that can be read spans a cell or more
_ALIGNING_SHRINK = 3
_CHANGED_LEVELS = 14  # the mean over a cell; noise, and an edge that is half a pixel off, stay under it
_GLIMPSE_PX, _SAME_VIEW_LEVELS = 12, 14  # so coarse that blur and a shaking hand change little
_NEWEST_LEAD = 1.15  # an older frame must be plainly sharper, as the thing may have been changed for its twin
_CRITERIA = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 15, 1e-4)


def changed_share(snap: Snap, image: Image, loop: tuple[Point, ...], also: Sequence[Point] = ()) -> float:
    """How much of a snap looks different in `image`, where its polygon now lies as `loop`. From 0 to 1.

    `also` widens what is compared to these points of the snap's frame.
    """
    before, after = as_complex(snap.polygon), as_complex(loop)
    if len(before) != len(after):
        return 1.0
    area = as_complex(cv2.convexHull(as_rows(as_complex([*snap.polygon, *also])))) if also else before
    to_square, shape = onto_square(area, _SIDE_PX), (_SIDE_PX, _SIDE_PX)
    back = fit_similarity(after, before, tolerance_px=2.0)[0].then(to_square)
    then, now = (
        cv2.GaussianBlur(
            cv2.warpAffine(picture, move.matrix(), shape, borderMode=cv2.BORDER_REPLICATE), (0, 0), 1.2
        )
        for picture, move in ((snap.frame, to_square), (image, back))
    )
    inside = filled(to_square(area), shape)
    cells = (_SIDE_PX // _CELL_PX,) * 2
    counted = cv2.resize(inside, cells, interpolation=cv2.INTER_AREA) > 127
    shares = []
    for candidate in (now, _aligned(now, then, inside)):
        difference = cv2.absdiff(then, candidate).max(axis=2)
        changed = cv2.resize(difference, cells, interpolation=cv2.INTER_AREA) > _CHANGED_LEVELS
        shares.append(float(changed[counted].mean()) if counted.any() else 1.0)
    return min(shares)


def best_of_same_view(frames: Sequence[Frame]) -> Frame:
    """The best of recent frames, oldest first. One that shows another view than the newest does not count."""
    *earlier, newest = frames

    def glimpse(frame: Frame) -> Image:
        stride = max(1, min(frame.size) // (4 * _GLIMPSE_PX))
        return cv2.resize(frame.image[::stride, ::stride], (_GLIMPSE_PX,) * 2, interpolation=cv2.INTER_AREA)

    now = glimpse(newest)
    alike = [each for each in earlier if 0 < cv2.absdiff(glimpse(each), now).mean() < _SAME_VIEW_LEVELS]
    if not alike:
        return newest
    return max(
        (newest, *alike), key=lambda each: assess(each.image).score * (_NEWEST_LEAD if each is newest else 1)
    )


def _aligned(now: Image, then: Image, inside: Image) -> Image:
    """A hand or a head sways, which the loop follows only as a pan, a roll and a zoom."""
    small = (_SIDE_PX // _ALIGNING_SHRINK,) * 2
    template, moved = (
        cv2.resize(cv2.cvtColor(each, cv2.COLOR_BGR2GRAY), small, interpolation=cv2.INTER_AREA)
        for each in (then, now)
    )
    mask = cv2.resize(inside, small, interpolation=cv2.INTER_NEAREST)
    warp = np.eye(3, dtype=np.float32)
    try:
        for blur_px in (9, 1):  # from afar, and then exactly
            warp[:2] = cv2.findTransformECC(
                template, moved, warp[:2].copy(), cv2.MOTION_AFFINE, _CRITERIA, mask, blur_px
            )[1]
    except cv2.error:  # they have nothing in common, or no detail
        return now
    zoom = np.diag([_ALIGNING_SHRINK, _ALIGNING_SHRINK, 1.0])
    zoom[:2, 2] = (_ALIGNING_SHRINK - 1) / 2
    flags, full = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, zoom @ warp @ np.linalg.inv(zoom)
    return cv2.warpPerspective(now, full, now.shape[:2], flags=flags, borderMode=cv2.BORDER_REPLICATE)
