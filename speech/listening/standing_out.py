"""Finds speech that stands out over other sound, such as a television, by loudness alone.

The background is known by two percentiles of the last seconds' loudness: what is usual in it, and its
peaks. Speech stands out when it rises well over both. It lasts for as long as it stays over the
background's peaks, with no long gap. So a word in the wearer's own sentence does not stand alone: its
neighbours are over that bar too, or else they are the background, and it does not rise over them.
"""

from collections import deque
from dataclasses import dataclass

FRAMES_PER_S = 100
_SMOOTHING_FRAMES = 5
_BACKGROUND_FRAMES = 500
_ONSET_FRAMES = 15  # the newest frames may be the beginning of a word, and are no background yet
_RENEWAL_FRAMES = 10
_LEAST_POWER = 1e-9  # for digital silence
# Ratios of power.
_PEAKS_OVER_USUAL = 3.2  # at most: talk keeps to this, and one earlier word or bang must not raise the bar
_TALK_OVER_LULLS = 4.0
_OVER_USUAL = 3.2
_OVER_PEAKS = 2.5
_BARS_OVER_PEAKS = (1.5, 4.0)  # the second leaves out a loud syllable of the background beside the word
_HIGHEST_BAR = 10 ** (-8 / 10)  # of the word's peak: the wearer's other syllables come this close
_LOWEST_BAR = 10 ** (-30 / 10)  # breath and reverberation lie below
_LOWEST_SECOND_BAR = 10 ** (-15 / 10)  # talk that has just resumed is not in the percentiles yet
_LEAST_FRAMES = 10
# Something nearly as loud just before is the wearer too: under talk, "not stop" seems to have a pause.
_SAME_VOICE = 10 ** (-6 / 10)
_SAME_BREATH_FRAMES = 50


@dataclass(frozen=True)
class Limits:
    """In frames: the gap that ends an utterance, and the longest utterance."""

    pause: int
    longest: int


@dataclass(frozen=True)
class Rise:
    spans: tuple[tuple[int, int], ...]
    """The first frame and the end, under each bar."""
    peak_power: float
    over_background: bool
    """Whether the background is loud enough to matter."""
    over_talk: bool
    """Whether it also rises and falls as talk does."""


class StandingOut:
    def __init__(self, limits: Limits, kept_frames: int, opening: list[float]) -> None:
        self.limits = limits
        self._powers: deque[float] = deque([0.0], _SMOOTHING_FRAMES)
        self._levels: deque[float] = deque(maxlen=kept_frames)
        # The opening may hold the wearer's own words, so only its lulls are taken.
        self._background = deque(sorted(opening)[: len(opening) // 4], _BACKGROUND_FRAMES)
        self._saved: deque[float] | None = None
        self._frame = -1
        self._lulls = self._usual = self._peaks = self._peak = 0.0
        self._first = self._peak_frame = self._last = 0

    @property
    def under_way(self) -> bool:
        return self._peak > self._peaks * _OVER_PEAKS and self._last - self._first >= _LEAST_FRAMES

    def set_passing(self, passing: bool) -> None:
        """Our own voice is a background only while it sounds; after it, the one before it returns."""
        if passing and self._saved is None:
            self._saved = self._background.copy()
        elif not passing and self._saved is not None:
            self._background, self._saved = self._saved, None
            self._renew()

    def step(self, power: float) -> Rise | None:
        """Take the next frame's power, and return what has just ended."""
        self._frame += 1
        self._powers.append(power)
        level = sum(self._powers) / len(self._powers)
        self._levels.append(level)
        self._background.append(level)
        if not self._peak:
            if self._frame % _RENEWAL_FRAMES == 0:
                self._renew()
            if level < max(self._usual * _OVER_USUAL, self._peaks * _BARS_OVER_PEAKS[0]):
                return None
            self._first = self._frame
        if level > self._peak:
            self._peak, self._peak_frame = level, self._frame
        if level > self._bar(_BARS_OVER_PEAKS[0]):
            self._last = self._frame
        if (
            self._frame - self._last > self.limits.pause
            or self._frame - self._peak_frame > self.limits.longest
        ):
            return self.finish()
        return None

    def finish(self) -> Rise | None:
        """End what is under way, and return it if it stood out."""
        rise = None
        if self._peak > self._peaks * _OVER_PEAKS:
            low, high = map(self._bar, _BARS_OVER_PEAKS)
            spans = (
                self._span(low, 0),
                self._span(max(high, self._peak * _LOWEST_SECOND_BAR), _SAME_BREATH_FRAMES),
            )
            first, end = spans[0]
            if end - first >= _LEAST_FRAMES:
                matters = self._peaks * _BARS_OVER_PEAKS[0] > self._peak * _LOWEST_BAR
                rise = Rise(
                    spans, self._peak, matters, matters and self._usual > self._lulls * _TALK_OVER_LULLS
                )
            first, end = spans[1]
            if end - first <= self.limits.longest // 2 and self._peak > self._peaks * _BARS_OVER_PEAKS[1]:
                # So short a rise is the wearer's word, and no background to the next. A longer may be either.
                for age in range(1, min(self._frame - first, len(self._background)) + 1):
                    self._background[-age] = min(self._background[-age], self._usual)
        self._peak = 0.0
        self._renew()
        return rise

    def _renew(self) -> None:
        levels = list(self._background)
        ranked = sorted(levels[:-_ONSET_FRAMES] or levels or [0.0])
        self._lulls = ranked[len(ranked) * 30 // 100]
        self._usual = max(ranked[len(ranked) * 80 // 100], _LEAST_POWER)
        self._peaks = min(max(ranked[len(ranked) * 95 // 100], _LEAST_POWER), self._usual * _PEAKS_OVER_USUAL)

    def _bar(self, over_peaks: float) -> float:
        return min(max(self._peaks * over_peaks, self._peak * _LOWEST_BAR), self._peak * _HIGHEST_BAR)

    def _span(self, bar: float, breath_frames: int) -> tuple[int, int]:
        """The frames around the peak that are over the bar, as far as the first long gap either way."""
        oldest = self._frame + 1 - len(self._levels) - _SMOOTHING_FRAMES // 2
        loud = [(oldest + index, level) for index, level in enumerate(self._levels) if level > bar]
        first = last = self._peak_frame - _SMOOTHING_FRAMES // 2
        for frame, _ in loud:
            if last < frame <= last + self.limits.pause:
                last = frame
        for frame, level in reversed(loud):
            same_breath = level > self._peak * _SAME_VOICE and first - frame <= breath_frames
            if frame < first and (same_breath or first - frame <= self.limits.pause):
                first = frame
        return max(0, first), last + 1
