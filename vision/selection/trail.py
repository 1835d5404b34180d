"""The fingertip's recent positions and their times, bounded in number."""

import numpy as np

from vision.similarity import Points, Similarity


class Trail:
    """Timed points, oldest first. Beyond `max_points` the oldest are forgotten."""

    def __init__(self, max_points: int) -> None:
        self._max_points = max_points
        self.points: Points = np.empty(0, np.complex128)
        self.times = np.empty(0)

    def add(self, point: complex, t: float, min_step_px: float = 0.0) -> bool:
        """Append a point, unless it is too near the last: a resting finger must not use up the trail."""
        if len(self.points) and abs(point - self.points[-1]) < min_step_px:
            return False
        self.points = np.concatenate((self.points[1 - self._max_points :], (point,)))
        self.times = np.concatenate((self.times[1 - self._max_points :], (t,)))
        return True

    def move(self, step: Similarity) -> None:
        self.points = step(self.points)

    def between(self, first_t: float, last_t: float, max_points: int) -> "Trail":
        """A new trail of the points in a span of time."""
        part = Trail(max_points)
        chosen = (self.times >= first_t) & (self.times <= last_t)
        part.points, part.times = self.points[chosen], self.times[chosen]
        return part
