"""Says replies in order and mixes chimes and the guiding tone with them, so that no caller ever waits."""

import contextlib
import logging
import time
from collections.abc import Callable, Iterable
from typing import Any, Protocol

import numpy as np
import soxr

from speech import devices
from speech.errors import SpeechError
from speech.events import Fault, Notice
from speech.own_voice import OwnVoice
from speech.samples import Samples
from speech.settings import VoiceSettings
from speech.speaking.chimes import GUIDE_PIP, chime_samples
from speech.speaking.guiding_tone import Guidance, GuidingTone
from speech.speaking.pronouncing import pieces_to_say
from speech.speaking.replies import Piece, Replies, Sounding
from speech.speaking.tempo import Tempo
from speech.speaking.voices import ChosenVoice
from speech.vocabulary import Vocabulary

_log = logging.getLogger(__name__)
_BLOCK_S = 0.02
_LATENCY_S = 0.08  # enough to ride out a busy interpreter
_TAIL_BLOCKS = 6  # of silence: through a sound server, stopping drops what has not sounded yet
_MAX_COURTESY_S = 0.8  # how long a reply waits for the user to finish a word
_SENTENCE_PAUSE_S, _CLAUSE_PAUSE_S = 0.25, 0.1
_KNEE = 0.7  # of full scale: louder samples are rounded off, since clipping them would crackle
_GUIDE_RETRY_S = 2.0  # guidance comes with every frame, and a failed speaker is not tried so often
_NOTHING = np.zeros(0, np.float32)


class Ears(Protocol):
    """What the speaker needs of the listening side."""

    own_voice: OwnVoice

    @property
    def mid_word(self) -> bool: ...


class Speaker:
    """`volume` and `rate_wpm` may be set from any thread, and act on the next block."""

    def __init__(
        self, settings: VoiceSettings, vocabulary: Vocabulary, ears: Ears, on_notice: Callable[[Notice], None]
    ) -> None:
        self.volume, self.rate_wpm = settings.volume, settings.rate_wpm
        self._settings, self._vocabulary, self._ears = settings, vocabulary, ears
        self._voice = ChosenVoice(
            settings.voice, None if vocabulary.english else vocabulary.language, on_notice
        )
        self._device_fault = Fault(on_notice, "The speaker works again.")
        self._synthesis_fault = Fault(on_notice, "The speech synthesiser works again.")
        self._replies = Replies()
        self._draining = False
        self._no_guidance_until = 0.0

    @property
    def speaking(self) -> bool:
        return bool(self._replies) or self._draining

    @property
    def unfinished(self) -> str:
        return self._replies.unfinished

    @property
    def sounding(self) -> Sounding | None:
        return self._replies.sounding

    def say(self, text: str) -> None:
        self._replies.add(pieces_to_say(text, self._vocabulary))

    def prepare(self, texts: Iterable[str]) -> None:
        self._replies.prepare(
            [piece.text for text in texts for piece in pieces_to_say(text, self._vocabulary)]
        )

    def chime(self, name: str) -> None:
        self._replies.add_chime(name)

    def guide(self, guidance: Guidance | None) -> None:
        self._replies.guide(guidance if time.monotonic() >= self._no_guidance_until else None)

    def silence(self) -> None:
        self._replies.clear()

    def close(self) -> None:
        self._replies.clear(close=True)
        self._voice.close()

    def run_synthesis(self) -> None:
        """A thread's work: make each piece's sound while the one before it plays."""
        while not self._replies.closed:
            with contextlib.suppress(SpeechError, OSError):  # the same error comes with the next piece
                self._voice.warm_up()
            if piece := self._replies.wait_for(self._replies.unmade):
                try:
                    speech = self._voice.synthesise(piece.text, self.rate_wpm)
                    self._synthesis_fault.clear()
                    self._replies.made(piece, speech)
                except SpeechError as error:
                    if not self._replies.closed:
                        self._synthesis_fault.report(str(error))
                    self._replies.give_up(piece)

    def run_playback(self) -> None:
        """A thread's work. The device is open only while something sounds."""
        replies = self._replies
        while replies.wait_for(lambda: replies.ready() or replies.chimes or replies.guidance):
            try:
                # Looking for devices makes a gap in listening, which a reply is worth and a chime is not.
                for_reply = self._replies.ready() is not None
                if self._device_fault.active:
                    devices.refresh(interrupt_microphone=for_reply)
                with devices.open_stream(
                    "output", self._settings.speaker, _BLOCK_S, latency=_LATENCY_S
                ) as stream:
                    self._play(stream)
                self._device_fault.clear()
            except Exception as error:
                if not isinstance(error, SpeechError):
                    _log.exception("Playback failed")
                self._device_fault.report(str(error))
                self._replies.chimes.clear()
                self._no_guidance_until = time.monotonic() + _GUIDE_RETRY_S
                self._replies.guide(None)
                if piece := self._replies.ready():
                    self._replies.give_up(piece)
            finally:
                self._ears.own_voice.end()
                self._draining = False

    def _play(self, stream: Any) -> None:
        """Write blocks until nothing is left to sound."""
        size, rate_hz = stream.blocksize, stream.samplerate
        piece: Piece | None = None
        tempo, chime, waited_s, pause_s = Tempo(_NOTHING, rate_hz), _NOTHING, 0.0, 0.0
        tone, quiet_blocks = GuidingTone(rate_hz, stream.channels), 0
        guided = False
        while not self._replies.closed:
            if piece and tempo.finished:
                self._replies.sounded(piece)
            if (ready := self._replies.ready()) is not piece:
                piece = None
                if ready and not self._draining and waited_s < _MAX_COURTESY_S and self._would_talk_over():
                    waited_s += _BLOCK_S
                elif ready:
                    piece, tempo = ready, self._begin(ready, pause_s, rate_hz)
                    pause_s = _SENTENCE_PAUSE_S if ready.ends_sentence else _CLAUSE_PAUSE_S
            if not len(chime) and self._replies.chimes:
                chime = chime_samples(name := self._replies.chimes.popleft(), rate_hz)
                self._ears.own_voice.chime(name)
            if tone.begin_pip_if_due(guidance := self._replies.guidance):
                self._ears.own_voice.chime(GUIDE_PIP)
                guided = True
            busy = ready or len(chime) or (self._draining and self._replies)
            quiet_blocks = 0 if busy else quiet_blocks + 1
            if not (busy or guidance or tone.sounding):
                for _ in range(_TAIL_BLOCKS):
                    self._write(stream, tone.read(size), guided)
                stream.stop()
                return
            if self._draining and quiet_blocks > _TAIL_BLOCKS:  # the reply is over, and the tone goes on
                self._ears.own_voice.begin("")
                self._draining, waited_s, pause_s = False, 0.0, 0.0
            speech = (
                tempo.read(size, self.rate_wpm / piece.speech.rate_wpm)
                if piece and piece.speech
                else _NOTHING
            )
            self._write(stream, tone.read(size), guided, speech, chime[:size])
            chime = chime[size:]

    def _would_talk_over(self) -> bool:
        """A word is heard less well under a reply."""
        return not self._settings.headset and self._ears.mid_word

    def _begin(self, piece: Piece, pause_s: float, rate_hz: float) -> Tempo:
        assert piece.speech
        self._ears.own_voice.begin(piece.text)
        self._draining = True
        samples = soxr.resample(piece.speech.samples, piece.speech.rate_hz, rate_hz)
        return Tempo(np.pad(samples, (round(pause_s * rate_hz), 0)), rate_hz)

    def _write(self, stream: Any, tone: Samples, guided: bool, *sounds: Samples) -> None:
        """`tone` has a column for each channel, and `sounds` go to all. `guided`: a pip has sounded."""
        block = tone * self.volume
        for sound in sounds:
            block[: len(sound)] += sound[:, None] * self.volume
        over = np.maximum(np.abs(block) - _KNEE, 0) / (1 - _KNEE)
        block -= np.sign(block) * (over - np.tanh(over)) * (1 - _KNEE)
        if self._draining or guided:
            self._ears.own_voice.played(block[:, :2].mean(axis=1), stream.samplerate)
        stream.write(block)
