"""Asks about a page made by hand, on a fixed day."""

from datetime import date

from app.telling.facts import find_fact
from app.telling.statements import Rank, caption
from speech.request import Request
from speech.vocabulary import english_vocabulary
from tests.support.pages import page_of, table
from vision.reading.page import Page

TODAY = date(2026, 6, 15)


def fact_on(page, command, about="", whether=False):
    """`page` may be a string, with a block for each line and ` | ` between the cells of a row."""
    return find_fact(Request(command, about, whether=whether), as_page(page), english_vocabulary(), TODAY)


def as_page(page):
    if isinstance(page, Page):
        return page
    return page_of(*(table(line) if "|" in line else line for line in page.split("\n")))


def first_said(found):
    return caption(each for each in found.statements if each.rank < Rank.REST)
