"""Plays speech faster or slower at the same pitch, by waveform-similarity overlap-add (WSOLA).

Short frames are read from the sound at the wanted speed and laid down half overlapping. Each is moved a
little, to where it best continues the one before. So the rate can change in mid-word, sound that is
kept ready serves every rate, and rates are possible that no synthesiser makes by itself.
"""

import numpy as np

from speech.samples import Samples

_HOP_S = 0.01  # a frame of two hops holds two periods of a man's voice
_SEARCH_S = 0.007  # either way: together more than the longest period


class Tempo:
    """A reader of one piece of speech."""

    def __init__(self, samples: Samples, rate_hz: float) -> None:
        self._hop, self._search = round(_HOP_S * rate_hz), round(_SEARCH_S * rate_hz)
        self._samples = np.pad(samples, (self._search, 3 * self._hop + 2 * self._search))
        self._end = self._search + len(samples)
        self._rise = (np.sin(np.linspace(0, np.pi / 2, self._hop)) ** 2).astype(np.float32)
        self._due = float(self._search)  # where the speed says that we should be
        self._next = self._search  # where the last frame runs on
        self._spare = np.zeros(0, np.float32)

    @property
    def finished(self) -> bool:
        return self._due >= self._end and not len(self._spare)

    def read(self, count: int, speed: float) -> Samples:
        """The next `count` samples, or fewer at the end."""
        made = self._spare
        while len(made) < count and self._due < self._end:
            made = np.concatenate((made, self._step(speed)))
        self._spare = made[count:]
        return made[:count]

    def _step(self, speed: float) -> Samples:
        hop, due = self._hop, round(self._due)
        natural = self._samples[self._next : self._next + hop]
        start = self._next
        if abs(due - start) > self._search:
            first = due - self._search
            likeness = np.correlate(self._samples[first : due + self._search + hop], natural)
            start = first + int(likeness.argmax())
        self._next, self._due = start + hop, self._due + hop * speed
        return natural + (self._samples[start : start + hop] - natural) * self._rise
