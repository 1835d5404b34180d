"""The listening thread's work: from a microphone or a file to events, through any fault."""

import contextlib
import logging
import math
import threading
import time
from collections.abc import Callable
from pathlib import Path

from speech import devices, sound_systems
from speech.errors import SpeechError
from speech.events import Fault, Notice, VoiceEvent
from speech.listening.choosing import load_engine
from speech.listening.echo import EchoFilter, open_canceller
from speech.listening.endpointing import Endpointer, Utterance
from speech.listening.engine import Engine
from speech.listening.interpreter import Interpreter, Question, Room
from speech.listening.microphone import microphone_blocks
from speech.listening.sound_files import primed
from speech.listening.switch import ListeningSwitch
from speech.own_voice import OwnVoice
from speech.samples import RATE_HZ, Samples, read_blocks
from speech.settings import VoiceSettings
from speech.vocabulary import Vocabulary

_log = logging.getLogger(__name__)
_RETRY_S = 2.0
_ENGINE_RETRY_S = 30.0  # trying a damaged model is costly
_REFUSED_AFTER_S = 2.0  # a wireless microphone gives zeros for a moment as it starts
_METER_RANGE_DB = 60.0
_METER_FALL_PER_S = 1.5


class Listener:
    def __init__(
        self, settings: VoiceSettings, vocabulary: Vocabulary, on_event: Callable[[VoiceEvent], None]
    ) -> None:
        self.switch = ListeningSwitch(
            settings.listen and not settings.push_to_talk, not settings.push_to_talk
        )
        self.own_voice = OwnVoice()
        self.closing = threading.Event()
        self.hearing = threading.Event()
        self.engine: Engine | None = None
        self.level = 0.0
        self.question = Question()
        self._interpreter: Interpreter | None = None
        self._recognising = False
        self._settings, self._vocabulary, self._on_event = settings, vocabulary, on_event
        self._endpointer = Endpointer()
        self._file_started_at = 0.0

    @property
    def mid_word(self) -> bool:
        return self.hearing.is_set() and self._endpointer.mid_word

    @property
    def hearing_speech(self) -> bool:
        """Whether something is being said, or was and is still being recognised."""
        return self.mid_word or self._recognising

    def now(self) -> float:
        """The present, on the clock of the events."""
        return time.monotonic() - self._file_started_at

    def run(self) -> None:
        """Listen until `closing` is set, or the sound file ends."""
        if self._settings.audio_file:
            self._file_started_at = time.monotonic()
        self._load_engine()
        if self.closing.is_set():
            return
        if self._settings.audio_file:
            self._play(self._settings.audio_file)
        else:
            self._keep_listening()

    def _load_engine(self) -> None:
        fault = Fault(self._on_event, "The speech model works again.")
        while self.engine is None and not self.closing.is_set():
            try:
                self.engine = load_engine(self._settings, self._vocabulary, self._announce)
                self._interpreter = Interpreter(self.engine, self.switch, self._settings.needs_name)
                fault.clear()
            except SpeechError as error:
                fault.report(str(error))
                self.closing.wait(_ENGINE_RETRY_S)

    def _announce(self, text: str) -> None:
        self._on_event(Notice(text))

    def _keep_listening(self) -> None:
        fault = Fault(self._on_event, "The microphone works again.")
        if self._hears_speaker and open_canceller() is None:
            self._announce(
                "A word said over a reply must be louder than the reply. The echo canceller, pywebrtc-audio, "
                "is not installed; a headset needs none."
            )
        while not self.closing.is_set():
            try:
                if fault.active:
                    devices.refresh()
                self._listen(fault)
                continue
            except SpeechError as error:
                fault.report(str(error))
            except Exception as error:
                _log.exception("Listening failed")
                fault.report(f"Listening failed ({error}) and is restarting. Keys still work.")
            self.closing.wait(_RETRY_S)

    @property
    def _hears_speaker(self) -> bool:
        return not (self._settings.headset or self._settings.mute)

    def _listen(self, fault: Fault) -> None:
        self._endpointer = Endpointer()
        room = (
            Room(self.own_voice, EchoFilter(self.own_voice, open_canceller()))
            if self._hears_speaker
            else None
        )

        def is_quiet() -> bool:
            return self._endpointer.quiet and not (room and room.echo.ringing)

        try:
            blocks = microphone_blocks(self._settings.microphone, self.closing, is_quiet)
            with contextlib.closing(blocks):
                refusal, zeros = sound_systems.refusal_by_silence(), 0
                for block, origin in blocks:
                    if refusal and not block.any():
                        zeros += len(block)
                        if zeros > _REFUSED_AFTER_S * RATE_HZ:
                            fault.report(refusal)
                    else:
                        refusal = None  # once it has given a sound, it is allowed
                        fault.clear()
                        self.hearing.set()
                    self._feed(block, origin, room)
        finally:
            self.hearing.clear()
            self.level = 0.0

    def _play(self, path: Path) -> None:
        played_s = 0.0
        try:
            self._endpointer, blocks = primed(read_blocks(path))
            for block in blocks:
                played_s += len(block) / RATE_HZ
                if self.closing.wait(max(0.0, played_s - self.now())):
                    return
                self.hearing.set()
                self._feed(block, 0.0)
            self._judge(self._endpointer.finish(), 0.0)
        except SpeechError as error:
            self._announce(str(error))
        finally:
            self.hearing.clear()
            self.level = 0.0

    def _feed(self, block: Samples, origin: float, room: Room | None = None) -> None:
        if len(block):
            decibels = 10 * math.log10(float(block @ block) / len(block) + 1e-12)
            fallen = self.level - _METER_FALL_PER_S * len(block) / RATE_HZ
            self.level = min(1.0, max(0.0, fallen, 1 + decibels / _METER_RANGE_DB))
        self._endpointer.set_limits(self.question.limits)
        self._recognising = self._endpointer.mid_word  # so that `hearing_speech` has no gap before an event
        try:
            found = room.utterances(self._endpointer, block, origin) if room else self._endpointer.feed(block)
            self._judge(found, origin, room)
        finally:
            self._recognising = False

    def _judge(self, utterances: list[Utterance], origin: float, room: Room | None = None) -> None:
        for utterance in utterances:
            assert self._interpreter
            for event in self._interpreter.events(utterance, self.question, origin, room):
                self._on_event(event)
