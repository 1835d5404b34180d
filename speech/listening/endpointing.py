"""Cuts a stream of sound into utterances: those that have quiet on both sides, and those that stand out.

Every 10 ms the power P is measured in a few bands and compared with each band's noise floor N, a low
percentile of the last seconds. A frame is voiced when mean(P / N) is high, and when it is not far
below the utterance's own peak, so that breath and reverberation do not prolong a word.
That finds a faint word in a quiet room. Over talk or music there is no quiet, and `standing_out` finds it.

Both take only brief utterances, and end them quickly. A whole sentence follows a little later, and may hold
the same words. `sentence_ends` finds it, and with it a word that noise hid from the other two.
"""

from dataclasses import dataclass, replace
from operator import truediv

import numpy as np
from numpy.typing import NDArray

from speech.listening.masking import faded, masked, voiceless_margins
from speech.listening.sentence_ends import SENTENCE, SentenceEnds, loud_part
from speech.listening.speech_detector import CHUNK_SAMPLES, SPEECH, SpeechDetector, open_silero
from speech.listening.standing_out import FRAMES_PER_S, Limits, Rise, StandingOut
from speech.samples import RATE_HZ, Samples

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
_MAX_FRAMES = 160  # a slow "go to sleep" fits
_LEAD_FRAMES = 25  # a soft "s" or "r" starts before the first voiced frame
_TRAIL_FRAMES = 20
# Before and after what stands out. Its soft sounds are hidden, so several cuts are tried.
_MARGINS_FRAMES = ((24, 16), (30, 20), (16, 10))
COMMAND = Limits(_PAUSE_FRAMES, _MAX_FRAMES)
NAME = Limits(55, 800)
DESCRIPTION = Limits(110, 2000)  # people stop to think
_STIRRING_RATIO = 2.0  # over the floor: enough to ask whether it is speech
_SAME_FRAMES = 12  # cuts that differ by less lie within each other's margins
_SLACK_FRAMES = 40  # the longest margin, and a little
PRIMING_SAMPLES = _FLOOR_FRAMES * _HOP


@dataclass(frozen=True)
class Utterance:
    """The samples include a margin on each side; the times, in seconds of the stream, do not."""

    samples: Samples
    started_s: float
    ended_s: float
    peak_power: float = 0.0
    over_background: bool = False
    other_cuts: tuple[Samples, ...] = ()
    whole: bool = False
    """The speaker has finished, whereas a brief utterance may be only the first words of a sentence."""
    speech_chance: float = 1.0


def _band_powers(samples: Samples) -> NDArray[np.float64]:
    """Shape (frames, bands), for windows that overlap by half."""
    hops = samples[: len(samples) // _HOP * _HOP].reshape(-1, _HOP)
    spectrum = np.abs(np.fft.rfft(np.concatenate((hops[:-1], hops[1:]), axis=1) * _WINDOW))
    return np.add.reduceat(spectrum * spectrum, _BAND_BINS, axis=1)[:, :-1]


class Endpointer:
    """Feed it blocks of any size: the result does not depend on how the stream is divided."""

    def __init__(self, opening: Samples | None = None, only_speech: bool = True) -> None:
        """`opening`, a look ahead at a file's start, sets the floor in case a word comes at once."""
        network = open_silero() if only_speech else None
        self._speech = SpeechDetector(network) if network else None
        self._samples = np.zeros(0, np.float32)
        self._recent_powers = _band_powers(self._samples if opening is None else opening)
        self._new_powers: list[list[float]] = []
        self._floor: list[float] = []
        self._first_kept = 0  # the frame with which `_samples` begins
        self._frame = 0
        self._voiced: list[tuple[int, float]] = []  # (frame, power) of the utterance under way
        self._peak_power = self._peak_ratio = 0.0
        self._last_span = (-_MAX_FRAMES, -_MAX_FRAMES)
        levels = self._recent_powers.sum(axis=1).tolist()
        self._standing_out = StandingOut(COMMAND, DESCRIPTION.longest + DESCRIPTION.pause, levels)
        self._sentences = SentenceEnds(self._speech, levels)

    def set_limits(self, limits: Limits) -> None:
        """Cut for commands, or for dictation, which is longer and has longer pauses."""
        self._standing_out.limits = limits

    def set_own_voice(self, sounding: bool) -> None:
        self._standing_out.set_passing(sounding)
        self._sentences.standing_out.set_passing(sounding)

    @property
    def mid_word(self) -> bool:
        """Whether the wearer seems to be speaking."""
        return self._standing_out.under_way or self._sentences.standing_out.under_way

    @property
    def quiet(self) -> bool:
        """Whether nothing has begun that might be a word."""
        return not (self._voiced or self.mid_word)

    def feed(self, block: Samples) -> list[Utterance]:
        """Return the utterances that end within this block."""
        limits = SENTENCE if self._standing_out.limits is COMMAND else self._standing_out.limits
        stale = max(0, self._frame - limits.longest - limits.pause - _SLACK_FRAMES - self._first_kept)
        self._samples = np.concatenate([self._samples[stale * _HOP :], block])
        self._first_kept += stale
        utterances = []
        for powers in _band_powers(self._samples[(self._frame - self._first_kept) * _HOP :]).tolist():
            self._step(powers)
            rise = self._standing_out.step(sum(powers))
            self._frame += 1
            sentences = self._sentences.step(sum(powers), self._step_speech())
            if self._voiced and self._frame - self._voiced[-1][0] > _PAUSE_FRAMES:
                utterances += self._speech_among(self._amid_quiet())
            if rise:
                utterances += self._speech_among(self._ended(rise))
            if sentences:
                utterances += self._speech_among(self._whole(sentences))
        return utterances

    def _step_speech(self) -> tuple[float, float] | None:
        if self._speech is None or self._frame * _HOP < (self._speech.chunks + 1) * CHUNK_SAMPLES:
            return None
        first = self._speech.chunks * CHUNK_SAMPLES - self._first_kept * _HOP
        return self._speech.step(self._samples[first : first + CHUNK_SAMPLES])

    def _speech_among(self, utterances: list[Utterance]) -> list[Utterance]:
        if self._speech is None:
            return utterances
        judged = (
            replace(each, speech_chance=self._speech.chance_since(each.started_s)) for each in utterances
        )
        return [each for each in judged if each.speech_chance > SPEECH]

    def _whole(self, spans: list[tuple[int, int]]) -> list[Utterance]:
        return [self._sentence(*span) for span in spans] if self._standing_out.limits is COMMAND else []

    def _sentence(self, first: int, end: int) -> Utterance:
        cut_at = max(first - _LEAD_FRAMES, self._first_kept)
        samples, cuts = self._cut(cut_at, end + _TRAIL_FRAMES), []
        peak, loud = loud_part(_band_powers(samples).sum(axis=1))
        if loud and max(abs(cut_at + loud[0] - first), abs(cut_at + loud[1] - end)) > _SAME_FRAMES:
            cuts = [self._cut(cut_at + loud[0] - _LEAD_FRAMES, cut_at + loud[1] + _LEAD_FRAMES)]
        times = first / FRAMES_PER_S, end / FRAMES_PER_S
        return Utterance(samples, *times, peak, other_cuts=tuple(cuts), whole=True)

    def _step(self, powers: list[float]) -> None:
        # Plain lists: this runs a hundred times a second, and numpy is slow on seven numbers.
        self._new_powers.append(powers)
        if self._frame % _FLOOR_RENEWAL_FRAMES == 0:
            self._recent_powers = np.concatenate((self._recent_powers, self._new_powers))[-_FLOOR_FRAMES:]
            self._new_powers = []
            ranked = np.sort(self._recent_powers, axis=0)
            self._floor = np.maximum(ranked[len(ranked) * _FLOOR_PERCENTILE // 100], _LEAST_FLOOR).tolist()
        ratio, power = sum(map(truediv, powers, self._floor)) / len(powers), sum(powers)
        if self._speech and ratio > _STIRRING_RATIO:
            self._speech.wake()
        if ratio > _VOICED_RATIO and power > self._peak_power * _BELOW_PEAK:
            self._peak_power, self._peak_ratio = max(self._peak_power, power), max(self._peak_ratio, ratio)
            self._voiced.append((self._frame, power))
            del self._voiced[: -2 * _MAX_FRAMES]  # endless sound must not fill memory

    def finish(self) -> list[Utterance]:
        """End the utterance under way, as at the end of a file."""
        rise = self._standing_out.finish()
        brief = self._amid_quiet() + (self._ended(rise) if rise else [])
        return self._speech_among(brief + self._whole(self._sentences.finish()))

    def _amid_quiet(self) -> list[Utterance]:
        frames = [frame for frame, power in self._voiced if power > self._peak_power * _BELOW_PEAK]
        wanted = self._peak_ratio > _PEAK_RATIO and self._standing_out.limits is COMMAND
        peak_power, self._voiced, self._peak_power, self._peak_ratio = self._peak_power, [], 0.0, 0.0
        if not wanted or len(frames) < _MIN_FRAMES or frames[-1] - frames[0] > _MAX_FRAMES:
            return []
        first, end = self._last_span = frames[0], frames[-1] + 1
        samples = self._cut(first - _LEAD_FRAMES, end + _TRAIL_FRAMES)
        return [Utterance(samples, first / FRAMES_PER_S, end / FRAMES_PER_S, peak_power)]

    def _ended(self, rise: Rise) -> list[Utterance]:
        """A word that both stands out and has quiet around it is given once."""
        if self._standing_out.limits is COMMAND:
            voiced = (self._voiced[0][0], self._voiced[-1][0]) if self._voiced else self._last_span
            if all(
                abs(one - other) <= _SAME_FRAMES
                for one, other in zip(voiced, rise.spans[rise.over_talk], strict=True)
            ):
                found = self._amid_quiet()
                if found or voiced == self._last_span:
                    return found
        return self._stood_out(rise)

    def _stood_out(self, rise: Rise) -> list[Utterance]:
        first, end = rise.spans[rise.over_talk]
        if self._standing_out.limits is not COMMAND:
            cuts = [self._cut(first - _LEAD_FRAMES, end + _TRAIL_FRAMES)]
        elif not rise.over_background or end - first > _MAX_FRAMES:
            return []
        else:
            cuts = [self._cut(first - lead, end + trail) for lead, trail in _MARGINS_FRAMES]
            if rise.over_talk:
                usual, _, tight = ([frames * _HOP for frames in margins] for margins in _MARGINS_FRAMES)
                plain = voiceless_margins(cuts[0], *usual)
                cuts = [masked(plain), plain, masked(faded(cuts[2], *tight))]
        times = first / FRAMES_PER_S, end / FRAMES_PER_S
        return [Utterance(cuts[0], *times, rise.peak_power, rise.over_background, tuple(cuts[1:]))]

    def _cut(self, first: int, end: int) -> Samples:
        return self._samples[max(0, first - self._first_kept) * _HOP : max(1, end - self._first_kept) * _HOP]
