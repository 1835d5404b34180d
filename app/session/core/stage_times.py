"""The frame rate, and the CPU time of each stage, for the diagnostics view."""

import contextlib
import time
from collections import defaultdict
from collections.abc import Iterator

from app.session.core.view_state import Diagnostics

_AVERAGED_S = 0.5  # long enough for the figures to be read


class StageTimes:
    def __init__(self) -> None:
        self.shown = False
        self._latest = Diagnostics()
        self._seconds: defaultdict[str, float] = defaultdict(float)
        self._frames = 0
        self._since = time.monotonic()

    @contextlib.contextmanager
    def stage(self, name: str) -> Iterator[None]:
        began = time.thread_time()
        yield
        self._seconds[name] += time.thread_time() - began

    def end_frame(self) -> Diagnostics | None:
        """The newest averages, if they are shown."""
        self._frames += 1
        now = time.monotonic()
        if now - self._since >= _AVERAGED_S:
            stage_ms = {name: 1000 * seconds / self._frames for name, seconds in self._seconds.items()}
            self._latest = Diagnostics(self._frames / (now - self._since), stage_ms)
            self._seconds.clear()
            self._frames, self._since = 0, now
        return self._latest if self.shown else None
