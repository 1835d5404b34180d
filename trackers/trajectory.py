"""Recorded paths, for tuning and comparing filters."""

from dataclasses import dataclass

import numpy as np

from trackers.recursion import Array
from trackers.tracker import RESTART_AFTER_S

MIN_POINTS = 5  # fewer points show only how a filter starts


@dataclass(frozen=True, eq=False)
class Trajectory:
    """One unbroken path."""

    name: str
    t: Array
    """`(n,)` seconds, never decreasing."""
    xy: Array
    """`(n, 2)` measured positions."""


def unbroken_trajectories(name: str, samples: Array) -> list[Trajectory]:
    """Cut `(n, 3)` rows of time, x and y wherever a tracker would start again, and drop the scraps."""
    steps_s = np.diff(samples[:, 0])
    pieces = np.split(samples, np.flatnonzero((steps_s < 0) | (steps_s > RESTART_AFTER_S)) + 1)
    return [Trajectory(name, p[:, 0] - p[0, 0], p[:, 1:]) for p in pieces if len(p) >= MIN_POINTS]
