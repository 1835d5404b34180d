"""Keeps a Voice that fits the settings, and hands its events to the frame loop."""

import dataclasses
import threading
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from app.cues import WORDS
from app.errors import USER_ERRORS
from app.session.core.context import Context
from app.session.core.view_state import Hearing
from app.settings.voice import voice_settings
from app.storage.voice_files import load_vocabulary
from speech.commands import SPOKEN_COMMANDS
from speech.events import Notice, VoiceEvent
from speech.listening.interpreter import QuestionKind
from speech.listening.sound_files import FileListener
from speech.settings import VoiceSettings
from speech.vocabulary import english_vocabulary
from speech.voice import Voice

_KEPT_READY = ("started", "stopped", "snapped", "cleared", "was_reset", "silenced")


class SpeechLink:
    """`voice` is always usable: before the start it is a deaf and mute one."""

    def __init__(self, context: Context, on_event: Callable[[VoiceEvent], None]) -> None:
        """`on_event` runs on the frame loop."""
        self._take_event = on_event
        self.vocabulary = english_vocabulary()
        self.voice = Voice(VoiceSettings(mute=True, listen=False), self.vocabulary, self._on_event)
        self.file: FileListener | None = None
        """Hears a sound file in step with a recording."""
        self._context = context
        self._expected: tuple[QuestionKind | None, tuple[str, ...]] = None, ()
        self._taught: tuple[str, ...] = ()
        self._use_microphone = True
        self._in_use = False
        self._time_zero = 0.0
        self._audio_file: Path | None = None
        self._wanted: VoiceSettings | None = None
        self._replacing = threading.Lock()

    def start(self, use_microphone: bool, audio_file: Path | None = None) -> None:
        self._use_microphone, self._audio_file = use_microphone, audio_file
        self.restart()

    def restart(self, stay_asleep: bool = False) -> None:
        """Follow the settings as they are now."""
        self._load_vocabulary()
        if self._context.options.silent:
            return
        wanted = dataclasses.replace(voice_settings(self._context.settings), audio_file=self._audio_file)
        if self._audio_file:
            wanted = dataclasses.replace(wanted, listen=True, push_to_talk=False)
        elif not self._use_microphone:
            wanted = dataclasses.replace(wanted, listen=False, push_to_talk=False)
        asleep = stay_asleep and self._in_use and not self.voice.listening
        self._wanted = wanted
        self._context.workers.devices.submit(lambda: self._replace(wanted, asleep))

    def set_listening(self, on: bool) -> None:
        if not self._context.options.silent:
            self.voice.set_listening(on)

    def adjust(self) -> None:
        """Follow the volume and the rate, which need no new Voice."""
        speaking = self._context.settings.speaking
        self.voice.set_volume(speaking.volume)
        self.voice.set_rate(speaking.rate_wpm)

    def expect(self, kind: QuestionKind | None, favoured: tuple[str, ...] = ()) -> None:
        """Listen for the answer to a question, or with None for commands alone."""
        self._expected = kind, (*self._taught, *favoured)
        (self.file or self.voice).expect(*self._expected)

    def favour(self, taught: Iterable[str] | None) -> None:
        """Hear these names more readily, as in "where are my keys"."""
        self._taught = tuple(taught or ())
        if self._expected[0] is None:
            self.expect(None)

    def source_time(self, heard_at: float) -> float:
        """The source's time for that of a voice's event. A sound file's words are dated from its start."""
        return self._context.clock.at(self._time_zero + heard_at)

    @property
    def should_hear(self) -> bool:
        """Whether a microphone is meant to be open."""
        return self._wanted is not None and (self._wanted.listen or self._wanted.push_to_talk)

    @property
    def _scripted(self) -> bool:
        return self.file is not None or any(
            cue.request.command == WORDS for cue in self._context.options.cues
        )

    @property
    def can_hear(self) -> bool:
        """Whether a spoken command would be taken."""
        awake = self.voice.listening or self._context.settings.listening.push_to_talk
        return self._scripted or (self.voice.hearing and awake)

    @property
    def can_take_dictation(self) -> bool:
        return self._scripted or (self.can_hear and self.voice.can_take_dictation)

    @property
    def talk_goes_on(self) -> bool:
        """Whether we or the user are in mid-speech."""
        return self._context.options.real_time and (self.voice.speaking or self.voice.hearing_speech)

    @property
    def hearing(self) -> Hearing:
        voice = self.voice
        return Hearing(
            voice.engine_name, voice.listening, voice.speaking, round(voice.level, 2), voice.hearing
        )

    def close(self) -> None:
        with self._replacing:
            self._wanted = None
            self.voice.close()

    def _load_vocabulary(self) -> None:
        try:
            self.vocabulary = load_vocabulary(self._context.settings.listening.vocabulary or None)
        except USER_ERRORS as error:
            self._take_event(Notice(f"The vocabulary is unchanged. {error}", fault=True))
        self._context.store.update(words={name: self.vocabulary.word(name) for name in SPOKEN_COMMANDS})

    def _replace(self, wanted: VoiceSettings, asleep: bool) -> None:
        with self._replacing:
            if wanted is not self._wanted:  # a slider gives many changes, and only the last one counts
                return
            earlier, self.voice = self.voice, Voice(wanted, self.vocabulary, self._on_event)
            earlier.close()
            if asleep:  # with the microphone open, so that "wake up" is still heard
                self.voice.set_listening(False)
            self._time_zero = time.monotonic() if wanted.audio_file else 0.0
            self.voice.expect(*self._expected)
            self.voice.start()
            self.voice.prepare([self.vocabulary.reply(key) for key in _KEPT_READY])
            self._in_use = True

    def _on_event(self, event: VoiceEvent) -> None:
        self._context.workers.post(lambda: self._take_event(event))
