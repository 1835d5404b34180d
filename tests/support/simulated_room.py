"""A loudspeaker, a room and a microphone, computed faster than real time, with the real listening steps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import soxr

from speech.events import Dictated, Heard
from speech.listening.echo import EchoFilter, open_canceller
from speech.listening.endpointing import Endpointer
from speech.listening.engine import Engine
from speech.listening.interpreter import Interpreter, Question, Room
from speech.listening.switch import ListeningSwitch
from speech.own_voice import OwnVoice
from speech.samples import RATE_HZ, Samples
from speech.speaking.speech import Speech

LEVEL = 0.05  # the root mean square of the wearer's voice
_BLOCK = RATE_HZ // 25
_REVERBERATION_S = 0.35  # to fall by 60 dB
_REVERBERATION_SHARE = 0.3  # of the direct sound's power
_NOISE = LEVEL / 200
_DELAY_JITTER_S = 0.03  # each reply opens the speaker anew


@dataclass(frozen=True)
class Reply:
    at_s: float
    text: str
    samples: Samples

    @classmethod
    def of(cls, at_s: float, text: str, speech: Speech) -> "Reply":
        return cls(at_s, text, soxr.resample(speech.samples, speech.rate_hz, RATE_HZ))

    @property
    def end_s(self) -> float:
        return self.at_s + len(self.samples) / RATE_HZ


def at_level(samples: Samples, level: float = LEVEL) -> Samples:
    """Scaled so that the part within 20 dB of the peak has this root mean square."""
    powers = (samples[: len(samples) // 320 * 320].reshape(-1, 320) ** 2).mean(axis=1)
    return np.asarray(samples * level / np.sqrt(powers[powers > powers.max() / 100].mean()), np.float32)


def _echo(samples: Samples, response: Samples, drift: float) -> Samples:
    """Through a small loudspeaker, which distorts and has no bass, and then the room."""
    played = soxr.resample(np.tanh(samples), RATE_HZ, RATE_HZ * (1 + drift))
    size = 1 << (len(played) + len(response)).bit_length()
    hz = np.fft.rfftfreq(size, 1 / RATE_HZ)
    spectrum = np.fft.rfft(played, size) * np.fft.rfft(response, size) * (1j * hz / (1j * hz + 300)) ** 2
    return np.asarray(np.fft.irfft(spectrum)[: len(played) + len(response)], np.float32)


def hear_in_room(
    engine: Engine,
    replies: Sequence[Reply],
    words: Sequence[tuple[float, Samples]] = (),
    echo_db: float = -10.0,
    delay_s: float = 0.1,
    question: Question | None = None,
    cancel: bool = True,
    drift: float = 30e-6,
) -> list[Heard | Dictated]:
    """The commands and dictation heard, when the wearer says `words` at their times over our `replies`."""
    random, question = np.random.default_rng(0), question or Question()
    t = np.arange(round(_REVERBERATION_S * RATE_HZ)) / RATE_HZ
    response = (random.standard_normal(len(t)) * 10 ** (-3 * t / _REVERBERATION_S)).astype(np.float32)
    response *= np.sqrt(_REVERBERATION_SHARE / (response @ response))
    response[0] = 1
    sounds = [(at_s, at_level(word)) for at_s, word in words]
    for reply in replies:
        echo = at_level(_echo(reply.samples, response, drift), LEVEL * 10 ** (echo_db / 20))
        sounds.append((reply.at_s + delay_s + random.uniform(0, _DELAY_JITTER_S), echo))
    length = max(round(at_s * RATE_HZ) + len(sound) for at_s, sound in sounds) + 2 * RATE_HZ
    microphone = random.standard_normal(length, np.float32) * _NOISE
    for at_s, sound in sounds:
        microphone[round(at_s * RATE_HZ) :][: len(sound)] += sound

    own_voice, endpointer, waiting = OwnVoice(), Endpointer(), list(replies)
    room = Room(own_voice, EchoFilter(own_voice, open_canceller() if cancel else None))
    interpreter, events = Interpreter(engine, ListeningSwitch()), []
    endpointer.set_limits(question.limits)
    for start in range(0, length, _BLOCK):
        if waiting and waiting[0].at_s < start / RATE_HZ + 0.2:
            reply = waiting.pop(0)
            own_voice.begin(reply.text, reply.at_s)
            own_voice.played(np.pad(reply.samples, (0, _BLOCK)), RATE_HZ, reply.at_s)
            own_voice.end(reply.end_s)
        for utterance in room.utterances(endpointer, microphone[start : start + _BLOCK], 0.0):
            events += interpreter.events(utterance, question, 0.0, room, shown=False)
    return [
        each for each in events if isinstance(each, Dictated) or (isinstance(each, Heard) and each.command)
    ]
