"""The replies that wait, piece by piece, and the sounds that are kept ready."""

import threading
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from speech.speaking.guiding_tone import Guidance
from speech.speaking.speech import Speech

_MAX_WAITING = 16  # replies, however long each is
_PIECES_AHEAD = 3  # a reply that is cut short wastes no more than these
_MAX_PREPARED = 64
_MAX_RECENT = 16
_RECURRING_CHARACTERS = 60  # acknowledgements and hints recur; answers seldom do
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Sounding:
    """A sentence, as a place in what was given to one call of `say`."""

    caption: str
    start: int
    end: int

    @property
    def sentence(self) -> str:
        return self.caption[self.start : self.end]


@dataclass(eq=False)
class Piece:
    text: str
    """As it is to be pronounced."""
    place: Sounding | None = None
    """The sentence that it is a part of."""
    ends_sentence: bool = True
    speech: Speech | None = None


class Replies:
    """Shared by the caller, the synthesis thread and the playback thread."""

    def __init__(self) -> None:
        self.closed = False
        self.chimes: deque[str] = deque(maxlen=2)
        self.guidance: Guidance | None = None
        self._changed = threading.Condition()
        self._replies: deque[deque[Piece]] = deque()  # the first piece stays here while it sounds
        self._prepared: dict[str, Piece] = {}
        self._recent: dict[str, Speech] = {}

    def __bool__(self) -> bool:
        return bool(self._replies)

    def add(self, pieces: list[Piece]) -> None:
        with self._changed:
            if len(self._replies) >= _MAX_WAITING:
                del self._replies[1]
            for piece in pieces:
                piece.speech = self._kept(piece.text)
            if pieces:
                self._replies.append(deque(pieces))
            self._changed.notify_all()

    @property
    def unfinished(self) -> str:
        with self._changed:
            places = [reply[0].place for reply in self._replies]
        return "\n".join(place.caption[place.start :].rstrip() for place in places if place)

    @property
    def sounding(self) -> Sounding | None:
        with self._changed:
            return self._replies[0][0].place if self._replies else None

    def guide(self, guidance: Guidance | None) -> None:
        with self._changed:
            self.guidance = guidance
            self._changed.notify_all()

    def add_chime(self, name: str) -> None:
        with self._changed:
            self.chimes.append(name)
            self._changed.notify_all()

    def prepare(self, texts: Iterable[str]) -> None:
        with self._changed:
            for text in texts:
                if text not in self._prepared and len(self._prepared) < _MAX_PREPARED:
                    self._prepared[text] = Piece(text, speech=self._kept(text))
            self._changed.notify_all()

    def clear(self, close: bool = False) -> None:
        with self._changed:
            self.closed |= close
            self._replies.clear()
            self._changed.notify_all()

    def wait_for(self, find: Callable[[], _Found]) -> _Found | None:
        """What `find` returns, once that is something; None after closing."""
        with self._changed:
            self._changed.wait_for(lambda: self.closed or find())
            return None if self.closed else find()

    def ready(self) -> Piece | None:
        """The piece whose turn it is, if its sound is made."""
        with self._changed:
            return self._replies[0][0] if self._replies and self._replies[0][0].speech else None

    def unmade(self) -> Piece | None:
        """The piece to synthesise next. Those to keep ready come last."""
        with self._changed:
            waiting = (piece for reply in self._replies for piece in reply)
            soon = [piece for piece, _ in zip(waiting, range(_PIECES_AHEAD), strict=False)]
            return next((piece for piece in [*soon, *self._prepared.values()] if not piece.speech), None)

    def made(self, piece: Piece, speech: Speech) -> None:
        with self._changed:
            for each in (self._prepared.get(piece.text), *(p for reply in self._replies for p in reply)):
                if each and each.text == piece.text and not each.speech:
                    each.speech = speech
            if piece.text not in self._prepared and len(piece.text) <= _RECURRING_CHARACTERS:
                self._recent[piece.text] = speech
                if len(self._recent) > _MAX_RECENT:
                    del self._recent[next(iter(self._recent))]
            self._changed.notify_all()

    def sounded(self, piece: Piece) -> None:
        with self._changed:
            if self.ready() is piece:
                self._replies[0].popleft()
                if not self._replies[0]:
                    self._replies.popleft()
            self._changed.notify_all()

    def give_up(self, piece: Piece) -> None:
        """Forget the whole reply that a piece belongs to: with a part missing it could mislead."""
        with self._changed:
            if self._prepared.get(piece.text) is piece:
                self._prepared = {text: each for text, each in self._prepared.items() if each.speech}
            self._replies = deque(reply for reply in self._replies if piece not in reply)
            self._changed.notify_all()

    def _kept(self, text: str) -> Speech | None:
        return self._prepared[text].speech if text in self._prepared else self._recent.get(text)
