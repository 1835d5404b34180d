"""Says replies in order and mixes chimes over them, on two threads, so that no caller ever waits."""

import functools
import logging
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
import soxr

from speech import devices
from speech.errors import SpeechError
from speech.events import Fault, Notice
from speech.own_voice import OwnVoice
from speech.samples import Samples
from speech.settings import VoiceSettings
from speech.speaking.chimes import chime_samples
from speech.speaking.synthesiser import Speech, Synthesiser

_log = logging.getLogger(__name__)
_BLOCK_S = 0.02
_LATENCY_S = 0.08  # enough to ride out a busy interpreter
_MAX_WAITING = 16
_MAX_COURTESY_S = 0.8  # how long a reply waits for the user to finish a word
_CACHED_CHARACTERS = 60  # acknowledgements and hints recur; answers seldom do
_NOTHING = np.zeros(0, np.float32)


class Ears(Protocol):
    """What the speaker needs of the listening side."""

    own_voice: OwnVoice

    @property
    def mid_word(self) -> bool: ...


@dataclass(eq=False)
class _Reply:
    text: str
    speech: Speech | None = None


class Speaker:
    def __init__(self, settings: VoiceSettings, ears: Ears, on_notice: Callable[[Notice], None]) -> None:
        self._settings, self._ears = settings, ears
        self._synthesiser = Synthesiser(settings.voice, settings.rate_wpm)
        self._synthesise_short = functools.lru_cache(maxsize=48)(self._synthesiser.synthesise)
        self._device_fault = Fault(on_notice, "The speaker works again.")
        self._synthesis_fault = Fault(on_notice, "The speech synthesiser works again.")
        self._voice_fault = Fault(on_notice, "")
        self._changed = threading.Condition()
        self._replies: deque[_Reply] = deque()  # the first stays here while it sounds
        self._chimes: deque[str] = deque(maxlen=2)
        self._draining = self._closed = False

    @property
    def speaking(self) -> bool:
        return bool(self._replies) or self._draining

    def say(self, text: str) -> None:
        with self._changed:
            if len(self._replies) >= _MAX_WAITING:
                del self._replies[1]
            self._replies.append(_Reply(text))
            self._changed.notify_all()

    def chime(self, name: str) -> None:
        with self._changed:
            self._chimes.append(name)
            self._changed.notify_all()

    def silence(self) -> None:
        with self._changed:
            self._replies.clear()
            self._changed.notify_all()

    def close(self) -> None:
        self._closed = True
        self.silence()
        self._synthesiser.close()

    def _wait_for(self, find: Callable[[], Any]) -> Any:
        """What `find` returns, once that is something; None after closing."""
        with self._changed:
            self._changed.wait_for(lambda: self._closed or find())
            return None if self._closed else find()

    def _drop(self, reply: _Reply) -> None:
        with self._changed:
            if reply in self._replies:
                self._replies.remove(reply)
            self._changed.notify_all()

    def run_synthesis(self) -> None:
        """A thread's work: make each reply's sound while the one before it plays."""
        reply = None
        while not self._closed:
            try:
                self._synthesiser.prepare()
                if reply := self._wait_for(lambda: next((r for r in self._replies if not r.speech), None)):
                    self._synthesise(reply)
            except (SpeechError, OSError) as error:
                if not self._closed:
                    self._synthesis_fault.report(str(error))
                if reply := reply or self._wait_for(lambda: next(iter(self._replies), None)):
                    self._drop(reply)
            reply = None

    def _synthesise(self, reply: _Reply) -> None:
        short = len(reply.text) <= _CACHED_CHARACTERS
        speech = (self._synthesise_short if short else self._synthesiser.synthesise)(reply.text)
        self._synthesis_fault.clear()
        if speech.voice_missing:
            self._voice_fault.report(
                f"No voice matches {self._settings.voice!r}, so the default speaks. "
                "Choose from `encircle models voices`."
            )
        with self._changed:
            reply.speech = speech
            self._changed.notify_all()

    def _ready_reply(self) -> _Reply | None:
        with self._changed:
            return self._replies[0] if self._replies and self._replies[0].speech else None

    def run_playback(self) -> None:
        """A thread's work. The device is open only while something sounds."""
        while self._wait_for(lambda: self._ready_reply() or self._chimes):
            try:
                if self._device_fault.active:
                    # The microphone is not heeded during a reply, so it can be spared for a moment.
                    devices.refresh(interrupt_microphone=self._ready_reply() is not None)
                with devices.open_stream(
                    "output", self._settings.speaker, _BLOCK_S, latency=_LATENCY_S
                ) as stream:
                    self._play(stream)
                self._device_fault.clear()
            except Exception as error:
                if not isinstance(error, SpeechError):
                    _log.exception("Playback failed")
                self._device_fault.report(str(error))
                self._chimes.clear()
                if reply := self._ready_reply():
                    self._drop(reply)
            finally:
                self._ears.own_voice.end()
                self._draining = False

    def _play(self, stream: Any) -> None:
        """Write blocks until nothing is left to sound."""
        size = stream.blocksize
        reply, speech, chime, waited_s = None, _NOTHING, _NOTHING, 0.0
        while not self._closed:
            if reply and not len(speech):
                self._drop(reply)
            if (ready := self._ready_reply()) is not reply:
                reply, speech = None, _NOTHING
                if ready and not self._draining and self._should_wait(waited_s):
                    waited_s += _BLOCK_S
                elif ready and ready.speech:
                    reply, speech = ready, self._resampled(ready.speech, stream.samplerate)
                    self._ears.own_voice.begin(ready.text)
                    self._draining = True
            if not len(chime) and self._chimes:
                chime = chime_samples(name := self._chimes.popleft(), stream.samplerate)
                self._ears.own_voice.chime(name)
            if not ready and not len(chime):
                stream.stop()  # returns once what was written has sounded
                return
            block = np.zeros((size, stream.channels), np.float32)
            for part in (speech[:size], chime[:size]):
                block[: len(part)] += part[:, None] * self._settings.volume
            stream.write(block.clip(-1, 1))
            speech, chime = speech[size:], chime[size:]

    def _should_wait(self, waited_s: float) -> bool:
        """A reply that began now would make the word that is being said count for nothing."""
        return not self._settings.headset and waited_s < _MAX_COURTESY_S and self._ears.mid_word

    def _resampled(self, speech: Speech, rate_hz: float) -> Samples:
        gap = round(0.15 * rate_hz) if self._draining else 0  # a breath between two replies
        return np.pad(soxr.resample(speech.samples, speech.rate_hz, rate_hz), (gap, 0))
