"""The token, and the one pass that splits a caption into them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

_LOOK_BACK_CHARACTERS = 30


class Kind(Enum):
    WORD = auto()
    CALENDAR_WORD = auto()
    """A weekday or a month."""
    NUMBER = auto()
    MEASURE = auto()
    MONEY = auto()
    DATE = auto()
    TIME = auto()
    FIGURES = auto()
    """Figures that are no amount: a telephone number, a ratio, a part of a code."""
    UNIT = auto()
    """One with no figure before it."""
    SYMBOL = auto()
    SIGN = auto()
    """A mark whose sense depends on its neighbours, such as a dash."""


AMOUNTS = (Kind.NUMBER, Kind.MEASURE, Kind.MONEY)
NUMERIC = (*AMOUNTS, Kind.DATE, Kind.TIME, Kind.FIGURES)


@dataclass(frozen=True)
class Said:
    kind: Kind
    words: str
    value: float = 0.0
    unit: str = ""
    """As it is said of one, such as "gram"."""


@dataclass(frozen=True)
class Token:
    said: Said
    text: str
    spaced: bool
    """Whether a space comes before it."""

    @property
    def kind(self) -> Kind:
        return self.said.kind


Match = re.Match[str]
Rule = tuple[str, Callable[[Match], Said | None]]
"""A pattern, and how to say what it matches. None leaves it to the rules that follow."""
CompiledRule = tuple[re.Pattern[str], Callable[[Match], Said | None]]


def follows(match: Match, pattern: str) -> bool:
    """Whether the print just before a match ends with `pattern`, in either case."""
    before = match.string[max(0, match.start() - _LOOK_BACK_CHARACTERS) : match.start()]
    return bool(re.search(rf"(?i)(?:{pattern})$", before))


def tokens_of(caption: str, rules: Sequence[CompiledRule]) -> Iterator[Token]:
    """Each character but a space goes to one token. Rules see only the print, never each other's words."""
    place = 0
    while place < len(caption):
        if caption[place].isspace():
            place += 1
            continue
        said, end = Said(Kind.WORD, caption[place]), place + 1
        for pattern, say in rules:
            if (match := pattern.match(caption, place)) and (found := say(match)):
                said, end = found, match.end()
                break
        yield Token(said, caption[place:end], place > 0 and caption[place - 1].isspace())
        place = end
