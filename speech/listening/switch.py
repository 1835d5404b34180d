"""Whether listening is on, and what an utterance therefore means."""

import math

from speech.commands import SLEEP, WAKE
from speech.events import Heard, ListeningChanged, VoiceEvent
from speech.listening.engine import Recognition


class ListeningSwitch:
    """While off, only the waking phrase counts, and nothing else is even shown."""

    def __init__(self, on: bool = True, by_voice: bool = True) -> None:
        self._off_since = math.inf if on else -math.inf
        self._by_voice = by_voice

    @property
    def on(self) -> bool:
        return self._off_since == math.inf

    def turn(self, on: bool, at: float) -> list[VoiceEvent]:
        """Switch as of time `at`, and return the event if that is a change."""
        if on == self.on:
            return []
        self._off_since = math.inf if on else at
        return [ListeningChanged(on)]

    def ignores(self, started_at: float) -> bool:
        """Whether an utterance need not be recognised at all."""
        return not self._by_voice and started_at >= self._off_since

    def judge(self, recognition: Recognition, started_at: float, ended_at: float) -> list[VoiceEvent]:
        """A word begun while listening counts, even if a talk key was let go before it was recognised."""
        command, text = recognition.command, recognition.text
        if command in (SLEEP, WAKE):
            changes = self.turn(command == WAKE, ended_at) if self._by_voice else []
            return [Heard(None, text, started_at, ended_at), *changes] if changes else []
        return [Heard(command, text, started_at, ended_at)] if text and started_at < self._off_since else []
