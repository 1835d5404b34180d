"""Decides what kind of thing is being looked up, and so where to look."""

import re

from app.telling.facts.contents import find_contents
from app.telling.facts.fact import Fact
from app.telling.facts.identifiers import find_identifier
from app.telling.facts.nutrients import find_nutrient
from app.telling.facts.phrases import phrases
from app.telling.facts.rows import Row
from app.telling.facts.sections import find_section, not_found
from speech.request import Request
from speech.vocabulary import Vocabulary
from vision.reading.page import Page

_BETWEEN_THINGS = re.compile(r"(?:,| or| and) (?:any )?")


def look_up(request: Request, page: Page, rows: list[Row], vocabulary: Vocabulary) -> Fact:
    """Asked of "nuts or milk", it answers for each."""
    things = [thing for thing in _BETWEEN_THINGS.split(request.about) if thing.strip()] or [request.about]
    facts = [_look_up_one(thing, request.whether, page, rows, vocabulary) for thing in things]
    facts.sort(key=lambda fact: fact.outcome, reverse=True)
    statements = tuple(dict.fromkeys(each for fact in facts for each in fact.statements))
    return Fact(facts[0].outcome, statements, " ".join(fact.value for fact in facts).strip())


def _look_up_one(about: str, whether: bool, page: Page, rows: list[Row], vocabulary: Vocabulary) -> Fact:
    if whether and phrases("topics", "sections").kind_of(about) != "allergens":
        return find_contents(about, page, vocabulary)
    return (
        find_nutrient(about, page, rows, vocabulary)
        or find_identifier(about, page, rows, vocabulary)
        or find_section(about, page, rows, vocabulary)
        or not_found(about, page, vocabulary)
    )
