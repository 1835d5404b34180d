"""Takes our own voice out of what the microphone hears.

WebRTC's canceller runs on the stream, so that a word said over a reply can be found. It needs time to
learn the room, and it damages a word that coincides with the echo. So each utterance that it lets through
is examined afterwards, in the sound as it was recorded: see `echo_fit`.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from speech.listening import echo_fit
from speech.listening.echo_delay import EchoDelay, interpolated
from speech.listening.endpointing import Utterance
from speech.listening.masking import faded
from speech.own_voice import LAG_S, OwnVoice
from speech.samples import RATE_HZ, Samples

_FRAME = RATE_HZ // 100  # what WebRTC takes at a time
_KEPT_S = 24  # the longest description, and the sound before it
_RINGING_S = 0.3  # how long after a reply its echo still counts as the background
# A long fit is the better, unless playback had a gap in it, or belongs to an earlier reply.
_CONTEXTS_S = (2.0, 0.25)
_MAX_EXAMINED_S = 3.0
_MARGINS_S = (0.22, 0.18)
# The two threads' timing can make an echo seem to come before its cause.
_EARLY_S = 0.12
_LEAD_S = 0.05  # of the sound that WebRTC is given; the speaker's buffer is longer
_LEFT_TO_CANCELLER_S = (
    0.1  # of a longer delay; WebRTC is slow to find more by itself, and stops at half a second
)
_MEASURED_S, _MEASURE_EVERY_S = 0.8, 0.4
_LEAST_DRIFT = 40e-6  # less does no harm, and is not worth resampling for
_LEAST_LEFT = 0.005  # of the power heard: where WebRTC leaves less, it found only echo


@dataclass(frozen=True)
class Examined:
    own_share: float
    """How much of the utterance's power our own sound explains, from 0 to 1."""
    likeness: float
    rest: Samples
    """The utterance without our sound, its margins faded."""
    cancelled: bool = False
    """WebRTC took it for echo. It does that to the user too, while it learns the room."""


def open_canceller() -> Any | None:
    """WebRTC's echo canceller, or None on a system for which it has no wheel."""
    try:
        from pywebrtc_audio import EchoCanceller
    except ImportError:
        return None
    return EchoCanceller(RATE_HZ)


class EchoFilter:
    """Serves one microphone stream."""

    def __init__(self, own_voice: OwnVoice, canceller: Any | None) -> None:
        self._own_voice, self._canceller = own_voice, canceller
        self._ring = np.zeros(_KEPT_S * RATE_HZ, np.float32)  # what was heard
        self._waiting = np.zeros(0, np.float32)
        self._count = 0
        self._origin = 0.0
        self._quiet_s = np.inf
        self._delay = EchoDelay()
        self._shift_s = self._stretch = 0.0
        """How far WebRTC's copy of our sound is held back: for the delay, and in samples for the drift."""
        self._measured = 0

    @property
    def ringing(self) -> bool:
        """Whether our own voice is in the room."""
        return self._quiet_s < _RINGING_S

    def clean(self, block: Samples, origin: float) -> Samples:
        """The stream without our echo. `origin` is when the stream's first sample was made."""
        heard = np.concatenate((self._waiting, block))
        heard, self._waiting = np.split(heard, [len(heard) // _FRAME * _FRAME])
        if self._quiet_s > LAG_S:  # during a reply, the two signals must keep in step
            self._origin, self._stretch = origin, 0.0
        first = round((self._origin + _LEAD_S - self._shift_s) * RATE_HZ) + self._count
        played = self._as_echoed(first - self._stretch, len(heard))
        self._stretch += self._drift * len(heard)
        places = np.arange(self._count, self._count + len(heard)) % len(self._ring)
        self._ring[places] = heard
        self._count += len(heard)
        self._quiet_s = 0.0 if played.any() else self._quiet_s + len(heard) / RATE_HZ
        if self._count - self._measured >= _MEASURE_EVERY_S * RATE_HZ:
            self._measure()
        if self._canceller and len(heard) and self._quiet_s <= LAG_S:
            return np.asarray(self._canceller.process(heard, played))
        return heard

    def examine(self, utterance: Utterance) -> Examined | None:
        """None if nothing that we played can be in this utterance."""
        started_s, ended_s = utterance.started_s, utterance.ended_s
        if not self._played(started_s - LAG_S, ended_s).any():
            return None
        lead_s, trail_s = _MARGINS_S
        from_s, to_s = started_s - lead_s, min(ended_s, started_s + _MAX_EXAMINED_S) + trail_s
        heard = self._heard(from_s, to_s)
        word = np.s_[round(lead_s * RATE_HZ) : -round(trail_s * RATE_HZ)]
        fits = [echo_fit.without_echo(*self._pair(from_s - more_s, to_s)) for more_s in _CONTEXTS_S]
        long, short = (fit[-len(heard) :] for fit in fits)
        rest = short if _power(short[word]) < _power(long[word]) / 2 else long
        return Examined(
            1 - _power(rest[word]) / _power(heard[word]),
            echo_fit.likeness(*self._pair(started_s - lead_s / 2, to_s - trail_s / 2)),
            faded(np.concatenate((rest, self._heard(to_s, ended_s + trail_s))), word.start, -word.stop),
            _power(utterance.samples) <= _LEAST_LEFT * _power(heard),
        )

    def _measure(self) -> None:
        self._measured, to_s = self._count, self._count / RATE_HZ
        from_s = to_s - _MEASURED_S
        first = round((self._origin + from_s - LAG_S) * RATE_HZ)
        played = self._own_voice.sound(first, round((LAG_S + _MEASURED_S + _EARLY_S) * RATE_HZ))
        if played.any():
            self._delay.measure(self._heard(from_s, to_s), played, round(LAG_S * RATE_HZ), self._count)
        shift_s = max(0.0, (self._delay.delay_s or 0.0) - _LEFT_TO_CANCELLER_S)
        if abs(shift_s - self._shift_s) > _LEFT_TO_CANCELLER_S:  # each change makes WebRTC learn anew
            self._shift_s = shift_s

    @property
    def _drift(self) -> float:
        return self._delay.drift if abs(self._delay.drift) >= _LEAST_DRIFT else 0.0

    def _as_echoed(self, first: float, count: int) -> Samples:
        """What was played from this sample of the clock on, at the microphone's pace."""
        if not self._drift:
            return self._own_voice.sound(round(first), count)
        margin = round(abs(self._drift) * count) + 16
        sound = self._own_voice.sound(int(first) - margin, count + 2 * margin)
        places = first - int(first) + margin + np.arange(count) * (1 - self._drift)
        return interpolated(sound, places) if sound.any() else sound[:count]

    def _pair(self, from_s: float, to_s: float) -> tuple[Samples, Samples]:
        """What was heard, and all that was played that it may hold."""
        return self._heard(from_s, to_s), self._played(from_s - LAG_S, to_s + _EARLY_S)

    def _heard(self, from_s: float, to_s: float) -> Samples:
        counts = np.arange(round(from_s * RATE_HZ), round(to_s * RATE_HZ))
        known = (counts >= max(0, self._count - len(self._ring))) & (counts < self._count)
        return self._ring[counts % len(self._ring)] * known

    def _played(self, from_s: float, to_s: float) -> Samples:
        first = round((self._origin + from_s) * RATE_HZ)
        return self._as_echoed(first, round((to_s - from_s) * RATE_HZ))


def _power(samples: Samples) -> float:
    """Hum and rumble aside."""
    changes = samples[1:] - 0.9 * samples[:-1]
    return float(changes @ changes) + 1e-12
