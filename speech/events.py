"""What the voice tells the application."""

import threading
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Heard:
    """A short utterance. Times are `time.monotonic()`, or seconds into a sound file."""

    command: str | None
    """A command's name, "yes" or "no" while a question is open, or None for words only to be shown."""
    text: str
    started_at: float
    ended_at: float
    about: str = ""
    """What the request names, as "keys" in "where are my keys"."""
    whether: bool = False
    """A `lookup` asks whether the thing contains `about`, and not how much of it."""
    addressed: bool = False
    """It was said to Encircle, by name or with the talk key, so it is owed a reply even with no command."""


@dataclass(frozen=True)
class Dictated:
    """The answer to a question that asked for a name or a description."""

    hearings: tuple[str, ...]
    """What may have been said, the likeliest first. There is none if no word was made out."""
    started_at: float
    ended_at: float


@dataclass(frozen=True)
class ListeningChanged:
    on: bool


@dataclass(frozen=True)
class Notice:
    """One line for the user."""

    text: str
    fault: bool = False
    """Something does not work now, as opposed to having recovered or been stood in for."""


VoiceEvent = Heard | Dictated | ListeningChanged | Notice


class Fault:
    """One part's health: announces a failure once, however often it is retried, and its end."""

    def __init__(self, on_event: Callable[[Notice], None], recovery: str) -> None:
        self._on_event = on_event
        self._recovery = recovery
        self._announced = threading.Event()

    @property
    def active(self) -> bool:
        return self._announced.is_set()

    def report(self, text: str) -> None:
        if not self.active:
            self._announced.set()
            self._on_event(Notice(text, fault=True))

    def clear(self) -> None:
        if self.active:
            self._announced.clear()
            self._on_event(Notice(self._recovery))
