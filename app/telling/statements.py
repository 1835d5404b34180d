"""An answer is a list of ranked statements. Only here are they ordered, and cut into "now" and "go on"."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from itertools import pairwise

from app.telling.plain_text import finished
from speech.vocabulary import Vocabulary


class Rank(IntEnum):
    """In the order of speaking. Each rank from `REST` on is a part of its own, and waits for "go on"."""

    TAUGHT = auto()
    """What the user called it, or why that is in doubt."""
    FACT = auto()
    DESCRIPTION = auto()
    NAME = auto()
    TEXT = auto()
    DOUBT = auto()
    CODE = auto()
    DETAIL = auto()
    REST = auto()
    REST_OF_CODES = auto()
    SECRET = auto()


@dataclass(frozen=True)
class Statement:
    text: str
    """One sentence."""
    rank: Rank


def ranked(rank: Rank, clauses: Iterable[str]) -> list[Statement]:
    return [Statement(finished(clause), rank) for clause in clauses if clause]


def caption(statements: Iterable[Statement]) -> str:
    return " ".join(statement.text for statement in statements)


def arrange(
    statements: Iterable[Statement], vocabulary: Vocabulary, begun: Sequence[Statement] = ()
) -> tuple[str, tuple[str, ...]]:
    """What to say, and the parts for "go on". What was `begun` aloud stays in front, and is not repeated."""
    waiting = sorted(statements, key=lambda statement: statement.rank)
    for spoken in begun:
        if spoken in waiting:
            waiting.remove(spoken)
    now = [*begun, *(each for each in waiting if each.rank < Rank.REST)]
    later = ([each for each in waiting if each.rank is rank] for rank in Rank if rank >= Rank.REST)
    parts = [now, *filter(None, later)]
    for part, following in pairwise(parts):
        key = "answer_go_on"
        if following[0].rank is Rank.SECRET:
            has_text = any(each.rank in (Rank.TEXT, Rank.FACT, Rank.REST) for each in waiting)
            key = "answer_go_on_secret" if has_text else "answer_secret_text"
        part += ranked(Rank.DETAIL, [vocabulary.reply(key)])
    say, *more = map(caption, parts)
    return say, tuple(more)
