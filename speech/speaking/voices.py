"""Chooses between Piper and the system's voices, and falls back from the first to the second."""

from collections.abc import Callable

from speech.errors import SpeechError
from speech.events import Fault, Notice
from speech.speaking import piper_voice
from speech.speaking.speech import Speech
from speech.speaking.synthesiser import SYSTEM_DEFAULT, Synthesiser


class ChosenVoice:
    """With no name, Piper speaks English, and the system's voice of the language speaks any other."""

    def __init__(self, name: str | None, language: str | None, on_notice: Callable[[Notice], None]) -> None:
        """`language` is None for English."""
        name = name or language or piper_voice.NAME
        self._natural = name.casefold() == piper_voice.NAME.casefold()
        self._name = None if self._natural or name.casefold() == SYSTEM_DEFAULT.casefold() else name
        self._system = Synthesiser(self._name)
        self._on_notice = on_notice
        self._missing = Fault(on_notice, "")

    def warm_up(self) -> None:
        """Load what the next piece will need. Raises SpeechError or OSError."""
        if self._natural:
            try:
                piper_voice.load()
                return
            except SpeechError as error:
                self._fall_back(error)
        self._system.prepare()

    def synthesise(self, text: str, rate_wpm: int) -> Speech:
        if self._natural:
            try:
                return piper_voice.synthesise(text)
            except SpeechError as error:
                self._fall_back(error)
        speech = self._system.synthesise(text, rate_wpm)
        if speech.voice_missing:
            self._missing.report(
                f"No voice matches {self._name!r}, so the system's default speaks. "
                "Choose from `encircle models voices`."
            )
        return speech

    def close(self) -> None:
        self._system.close()

    def _fall_back(self, error: SpeechError) -> None:
        self._natural = False
        self._on_notice(
            Notice(f'{error} The system\'s voice speaks; choose the voice "{SYSTEM_DEFAULT}" to keep it.')
        )
