"""The recent positions of each numbered fingertip."""

from collections import deque

from vision.following.observation import Observation
from vision.frame import Point

_TRAIL_S = 0.8
_MOST_POINTS = 120  # for a source whose clock stands still


class Trails:
    def __init__(self) -> None:
        self._last: Observation | None = None
        self._points: dict[int, deque[tuple[float, Point]]] = {}

    def update(self, observation: Observation | None) -> None:
        if observation is self._last:
            return
        self._last = observation
        if observation is None:
            self._points.clear()
            return
        for tip in observation.tips:
            self._points.setdefault(tip.id, deque(maxlen=_MOST_POINTS)).append((observation.t, tip.xy))
        for points in self._points.values():
            while points and not 0 <= observation.t - points[0][0] <= _TRAIL_S:
                points.popleft()
        self._points = {number: points for number, points in self._points.items() if points}

    def by_id(self) -> dict[int, list[Point]]:
        """Oldest point first."""
        return {number: [xy for _, xy in points] for number, points in self._points.items()}
