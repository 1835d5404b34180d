"""Requests in the source's time, and those that are still to come."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from speech.commands import SPOKEN_COMMANDS
from speech.request import Request

END = math.inf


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
    """Read `0:start,3.5:stop,end:tell`. Raises ValueError with the cause and the remedy."""
    return tuple(_cue(item.strip()) for item in text.split(",") if item.strip())


def _cue(item: str) -> Cue:
    when, _, word = (part.strip().lower() for part in item.rpartition(":"))
    try:
        due_t = END if when == "end" else float(when)
    except ValueError:
        due_t = math.nan
    if when != "end" and not 0 <= due_t < END:
        raise ValueError(f"{item!r} needs seconds or 'end' before a colon, as in 3.5:stop")
    if word not in SPOKEN_COMMANDS:
        raise ValueError(f"{item!r} names no command. Choose from {', '.join(SPOKEN_COMMANDS)}")
    return Cue(due_t, Request(word))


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
