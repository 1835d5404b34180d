"""Measures how late the loudspeaker is, and how far its clock drifts from the microphone's."""

from collections import deque

import numpy as np
from numpy.typing import NDArray

from speech.listening.echo_fit import correlation
from speech.samples import RATE_HZ, Samples

_LEAST_PEAK = 12.0  # times the correlation's usual size; speech that is no echo stays under it
_SAME_PLAYBACK = 8  # samples; a larger step is a gap, or a new reply, for which the speaker was opened anew
_LEAST_STEPS, _KEPT_STEPS = 4, 60
_HALF_TAPS = 8


class EchoDelay:
    def __init__(self) -> None:
        self.delay_s: float | None = None
        self.drift = 0.0
        """By what share the echo runs slower than what was played."""
        self._last: tuple[int, float] | None = None
        self._steps: deque[tuple[float, int]] = deque(maxlen=_KEPT_STEPS)

    def measure(self, heard: Samples, played: Samples, longest: int, at: int) -> None:
        """`played` begins `longest` samples before `heard`, which begins at the stream's sample `at`."""
        fits = np.abs(correlation(played, heard))
        best = int(fits.argmax())
        if not 0 < best < len(fits) - 1 or fits[best] <= _LEAST_PEAK * np.sqrt((fits**2).mean()):
            return
        before, peak, after = fits[best - 1 : best + 2]
        delay = longest - best - float((before - after) / (2 * (before - 2 * peak + after)))
        if self._last and abs(delay - self._last[1]) < _SAME_PLAYBACK:  # twice is no accident
            self.delay_s = delay / RATE_HZ
            self._steps.append((delay - self._last[1], at - self._last[0]))
            if len(self._steps) >= _LEAST_STEPS:  # in the sums, each step's error undoes the last one's
                gained, elapsed = np.sum(self._steps, axis=0)
                self.drift = float(gained / elapsed)
        self._last = at, delay


def interpolated(samples: Samples, places: NDArray[np.floating]) -> Samples:
    """The sound between its samples, by a windowed sinc. Beyond its ends it is silent."""
    taps = np.floor(places).astype(int)[:, None] + np.arange(1 - _HALF_TAPS, _HALF_TAPS + 1)
    offsets = (places[:, None] - taps).astype(np.float32)
    weights = np.sinc(offsets) * np.cos(offsets * np.float32(np.pi / 2 / _HALF_TAPS)) ** 2
    padded = np.pad(samples, 1)
    return np.asarray((padded[np.clip(taps + 1, 0, len(padded) - 1)] * weights).sum(axis=1), np.float32)
