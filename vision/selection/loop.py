"""Finds the one loop in an untidy path.

Strays are dropped and the path is resampled evenly. Every stretch of it, from point i to point j, is
then closed by a straight line and judged by its area A, its length L and the gap g between its ends:

    roundness = 4π|A| / (L + g)²            merit = |A| · roundness^1.5 · (1 − g/L)

A lead-in or an overshoot adds length but little area, and a second turn halves the roundness,
so the stretch of greatest merit is one clean turn. A stroke has no stretch that is round and nearly shut.
"""

from collections.abc import Sequence

import cv2
import numpy as np

from vision.frame import Point, Size
from vision.selection.strays import jump_lengths, without_strays
from vision.similarity import Points, as_complex, as_pairs, filled, onto_square

# Lengths are fractions of the frame's shorter side.
_MIN_SIDE = 0.06  # of a square with the smallest loop's area; a trembling finger covers less
_MIN_SIDE_OF_CURL = 0.11  # the same for a loop that is a small part of its path, and so may be an accident
_CURL_SHARE = 0.25
_MIN_WIDTH = 0.04  # area over half the length; the two ways of a stroke drawn out and back lie closer
_MIN_ROUNDNESS = 0.22  # a ring round a pen, ten times as long as wide, has 0.24
_MAX_GAP = 0.36  # of the length: three sides of a square have 0.33, a tick over 0.5
# Of the outline, gap and jumps together; a round shape may have more. A stroke and a false tip make no loop.
_MAX_UNSEEN = 0.45
_MAX_GAP_CLOSED = 0.06  # ends this near look joined
_WIDE_GAP_ROUNDNESS = 2.3  # times g/L: a wide gap is forgiven only in a round shape, not in a narrow V
_HALF_LIFE = 3.0  # a loop counts half once the finger has gone this far beyond it: the later one is meant
_SPACING = 0.012
_JITTER = 0.008  # steps shorter than this are noise, and would only add length
_OUTLINE_GRID_PX = 384
_OUTLINE_POINTS = 96


def loop_from_path(points: Sequence[Point] | Points, frame_size: Size) -> tuple[Point, ...] | None:
    """Return the simple polygon that a path encircles, or None if it encircles nothing."""
    turn = _best_turn(points, min(frame_size), _MAX_GAP, reach=16, max_points=400)
    return None if turn is None else as_pairs(_outline(turn))


def has_closed(points: Sequence[Point] | Points, frame_size: Size) -> bool:
    """Whether the recent path has met itself round an area. Coarser and stricter than `loop_from_path`."""
    return _best_turn(points, min(frame_size), _MAX_GAP_CLOSED, reach=6, max_points=80) is not None


def _best_turn(
    points: Sequence[Point] | Points, unit_px: float, max_gap: float, reach: float, max_points: int
) -> Points | None:
    """Search the last `reach` frame sides of the path, resampled to at most `max_points`."""
    path = (points if isinstance(points, np.ndarray) and points.ndim == 1 else as_complex(points)) / unit_px
    path = without_strays(_without_jitter(path[np.isfinite(path)]))
    if len(path) < 4:
        return None
    path, unseen = _resampled(path, reach, max_points)
    along = _distances_along(path)
    swept = np.concatenate([[0], np.cumsum((path[:-1].conj() * path[1:]).imag)])
    gap, length = np.abs(path - path[:, None]), along - along[:, None]
    first, last = np.nonzero((length > 3 * _MIN_SIDE) & (gap <= max_gap * length))
    gap, length = gap[first, last], length[first, last]
    area = np.abs(swept[last] - swept[first] + (path[last].conj() * path[first]).imag) / 2
    roundness = 4 * np.pi * area / (length + gap) ** 2
    valid = (
        (area >= np.where(length < _CURL_SHARE * along[-1], _MIN_SIDE_OF_CURL, _MIN_SIDE) ** 2)
        & (gap + unseen[last] - unseen[first] <= np.maximum(_MAX_UNSEEN, roundness) * (length + gap))
        & (2 * area >= _MIN_WIDTH * (length + gap))
        & (roundness >= np.maximum(_MIN_ROUNDNESS, _WIDE_GAP_ROUNDNESS * gap / length))
    )
    if not valid.any():
        return None
    merit = area * roundness**1.5 * (1 - gap / length) * 0.5 ** ((along[-1] - along[last]) / _HALF_LIFE)
    best = np.argmax(merit * valid)
    return path[first[best] : last[best] + 1] * unit_px


def _without_jitter(path: Points) -> Points:
    kept: list[complex] = []
    for point in path.tolist():
        if not kept or abs(point - kept[-1]) >= _JITTER:
            kept.append(point)
    return np.array(kept, np.complex128)


def _distances_along(path: Points) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(np.abs(np.diff(path)))])


def _resampled(path: Points, reach: float, max_points: int) -> tuple[Points, np.ndarray]:
    """Even steps along the end of the path, smoothed so that noise adds no length, and the jumps so far."""
    unseen = np.concatenate([[0], np.cumsum(jump_lengths(path))])
    for most in (4 * max_points, max_points):
        along = _distances_along(path)
        span = min(along[-1], reach)
        count = int(np.clip(span / _SPACING, 4, most))
        stations = np.linspace(along[-1] - span, along[-1], count)
        path, unseen = np.interp(stations, along, path), np.interp(stations, along, unseen)
        if span / count < 2 * _SPACING:  # smoothing coarser steps would shrink small loops
            path[1:-1] = (path[:-2] + path[1:-1] + path[2:]) / 3
    return path, unseen


def _outline(turn: Points) -> Points:
    """The outer edge of what a turn covers, which cannot cross itself as the turn may."""
    to_grid = onto_square(turn, _OUTLINE_GRID_PX, margin=0.02)
    mask = filled(to_grid(turn), (_OUTLINE_GRID_PX, _OUTLINE_GRID_PX))
    opened = cv2.morphologyEx(mask, cv2.MORPH_OPEN, np.ones((5, 5), np.uint8))  # cuts off whiskers
    edges, _ = cv2.findContours(opened if opened.any() else mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE)
    edge = as_complex(max(edges, key=cv2.contourArea))
    edge = np.mean([np.roll(edge, shift) for shift in range(-3, 4)], axis=0)
    return to_grid.inverse()(edge[:: max(1, round(len(edge) / _OUTLINE_POINTS))])
