"""Cuts a stream of sound into short utterances that have quiet on both sides.

Every 10 ms the power P is measured in a few bands and compared with each band's noise floor N, a low
percentile of the last seconds. A frame is voiced when mean(P / N) is high, and when it is not far
below the utterance's own peak, so that breath and reverberation do not prolong a word.
"""

from dataclasses import dataclass
from operator import truediv

import numpy as np
from numpy.typing import NDArray

from speech.samples import RATE_HZ, Samples

FRAMES_PER_S = 100
_HOP = RATE_HZ // FRAMES_PER_S
_WINDOW = np.hanning(2 * _HOP) / (2 * _HOP)
# Hum and handling noise lie below the first edge; the last bands hear the "s" of three commands.
_BAND_EDGES_HZ = np.array([200, 500, 900, 1400, 2200, 3400, 5200, 7600])
_BAND_BINS = _BAND_EDGES_HZ * len(_WINDOW) // RATE_HZ
_FLOOR_FRAMES = 200  # long enough to hold a pause in speech, short enough to follow a tap being opened
_FLOOR_PERCENTILE = 20
_FLOOR_RENEWAL_FRAMES = 10
_LEAST_FLOOR = 1e-10  # about the rounding noise of 16-bit sound, for digital silence
_VOICED_RATIO = 4.0  # steady noise stays under this
_PEAK_RATIO = 10.0  # a word rises at least this far over the floor
_BELOW_PEAK = 10 ** (-30 / 10)
_PAUSE_FRAMES = 25  # longer than the closure of a "p" or "t"; it is most of the delay of a command
_MIN_FRAMES = 12  # clicks and knocks are shorter
_MAX_FRAMES = 160  # a slow "go to sleep" fits; sentences are never sent to an engine
_LEAD_FRAMES = 25  # a soft "s" or "r" starts before the first voiced frame
_TRAIL_FRAMES = 20
_KEPT_FRAMES = _LEAD_FRAMES + _MAX_FRAMES + _PAUSE_FRAMES + 1
PRIMING_SAMPLES = _FLOOR_FRAMES * _HOP


@dataclass(frozen=True)
class Utterance:
    """The samples include a margin on each side; the times, in seconds of the stream, do not."""

    samples: Samples
    started_s: float
    ended_s: float


def _band_powers(samples: Samples) -> NDArray[np.float64]:
    """Shape (frames, bands), for windows that overlap by half."""
    hops = samples[: len(samples) // _HOP * _HOP].reshape(-1, _HOP)
    spectrum = np.abs(np.fft.rfft(np.concatenate((hops[:-1], hops[1:]), axis=1) * _WINDOW))
    return np.add.reduceat(spectrum * spectrum, _BAND_BINS, axis=1)[:, :-1]


class Endpointer:
    """Feed it blocks of any size: the result does not depend on how the stream is divided."""

    def __init__(self, opening: Samples | None = None) -> None:
        """`opening`, a look ahead at a file's start, sets the floor in case a word comes at once."""
        self._samples = np.zeros(0, np.float32)
        self._recent_powers = _band_powers(self._samples if opening is None else opening)
        self._new_powers: list[list[float]] = []
        self._floor: list[float] = []
        self._first_kept = 0  # the frame with which `_samples` begins
        self._frame = 0
        self._voiced: list[tuple[int, float]] = []  # (frame, power) of the utterance under way
        self._peak_power = self._peak_ratio = 0.0

    @property
    def mid_word(self) -> bool:
        """Whether something that may yet be a command is being said."""
        voiced = self._voiced[:]
        return len(voiced) >= _MIN_FRAMES and self._frame - voiced[0][0] < _MAX_FRAMES

    def feed(self, block: Samples) -> list[Utterance]:
        """Return the utterances that end within this block."""
        stale = max(0, self._frame - _KEPT_FRAMES - self._first_kept)
        self._samples = np.concatenate([self._samples[stale * _HOP :], block])
        self._first_kept += stale
        utterances = []
        for powers in _band_powers(self._samples[(self._frame - self._first_kept) * _HOP :]).tolist():
            self._step(powers)
            self._frame += 1
            if self._voiced and self._frame - self._voiced[-1][0] > _PAUSE_FRAMES:
                utterances += self.finish()
        return utterances

    def _step(self, powers: list[float]) -> None:
        # Plain lists: this runs a hundred times a second, and numpy is slow on seven numbers.
        self._new_powers.append(powers)
        if self._frame % _FLOOR_RENEWAL_FRAMES == 0:
            self._recent_powers = np.concatenate((self._recent_powers, self._new_powers))[-_FLOOR_FRAMES:]
            self._new_powers = []
            ranked = np.sort(self._recent_powers, axis=0)
            self._floor = np.maximum(ranked[len(ranked) * _FLOOR_PERCENTILE // 100], _LEAST_FLOOR).tolist()
        ratio, power = sum(map(truediv, powers, self._floor)) / len(powers), sum(powers)
        if ratio > _VOICED_RATIO and power > self._peak_power * _BELOW_PEAK:
            self._peak_power, self._peak_ratio = max(self._peak_power, power), max(self._peak_ratio, ratio)
            self._voiced.append((self._frame, power))
            del self._voiced[: -2 * _MAX_FRAMES]  # endless sound must not fill memory

    def finish(self) -> list[Utterance]:
        """End the utterance under way, as at the end of a file, and return it if it may be a command."""
        frames = [frame for frame, power in self._voiced if power > self._peak_power * _BELOW_PEAK]
        loud_enough = self._peak_ratio > _PEAK_RATIO
        self._voiced, self._peak_power, self._peak_ratio = [], 0.0, 0.0
        if not loud_enough or len(frames) < _MIN_FRAMES or frames[-1] - frames[0] > _MAX_FRAMES:
            return []
        first, last = frames[0], frames[-1] + 1
        begin = max(0, first - _LEAD_FRAMES - self._first_kept) * _HOP
        end = (last + _TRAIL_FRAMES - self._first_kept) * _HOP
        return [Utterance(self._samples[begin:end], first / FRAMES_PER_S, last / FRAMES_PER_S)]
