"""Plays recorded or drawn pictures, either every one at once or by the clock."""

import math
import time
from collections.abc import Generator
from typing import NamedTuple

from vision.frame import Frame, Image
from vision.sources.jpeg import Decoder
from vision.sources.source import Source, turner

TimedPictures = Generator[tuple[Image, float], None, None]
"""Pixels or JPEGs, with their times in seconds. The first step raises VisionError if there are none."""

_LATE_S = 0.08  # a frame this overdue is passed over, as a camera would have replaced it
_MAX_SKIPPED = 3  # a decoder slower than the clock must still show something
_JITTER_S = 0.01  # of frames' times
_PAUSE_S = 0.4  # a reader that is away this long pauses the playback, and so misses nothing


class _Coming(NamedTuple):
    picture: Image
    t: float
    number: int


class Playback(Source):
    """A source that ends. It drops frames only when played in real time, to a slow or resting reader."""

    def __init__(
        self, name: str, pictures: TimedPictures, real_time: bool = False, turn_degrees: int = 0
    ) -> None:
        self.name = name
        self._pictures = pictures
        self._real_time = real_time
        self._turn = turner(turn_degrees)
        self._decoder = Decoder()
        self._count = 0
        self._given_t = -math.inf
        self._waiting = self._next()

    def read(self, timeout_s: float = 0.2) -> Frame | None:
        coming, self._waiting = self._waiting or self._next(), None
        if coming is None:
            self.close()
            return None
        if self._real_time and (coming := self._await(coming, timeout_s)) is None:
            return None
        self._given_t = coming.t
        frame = self._decoder.frame(coming.picture, coming.t, coming.number, self.half_size)
        return frame and frame.turned(self._turn)

    def close(self) -> None:
        self.ended = True
        self._waiting = None
        self._pictures.close()

    def _await(self, coming: _Coming, timeout_s: float) -> _Coming | None:
        """The picture that is due, or None if none is within the time."""
        while 0 < coming.t - self._given_t < self.min_step_s - _JITTER_S and (later := self._next()):
            coming = later
        early_s = self._seconds_until(coming)
        if early_s > 0:
            time.sleep(min(early_s, timeout_s))
        if early_s > timeout_s:
            self._waiting = coming
            return None
        for _ in range(_MAX_SKIPPED):
            if self._seconds_until(coming) > -_LATE_S or (later := self._next()) is None:
                break
            if self._seconds_until(later) > 0:
                self._waiting = later
                break
            coming = later
        return coming

    def _next(self) -> _Coming | None:
        for picture, t in self._pictures:
            self._count += 1
            return _Coming(picture, t, self._count - 1)
        return None

    def _seconds_until(self, coming: _Coming) -> float:
        now = time.monotonic()
        if self.started_at is None or now - self.started_at - coming.t > _PAUSE_S:
            self.started_at = now - coming.t
        return self.started_at + coming.t - now
