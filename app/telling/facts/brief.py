"""Chooses the few printed words that say what a thing is."""

from dataclasses import dataclass

from app.telling.statements import Rank, Statement, ranked
from speech.vocabulary import Vocabulary
from vision.reading.page import Page, Trust


@dataclass(frozen=True)
class Brief:
    statements: tuple[Statement, ...] = ()
    settled: bool = False
    """The print says what the thing is, so that a guess from its looks would add nothing."""
    whole: bool = False
    """No print was left out, so there is nothing for "go on"."""
    doubtful: bool = False
    """A note's or a display's value is not sure. A later frame may settle it."""


def identifying_print(page: Page, vocabulary: Vocabulary) -> Brief:
    words = [word for word in page.words if word.trust is Trust.SURE and word.text.isalpha()]
    largest = max((word.letter_height_px for word in words), default=0)
    text = " ".join([word.text for word in words if word.letter_height_px > 0.6 * largest][:10])
    return Brief(tuple(ranked(Rank.TEXT, [text and vocabulary.reply("answer_text", text=text)])))


def display_value(page: Page, vocabulary: Vocabulary) -> Brief:
    """The large reading of a meter or another display. It has no statements if the page is none."""
    figures = [word for word in page.words if word.trust is Trust.SURE and word.has_digits]
    largest = max(page.words, key=lambda word: word.letter_height_px, default=None)
    if largest not in figures or largest is None:
        return Brief()
    return Brief(tuple(ranked(Rank.FACT, [vocabulary.reply("fact_display", value=largest.text)])), True)
