"""The source's own time, in which frames, words and events are all dated."""

import time
from typing import NamedTuple


class Spoken(NamedTuple):
    """When a command was given, in the source's time. For a key the two times are the same."""

    began_t: float
    ended_t: float


class SourceClock:
    """Runs with the wall clock for a camera, and from frame to frame for a recording that is not paced."""

    def __init__(self) -> None:
        self._frame_t = 0.0
        self._started_at: float | None = None

    def set(self, frame_t: float, started_at: float | None) -> None:
        """`started_at` is the source's time 0 on `time.monotonic()`, if it is paced."""
        self._frame_t, self._started_at = frame_t, started_at

    def now(self) -> float:
        return self.at(time.monotonic())

    def at(self, monotonic_s: float) -> float:
        """The source's time at a moment of `time.monotonic()`."""
        started_at = self._started_at
        return self._frame_t if started_at is None else monotonic_s - started_at
