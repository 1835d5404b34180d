"""Open quadratic B-splines, and the measures of a hand that is drawn with one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trackers.particles.dynamics import Floats
from vision.frame import Point

_FINE_STEPS = 400
# The finger's width is read this far back along the outline, as a share of the hand's length.
_FINGER_REACH = 0.16
# Other detectors report the pad, which lies this many finger widths inside the outline.
_PAD_DEPTH = 0.4


def curve(control_points: Sequence[Point] | Floats, places: Floats) -> tuple[Floats, Floats]:
    """Points and tangents, each `(len(places), 2)`. Places run from 0 at one end to 1 at the other."""
    points = np.asarray(control_points, np.float64)
    # Reflecting the neighbours makes the curve start and end on its first and last control points.
    points = np.vstack([2 * points[0] - points[1], points[1:-1], 2 * points[-1] - points[-2]])
    spans = len(points) - 2
    span = np.minimum((places * spans).astype(int), spans - 1)
    s = (places * spans - span)[:, None]
    first, middle, last = points[span], points[span + 1], points[span + 2]
    positions = (1 - s) ** 2 / 2 * first + (0.5 + s - s**2) * middle + s**2 / 2 * last
    return positions, (1 - s) * (middle - first) + s * (last - middle)


def place_of(index: int, count: int) -> float:
    """Where along the curve a control point pulls hardest."""
    return min(max((index - 0.5) / (count - 2), 0.0), 1.0)


class Finger(NamedTuple):
    """The pointing finger of an outline."""

    pad: Floats
    direction: Floats
    width: float


def finger_of(control_points: Sequence[Point] | Floats, tip: int) -> Finger:
    """Measure the finger whose end is control point `tip`."""
    outline, _ = curve(control_points, np.linspace(0, 1, _FINE_STEPS + 1))
    at = round(place_of(tip, len(control_points)) * _FINE_STEPS)
    arc = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(outline, axis=0).T))])
    reach = _FINGER_REACH * np.hypot(*(outline[at] - (outline[0] + outline[-1]) / 2))
    sides = np.column_stack([np.interp([arc[at] - reach, arc[at] + reach], arc, axis) for axis in outline.T])
    width = float(np.hypot(*(sides[0] - sides[1])))
    direction = outline[at] - sides.mean(axis=0)
    direction /= max(float(np.hypot(*direction)), 1e-12)
    return Finger(outline[at] - _PAD_DEPTH * width * direction, direction, width)


def signed_area(points: Floats) -> float:
    """Positive when the points run clockwise on the screen."""
    x, y = points.T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
