"""Keeps the application from obeying what it says itself."""

import math
import time
from collections import deque
from dataclasses import dataclass, replace

from speech.vocabulary import plain_words

# Sound that runs on from a reply belongs to the same utterance, so this covers only the timing's error.
_TAIL_S = 0.05
# A wireless speaker can lag by this much, and so play a reply's last word after we think it is over.
_LAG_S = 0.6


@dataclass(frozen=True)
class _Reply:
    words: str
    began_at: float
    ended_at: float = math.inf


class OwnVoice:
    """The times at which we sounded. The speaking thread writes, the listening thread asks."""

    def __init__(self) -> None:
        self._replies: deque[_Reply] = deque(maxlen=16)
        self._chimes: deque[tuple[str, float]] = deque(maxlen=16)

    def chime(self, name: str) -> None:
        self._chimes.append((name, time.monotonic()))

    def chimes_during(self, started_at: float, ended_at: float) -> set[str]:
        """The chimes that may be in this utterance."""
        return {name for name, at in list(self._chimes) if started_at - _LAG_S < at < ended_at}

    def begin(self, text: str) -> None:
        self.end()
        self._replies.append(_Reply(plain_words(text), time.monotonic()))

    def end(self) -> None:
        if self._replies and self._replies[-1].ended_at == math.inf:
            self._replies[-1] = replace(self._replies[-1], ended_at=time.monotonic())

    def overlaps(self, started_at: float, ended_at: float) -> bool:
        """Whether a reply sounded during this utterance."""
        return any(
            started_at < reply.ended_at + _TAIL_S and ended_at > reply.began_at
            for reply in list(self._replies)
        )

    def echoes(self, phrase: str, started_at: float) -> bool:
        """Whether a reply has only just ended on this phrase, or on a form of it such as "stopped"."""
        length = len(phrase.split())
        return any(
            reply.began_at < started_at < reply.ended_at + _LAG_S
            and " ".join(reply.words.split()[-length:]).startswith(phrase)
            for reply in list(self._replies)
        )
