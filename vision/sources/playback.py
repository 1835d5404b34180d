"""Plays recorded or drawn pictures, either every one at once or by the clock."""

import time
from collections.abc import Generator

from vision.frame import Frame, Image
from vision.sources.source import Source, turner

TimedPictures = Generator[tuple[Image, float], None, None]
"""Pictures with their times in seconds. The first step raises VisionError if there are none."""

_LATE_S = 0.08  # a frame this overdue is passed over, as a camera would have replaced it
_MAX_SKIPPED = 3  # a decoder slower than the clock must still show something
_PAUSE_S = 0.4  # a reader that is away this long pauses the playback, and so misses nothing


class Playback(Source):
    """A source that ends. It drops frames only when played in real time to a slow reader."""

    def __init__(
        self, name: str, pictures: TimedPictures, real_time: bool = False, turn_degrees: int = 0
    ) -> None:
        self.name = name
        self._pictures = pictures
        self._real_time = real_time
        self._turn = turner(turn_degrees)
        self._count = 0
        self._waiting = self._next()

    def read(self, timeout_s: float = 0.2) -> Frame | None:
        frame, self._waiting = self._waiting or self._next(), None
        if frame is None:
            self.close()
            return None
        if not self._real_time:
            return frame
        early_s = self._seconds_until(frame)
        if early_s > 0:
            time.sleep(min(early_s, timeout_s))
        if early_s > timeout_s:
            self._waiting = frame
            return None
        for _ in range(_MAX_SKIPPED):
            if self._seconds_until(frame) > -_LATE_S or (later := self._next()) is None:
                break
            if self._seconds_until(later) > 0:
                self._waiting = later
                break
            frame = later
        return frame

    def close(self) -> None:
        self.ended = True
        self._waiting = None
        self._pictures.close()

    def _next(self) -> Frame | None:
        for image, t in self._pictures:
            self._count += 1
            return Frame(self._turn(image), t, self._count - 1)
        return None

    def _seconds_until(self, frame: Frame) -> float:
        now = time.monotonic()
        if self.started_at is None or now - self.started_at - frame.t > _PAUSE_S:
            self.started_at = now - frame.t
        return self.started_at + frame.t - now
