"""Whether listening is on, and what an utterance therefore means."""

import math
from dataclasses import replace

from speech.commands import SLEEP, WAKE
from speech.events import Heard, ListeningChanged, VoiceEvent

_KEY_LATE_S = 0.3  # a word may begin this long before the key is down
_KEY_HELD_S = 30.0  # on for longer, it was switched on, and nobody holds a key


class ListeningSwitch:
    """While off, only the waking phrase counts, and nothing else is even shown."""

    def __init__(self, on: bool = True, by_voice: bool = True) -> None:
        self._off_since = math.inf if on else -math.inf
        self._by_voice = by_voice
        self._on_since = -math.inf

    @property
    def on(self) -> bool:
        return self._off_since == math.inf

    def turn(self, on: bool, at: float) -> list[VoiceEvent]:
        """Switch as of time `at`, and return the event if that is a change."""
        if on == self.on:
            return []
        self._off_since = math.inf if on else at
        self._on_since = at if on else self._on_since
        return [ListeningChanged(on)]

    def ignores(self, started_at: float) -> bool:
        """Whether an utterance need not be recognised at all."""
        return not self._by_voice and started_at >= self._off_since

    def talk_key_held(self, started_at: float) -> bool:
        """Whether the talk key was down as an utterance began."""
        let_go_at = min(self._off_since, self._on_since + _KEY_HELD_S)
        return not self._by_voice and self._on_since - _KEY_LATE_S <= started_at < let_go_at

    def judge(self, heard: Heard) -> list[VoiceEvent]:
        """A word begun while listening counts, even if a talk key was let go before it was recognised."""
        if heard.command in (SLEEP, WAKE):
            changes = self.turn(heard.command == WAKE, heard.ended_at) if self._by_voice else []
            if changes:
                return [replace(heard, command=None, addressed=False), *changes]
            return [replace(heard, command=None)] if heard.addressed and self.on else []
        return [heard] if (heard.text or heard.addressed) and heard.started_at < self._off_since else []
