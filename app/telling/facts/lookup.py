"""Decides what kind of thing is being looked up, and so where to look."""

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


def look_up(request: Request, page: Page, rows: list[Row], vocabulary: Vocabulary) -> Fact:
    about = request.about
    if request.whether and phrases("topics", "sections").kind_of(about) != "allergens":
        return find_contents(about, page, vocabulary)
    return (
        find_nutrient(about, page, rows, vocabulary)
        or find_identifier(about, page, rows, vocabulary)
        or find_section(about, page, rows, vocabulary)
        or not_found(about, page, vocabulary)
    )
