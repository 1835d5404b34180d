"""The source's own time, in which frames, words and events are all dated."""

import time


class SourceClock:
    """Runs with the wall clock for a camera, and from frame to frame for a recording.

    A recording waits while it is paused or its reader is held up. Its clock must wait too, or the
    next frame would take the time backward.
    """

    def __init__(self) -> None:
        self._reading: tuple[float, float | None, bool] = 0.0, None, False  # one value, for other threads

    def set(self, frame_t: float, started_at: float | None, live: bool) -> None:
        """`started_at` is the source's time 0 on `time.monotonic()`, if it is paced."""
        self._reading = frame_t, started_at, live

    def run_on(self) -> None:
        """A recording has ended. If it was paced, its time goes on from its last frame."""
        frame_t, started_at, _ = self._reading
        if started_at is not None:
            self.set(frame_t, time.monotonic() - frame_t, live=True)

    def now(self) -> float:
        return self.at(time.monotonic())

    def at(self, monotonic_s: float) -> float:
        """The source's time at a moment of `time.monotonic()`."""
        frame_t, started_at, live = self._reading
        if started_at is None:
            return frame_t
        return monotonic_s - started_at if live else min(monotonic_s - started_at, frame_t)
