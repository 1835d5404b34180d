"""Requests in the source's time, and those that are still to come."""

import math
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from speech.commands import SPOKEN_COMMANDS
from speech.request import Request
from speech.vocabulary import Vocabulary

END = math.inf
WORDS = "words"
"""Stands for the command of words that are yet to be understood. They are in `about`."""
NOT_UNDERSTOOD = "not understood"
"""The same, once that has failed."""
_ASKING_NOTHING = ("start", "clear", "stop", "snap", "reset", "help", "read", "colour", "expiry", "price")


@dataclass(frozen=True, kw_only=True)
class TimedRequest(Request):
    began_t: float
    ended_t: float
    """For a key the two times are the same."""
    quiet: bool = False
    """It comes from a gesture, and wants no reply."""


@dataclass(frozen=True)
class Cue:
    due_t: float
    """Seconds from the source's start, or END for after its last frame."""
    request: Request
    spoken_t: float | None = None
    """When its words began, if they come from a sound file."""


def parse_cues(text: str) -> tuple[Cue, ...]:
    """Read `0:start,3.5:stop,end:what is it`. Raises ValueError with the cause and the remedy."""
    return tuple(_cue(item.strip()) for item in text.split(",") if item.strip())


def _cue(item: str) -> Cue:
    when, colon, words = (part.strip() for part in item.partition(":"))
    when = when.lower() if colon else ""
    try:
        due_t = END if when == "end" else float(when)
    except ValueError:
        due_t = math.nan
    if when != "end" and not 0 <= due_t < END:
        raise ValueError(f"{item!r} needs seconds or 'end' before a colon, as in 3.5:stop")
    if not any(map(str.isalnum, words)) or re.match(r"[\d.]+:", words):
        raise ValueError(f"{item!r} needs a command or words after its colon, as in 3.5:stop")
    return Cue(due_t, Request(words.lower()) if words.lower() in SPOKEN_COMMANDS else Request(WORDS, words))


def check_words(cues: Iterable[Cue], vocabulary: Vocabulary) -> None:
    """Raise ValueError for words that are no request, while no question can be open for them to answer."""
    for cue in sorted(cues, key=lambda cue: cue.due_t):
        request: Request | None = cue.request
        if cue.request.command == WORDS:
            request = vocabulary.understand(cue.request.about, addressed=True)
        if request is None:
            raise ValueError(unknown_words(cue.request.about))
        if request.command not in _ASKING_NOTHING:
            return


def unknown_words(words: str) -> str:
    return f"{words!r} names no command, and is no request. Choose from {', '.join(SPOKEN_COMMANDS)}"


class Schedule:
    """The cues still to come. Those of one time keep their order."""

    def __init__(
        self, cues: Iterable[Cue] = (), heard_until: Callable[[float], Iterable[Cue]] = lambda t: ()
    ) -> None:
        """`heard_until` gives those of a sound file, each heard only once the one before has been obeyed."""
        self._heard_until = heard_until
        self._cues = deque(sorted(cues, key=lambda cue: cue.due_t))

    def due(self, t: float) -> Iterator[Cue]:
        for cue in self._heard_until(t):
            yield from self._written(cue.due_t)
            yield cue
        yield from self._written(t)

    def _written(self, t: float) -> Iterator[Cue]:
        while self._cues and self._cues[0].due_t <= t:
            yield self._cues.popleft()
