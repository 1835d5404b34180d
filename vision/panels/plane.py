"""Follows a flat panel in perspective. Each frame is matched with a kept view, so that errors never add up.

The panel's coordinates are the pixels of the first view, and a pose is the homography from them to a frame.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from vision.frame import Image
from vision.selection.flow import follow
from vision.similarity import Points, as_complex, as_rows, filled, fit_similarity

Pose = NDArray[Any]

# Lengths are pixels of the small picture.
_AREA_PX = 480 * 320
_GROUND_PX = 31  # shade that varies more slowly than this is light, and not the panel
_MAX_CORNERS, _FOLLOWED_CORNERS = 400, 90
_TOLERANCE_PX = 1.5
_MIN_AGREEING, _MIN_AGREEING_SHARE = 9, 0.35
_MIN_FOR_PERSPECTIVE, _MIN_BREADTH_PX = 16, 14  # fewer corners, or a narrow band of them, cannot show a tilt
_MAX_MISMATCH = 0.75  # of a corner's own contrast; one that the hand hides has more
_NEAR_LABEL_PX = 30
_MAX_VIEWS = 8
_MAX_ZOOM = 5.0
_SEARCH_EVERY_S = 0.25
_CUT_PRINT_PX = 9  # print this near the hand or the picture's edge was not read


def projected(pose: Pose, points: Points) -> Points:
    x, y, w = pose @ np.array([points.real, points.imag, np.ones(len(points))])
    return (x + 1j * y) / np.maximum(w, 1e-9)  # what is behind the camera goes far away


def _at(mask: Image, points: Points) -> NDArray[np.bool_]:
    """False outside the mask's picture."""
    height, width = mask.shape
    inside = (points.real >= 0) & (points.imag >= 0) & (points.real < width) & (points.imag < height)
    inside[inside] = mask[points.imag[inside].astype(int), points.real[inside].astype(int)] > 0
    return inside


@dataclass(frozen=True, eq=False)
class Relief:
    """A frame made small and freed of its lighting."""

    pixels: Image
    clear: Image
    """0 where the hand may be."""
    from_frame: Pose

    @classmethod
    def of(cls, grey: Image, hand: Points) -> "Relief":
        zoom = min(1.0, (_AREA_PX / grey.size) ** 0.5)
        halved = cv2.resize(grey, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA) if zoom < 0.5 else grey
        rest = 2 * zoom if zoom < 0.5 else zoom
        small = cv2.convertScaleAbs(cv2.resize(halved, None, fx=rest, fy=rest), alpha=0.9, beta=25)
        pixels = cv2.divide(cv2.GaussianBlur(small, (3, 3), 0), cv2.blur(small, (_GROUND_PX,) * 2), scale=110)
        from_frame = np.array([[zoom, 0, (zoom - 1) / 2], [0, zoom, (zoom - 1) / 2], [0, 0, 1]])
        return cls(pixels, ~filled(projected(from_frame, hand), pixels.shape), from_frame)

    @cached_property
    def features(self) -> tuple[Any, Any]:
        return cv2.ORB.create(600, fastThreshold=8, edgeThreshold=16).detectAndCompute(
            self.pixels, self.clear
        )


class _View:
    def __init__(self, relief: Relief, pose: Pose) -> None:
        self.relief, self.from_panel = relief, relief.from_frame @ pose
        self.to_panel = np.linalg.inv(self.from_panel)
        kernel = np.ones((2 * _CUT_PRINT_PX + 1,) * 2, np.uint8)
        self.seen = cv2.erode(relief.clear, kernel, borderType=cv2.BORDER_CONSTANT, borderValue=(0,))
        found = cv2.goodFeaturesToTrack(relief.pixels, _MAX_CORNERS, 0.01, 7, mask=self.seen, blockSize=5)
        corners = as_complex(() if found is None else found)
        pixels = relief.pixels.astype(np.float32)
        self.contrast = cv2.blur(np.abs(pixels - cv2.blur(pixels, (15, 15))), (15, 15))
        self.corners = corners[_at((self.contrast > 2).astype(np.uint8), corners)]  # the rest are noise
        self.choices = [_thinned(self.corners)]

    def focus(self, outlines: list[Points]) -> None:
        near = np.zeros_like(self.seen)
        for outline in outlines:
            corners = as_rows(projected(self.from_panel, outline)).clip(-1e4, 1e4)
            cv2.fillConvexPoly(near, corners.astype(np.int32), 255)
        near = cv2.dilate(near, np.ones((2 * _NEAR_LABEL_PX + 1,) * 2, np.uint8))
        self.choices = [_thinned(self.corners[_at(near, self.corners)]), _thinned(self.corners)]


def _thinned(corners: Points) -> Points:
    count = min(len(corners), _FOLLOWED_CORNERS)
    return corners[np.linspace(0, len(corners) - 1, count).astype(int)]


def _correction(before: Points, after: Points) -> tuple[Pose, int]:
    """The small move that most corners agree on, and how many do."""
    if len(before) >= _MIN_FOR_PERSPECTIVE:
        fitted, agree = cv2.findHomography(
            as_rows(before), as_rows(after), cv2.RANSAC, _TOLERANCE_PX, None, 150
        )
        kept = as_rows(before[:0] if fitted is None else before[agree.ravel() > 0])
        if len(kept) >= _MIN_FOR_PERSPECTIVE and np.linalg.eigvalsh(np.cov(kept.T))[0] >= _MIN_BREADTH_PX**2:
            return fitted, len(kept)
    similarity, agreeing = fit_similarity(before, after, _TOLERANCE_PX)
    return np.vstack([similarity.matrix(), (0, 0, 1)]), int(agreeing.sum())


class PlaneTracker:
    def __init__(self, first: Relief) -> None:
        self._views = [_View(first, np.eye(3))]
        self._last: Pose = np.eye(3)
        self._step: Pose = np.eye(3)
        self._searched_t = -np.inf

    def keep(self, relief: Relief, pose: Pose) -> None:
        """Add a view. The first is never dropped, since the others were placed by it."""
        self._views.append(_View(relief, pose))
        del self._views[1 : 1 - _MAX_VIEWS]

    def focus(self, outlines: list[Points]) -> None:
        """Prefer the corners round these labels, as what lies behind the panel moves otherwise."""
        for view in self._views:
            view.focus(outlines)

    def has_seen(self, points: Points) -> NDArray[np.bool_]:
        """Which points of the panel were clear in some view."""
        return np.any([_at(view.seen, projected(view.from_panel, points)) for view in self._views], axis=0)

    def locate(self, relief: Relief, t: float) -> Pose | None:
        pose = self._refined(relief, self._step @ self._last)
        self._step = np.eye(3) if pose is None else _shift(self._last, pose, relief)
        if pose is None and abs(t - self._searched_t) >= _SEARCH_EVERY_S:
            self._searched_t = t
            pose = self._searched(relief)
        self._last = self._last if pose is None else pose
        return pose

    def _refined(self, relief: Relief, guess: Pose) -> Pose | None:
        def in_sight(view: _View) -> float:  # an early view is worth more than a slightly fuller one
            moved = projected(relief.from_frame @ guess @ view.to_panel, view.choices[0])
            return _at(relief.clear, moved).sum() * 0.9 ** self._views.index(view)

        for view in (max(self._views, key=in_sight), self._views[-1])[: len(self._views)]:
            to_now = relief.from_frame @ guess @ view.to_panel
            flags, size = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, view.seen.shape[::-1]
            warped = cv2.warpPerspective(relief.pixels, to_now, size, flags=flags, borderValue=(110,))
            for corners in view.choices:
                moved, error = follow(view.relief.pixels, warped, corners, corners, levels=3)
                contrast = view.contrast[corners.imag.astype(int), corners.real.astype(int)]
                alike = error < _MAX_MISMATCH * contrast + 1
                correction, count = _correction(corners[alike], moved[alike])
                expected = _at(relief.clear, projected(to_now, corners)).sum()
                if count >= max(_MIN_AGREEING, _MIN_AGREEING_SHARE * expected):
                    return _plausible(guess @ view.to_panel @ correction @ view.from_panel, relief)
        return None

    def _searched(self, relief: Relief) -> Pose | None:
        """Find the panel anywhere in the frame, by one view at a time."""
        view = self._views[int(self._searched_t / _SEARCH_EVERY_S) % len(self._views)]
        (kept, kept_codes), (now, codes) = view.relief.features, relief.features
        if min(len(kept), len(now)) < _MIN_AGREEING:
            return None
        pairs = cv2.BFMatcher(cv2.NORM_HAMMING).knnMatch(kept_codes, codes, 2)
        ends = [(kept[a.queryIdx].pt, now[a.trainIdx].pt) for a, b in pairs if a.distance < 0.8 * b.distance]
        if len(ends) < _MIN_AGREEING:
            return None
        before, after = np.array(ends, np.float32).swapaxes(0, 1)
        fitted, _ = cv2.findHomography(before, after, cv2.RANSAC, 3 * _TOLERANCE_PX, None, 400)
        if fitted is None:
            return None
        guess = _plausible(np.linalg.inv(relief.from_frame) @ fitted @ view.from_panel, relief)
        return None if guess is None else self._refined(relief, guess)


def _frame_corners(relief: Relief) -> Points:
    height, width = np.divide(relief.pixels.shape, relief.from_frame[0, 0])
    return np.array([0, width, complex(width, height), 1j * height])


def _plausible(pose: Pose, relief: Relief) -> Pose | None:
    """A camera gives no mirror image, and none of a panel that is very much nearer, further or edge on."""
    determinant = np.linalg.det(pose)
    if not determinant > 1e-9:
        return None
    pose, corners = pose / np.cbrt(determinant), _frame_corners(relief)
    depths = np.linalg.inv(pose)[2] @ np.array([corners.real, corners.imag, np.ones(4)])
    return pose if depths.min() > 0 and np.abs(1.5 * np.log(depths)).max() < np.log(_MAX_ZOOM) else None


def _shift(before: Pose, after: Pose, relief: Relief) -> Pose:
    """How the middle of the frame has moved, which the next frame is likely to repeat."""
    middle = _frame_corners(relief)[2:3] / 2
    (shift,) = projected(after @ np.linalg.inv(before), middle) - middle
    return np.array([[1, 0, shift.real], [0, 1, shift.imag], [0, 0, 1]])
