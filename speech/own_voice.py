"""A record of what we said and played, so that the application never obeys itself."""

import math
import time
from collections import deque
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import soxr

from speech.samples import RATE_HZ, Samples
from speech.vocabulary import plain_words

LAG_S = 1.0
"""A wireless speaker can play a sound this long after we hand it over."""
_KEPT_BLOCKS = 600  # 12 s
_EDGE = 80  # samples at each end of a resampled block that are not true


@dataclass(frozen=True)
class _Said:
    words: str
    began_at: float
    ended_at: float = math.inf


class OwnVoice:
    """The speaking thread writes, the listening thread asks. Times are `time.monotonic()`."""

    def __init__(self) -> None:
        self._said: deque[_Said] = deque(maxlen=32)
        self._chimes: deque[tuple[str, float]] = deque(maxlen=16)
        self._blocks: deque[tuple[int, Samples]] = deque(maxlen=_KEPT_BLOCKS)
        self._before: Samples | None = None  # the end of the last block
        self._next = 0  # the sample of the clock at which what was played will have sounded

    def chime(self, name: str) -> None:
        self._chimes.append((name, time.monotonic()))

    def chimes_during(self, started_at: float, ended_at: float) -> set[str]:
        """The chimes that may be in this utterance."""
        return {name for name, at in list(self._chimes) if started_at - LAG_S < at < ended_at}

    def begin(self, text: str, at: float | None = None) -> None:
        """A piece of a reply begins, and the one before it ends."""
        at = time.monotonic() if at is None else at
        self._end_piece(at)
        self._said.append(_Said(plain_words(text), at))

    def end(self, at: float | None = None) -> None:
        """The speaker falls silent."""
        self._end_piece(time.monotonic() if at is None else at)
        self._before = None

    def played(self, block: Samples, rate_hz: float, at: float | None = None) -> None:
        """A block is handed to the speaker. It follows the one before, unless the speaker ran dry."""
        now = round((time.monotonic() if at is None else at) * RATE_HZ)
        if self._before is None:
            self._before, self._next = np.zeros(round(2 * _EDGE * rate_hz / RATE_HZ), np.float32), now
        # A streaming resampler gives its output in bursts, later than the microphone hears it.
        joined = np.concatenate((self._before, block))
        samples = soxr.resample(joined, rate_hz, RATE_HZ, quality="LQ")[_EDGE:-_EDGE]
        start = max(now, self._next)
        self._blocks.append((start - _EDGE, samples))
        self._before, self._next = joined[-len(self._before) :], start + len(samples)

    def sound(self, first: int, count: int) -> Samples:
        """What was played from this sample of the clock on, at 16 kHz."""
        samples = np.zeros(count, np.float32)
        if first < self._next:
            for start, block in list(self._blocks):
                if first - len(block) < start < first + count:
                    part = block[max(0, first - start) : first + count - start]
                    samples[max(0, start - first) :][: len(part)] = part
        return samples

    def sayings(self, phrases: Collection[str], started_at: float, ended_at: float) -> list[str]:
        """The pieces of about this time that hold one of these phrases, or a form such as "stopped"."""
        return [
            each.words
            for each in list(self._said)
            if each.began_at < ended_at
            and started_at < each.ended_at + LAG_S
            and any(f" {phrase}" in f" {each.words}" for phrase in phrases)
        ]

    def _end_piece(self, at: float) -> None:
        if self._said and self._said[-1].ended_at == math.inf:
            self._said[-1] = replace(self._said[-1], ended_at=at)
