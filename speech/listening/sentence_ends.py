"""Finds where whole sentences begin and end. Times are frames of the stream.

A sentence is bounded by the absence of speech where there is any, and by its loudness over other talk.
"""

import numpy as np
from numpy.typing import NDArray

from speech.listening.speech_detector import SpeechDetector
from speech.listening.standing_out import FRAMES_PER_S, Limits, Rise, StandingOut

SENTENCE = Limits(40, 1000)
_UNBROKEN_S = 3.0  # speech that was going on so long before a louder sentence is its background
_SPEECH_LAG_FRAMES = 6  # the detector lets go of a word this late
_SMOOTHING = np.ones(5) / 5
_LULL_PERCENTILE = 20
_NOISY, _LOUD = 10 ** (-25 / 10), 10 ** (-7 / 10)  # of a sentence's peak: its lulls, and its syllables


class SentenceEnds:
    def __init__(self, speech: SpeechDetector | None, opening: list[float]) -> None:
        self._speech = speech
        self.standing_out = StandingOut(SENTENCE, SENTENCE.longest + SENTENCE.pause, opening)

    def step(self, power: float, spoken_s: tuple[float, float] | None) -> list[tuple[int, int]]:
        """Take the next frame's power and any speech that has just ended, and return what is over."""
        return self._spans(self.standing_out.step(power), spoken_s)

    def finish(self) -> list[tuple[int, int]]:
        return self._spans(self.standing_out.finish(), self._speech.finish() if self._speech else None)

    def _spans(self, rise: Rise | None, spoken_s: tuple[float, float] | None) -> list[tuple[int, int]]:
        spans = []
        if spoken_s:
            first, end = (round(seconds * FRAMES_PER_S) for seconds in spoken_s)
            if end - first <= SENTENCE.longest:
                spans.append((first, end - _SPEECH_LAG_FRAMES))
        if rise:
            speech, (first, end) = self._speech, rise.spans[rise.over_talk]
            if not speech or rise.over_talk or speech.speaking_since_s < first / FRAMES_PER_S - _UNBROKEN_S:
                spans.append((first, end))
        return spans


def loud_part(powers: NDArray[np.float64]) -> tuple[float, tuple[int, int] | None]:
    """The peak of these frames and, if they are noisy, the ends of the unbroken stretch that comes near it.

    The speech detector goes on through other people's voices, and misses a word's start under them.
    """
    levels = np.convolve(powers, _SMOOTHING, "same")
    peak = float(levels.max())
    if np.percentile(levels, _LULL_PERCENTILE) <= peak * _NOISY:
        return peak, None
    loud = np.flatnonzero(levels > peak * _LOUD)
    runs = np.split(loud, np.flatnonzero(np.diff(loud) > SENTENCE.pause) + 1)
    run = max(runs, key=lambda frames: levels[frames].max())
    return peak, (int(run[0]), int(run[-1]))
