"""Answers a request for one fact."""

from dataclasses import replace
from datetime import date

from app.telling.facts.expiry import find_expiry
from app.telling.facts.fact import Fact
from app.telling.facts.lookup import look_up
from app.telling.facts.prices import find_price
from app.telling.facts.privacy import is_secret_label, without_secret_words
from app.telling.facts.rows import rows_of
from app.telling.statements import Rank
from speech.request import Request
from speech.vocabulary import Vocabulary
from vision.reading.page import Page


def find_fact(request: Request, page: Page, vocabulary: Vocabulary, today: date) -> Fact:
    """`request` is `expiry`, `price` or `lookup`."""
    if request.command == "lookup" and is_secret_label(request.about, page):
        return _held_back(look_up(request, page, rows_of(page), vocabulary))
    page = without_secret_words(page, vocabulary)
    rows = rows_of(page)
    if request.command == "expiry":
        return find_expiry(page, rows, vocabulary, today)
    if request.command == "price":
        return find_price(page, rows, vocabulary)
    return look_up(request, page, rows, vocabulary)


def _held_back(fact: Fact) -> Fact:
    """The user must say "go on" to hear it, so that they can choose who is listening."""
    if not fact.outcome:
        return fact
    return replace(fact, statements=tuple(replace(each, rank=Rank.SECRET) for each in fact.statements))
