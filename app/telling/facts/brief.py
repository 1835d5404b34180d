"""Chooses the few printed words that say what a thing is."""

from dataclasses import dataclass

from app.telling.facts.banknotes import lone_denomination, read_banknote
from app.telling.facts.displays import read_display
from app.telling.facts.fact import Fact, Outcome
from app.telling.facts.nutrition_table import nutrition_table_words
from app.telling.facts.phrases import phrases
from app.telling.facts.privacy import may_be_all_secret, without_secret_words
from app.telling.facts.prominent import heading_of, prominent_print
from app.telling.facts.receipts import document_kind
from app.telling.facts.rows import rows_of
from app.telling.facts.totals import find_total
from app.telling.statements import Rank, Statement, ranked
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, BlockKind, Page, Trust

_MIN_WORDS_OF_PROSE = 50
_MIN_SHARE_OF_PROSE = 0.6  # of the words; the back of a pack has lists and tables too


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
    if may_be_all_secret(page):
        return Brief(whole=not page.words)
    public = without_secret_words(page, vocabulary)
    rows = rows_of(public)
    if fact := read_banknote(rows, vocabulary):
        return _settled_by(fact, whole=True)
    if kind := document_kind(rows):
        total = find_total(rows, vocabulary)
        amount = total.statements if total and total.outcome is Outcome.FOUND else ()
        return Brief((*_headed(kind, public, vocabulary), *amount), settled=True)
    if fact := read_display(rows, vocabulary):
        return _settled_by(fact, whole=len(page.words) <= 2)
    if _is_prose(page):
        return Brief(_headed("page", public, vocabulary), settled=True)
    text, sure, whole = prominent_print(public)
    if denomination := lone_denomination(rows):
        text, sure = denomination, True
    said = text and vocabulary.reply("answer_text", text=text.replace(GAP, vocabulary.reply("answer_gap")))
    table = vocabulary.reply("fact_nutrition_table") if nutrition_table_words(page) else ""
    doubt = "" if sure or GAP in text else vocabulary.reply("answer_doubtful")
    return Brief(
        (*ranked(Rank.TEXT, [said, table]), *ranked(Rank.DOUBT, [doubt])), whole=whole and public == page
    )


def display_value(page: Page, vocabulary: Vocabulary) -> Brief:
    """The large reading of a meter or another display. It has no statements if the page is none."""
    rows = [] if may_be_all_secret(page) else rows_of(without_secret_words(page, vocabulary))
    fact = read_display(rows, vocabulary)
    return _settled_by(fact, whole=len(page.words) <= 2) if fact else Brief()


def _settled_by(fact: Fact, whole: bool) -> Brief:
    found = fact.outcome is Outcome.FOUND
    return Brief(fact.statements, settled=True, whole=whole and found, doubtful=not found)


def _headed(kind: str, page: Page, vocabulary: Vocabulary) -> tuple[Statement, ...]:
    name, heading = vocabulary.reply(f"fact_{kind}"), heading_of(page)
    return tuple(
        ranked(Rank.FACT, [vocabulary.reply("fact_headed", thing=name, text=heading) if heading else name])
    )


def _is_prose(page: Page) -> bool:
    paragraphs = (block for block in page.blocks if block.kind is BlockKind.PARAGRAPH)
    words = [word.text for block in paragraphs for word in block.words if word.trust is Trust.SURE]
    plain = [word for word in words if word.isalpha() and word.islower()]
    is_pack = "ingredients" in phrases("topics", "sections").kinds(page.text)
    return (
        len(words) >= _MIN_WORDS_OF_PROSE
        and len(plain) >= _MIN_SHARE_OF_PROSE * len(page.words)
        and not is_pack
    )
