"""What a search for one fact comes to."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from app.telling.statements import Rank, Statement, ranked


class Outcome(IntEnum):
    """The better is the greater."""

    ABSENT = 0
    DOUBTFUL = 1
    """It is there, but a figure is not sure. A later frame may settle it."""
    FOUND = 2


@dataclass(frozen=True)
class Fact:
    outcome: Outcome
    statements: tuple[Statement, ...]
    """The answer, or unless it was found, what to say on giving up."""
    value: str = ""
    """What was read, sure or not, in a form that can be compared. It is never spoken, and may be empty."""

    @classmethod
    def found(cls, value: str, now: Iterable[str], later: Iterable[str] = ()) -> "Fact":
        return cls(Outcome.FOUND, (*ranked(Rank.FACT, now), *ranked(Rank.REST, later)), value)

    @classmethod
    def doubtful(cls, value: str, *clauses: str, later: Iterable[str] = ()) -> "Fact":
        return cls(Outcome.DOUBTFUL, (*ranked(Rank.FACT, clauses), *ranked(Rank.REST, later)), value)

    @classmethod
    def absent(cls, *clauses: str, later: Iterable[str] = ()) -> "Fact":
        return cls(Outcome.ABSENT, (*ranked(Rank.FACT, clauses), *ranked(Rank.REST, later)))
