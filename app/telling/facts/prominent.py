"""Picks the print that stands out on a thing, by its size and place."""

import re
from dataclasses import dataclass
from itertools import groupby
from statistics import median
from typing import NamedTuple

from app.telling.facts.nutrition_table import PER_AMOUNT, nutrition_table_words
from app.telling.facts.phrases import folded, phrases
from app.telling.facts.quantities import COUNT, STRENGTH, WEIGHT
from app.telling.facts.rows import CANCELLED
from app.telling.plain_text import one_line
from vision.reading.page import GAP, Block, BlockKind, Page, Trust, Word

_WORDS_SAID = 10
_MAX_WORDS_SAID_WHOLE = 12
_MAX_WORDS_IN_PHRASE = 16
_MIN_SHARE_OF_LARGEST = 0.42  # a generic name is printed at about half the size of the brand
_MAX_SIZE_RATIO_IN_PHRASE = 1.3
_WEIGHT_OF_DOUBTFUL = 0.7
_WEIGHT_OF_SENTENCE = 0.75  # a name is short
_WEIGHT_UNDER_LARGEST = 1.3  # what it is stands under what it is called
_SIZE_TOLERANCE = 1.15  # sizes closer than this are the same, and the first printed wins
_MAX_WORDS_IN_NAME = 7
_MIN_SURE_RUN = 3
_HEADING_SHARE_OF_LINES = 0.3
_MIN_HEADING_LEAD = 1.25
_REFERENCE = re.compile(r"(?i)\d{6,}|\d{3}[ -]\d{3,4}[ -]\d{3}|www\.|https?:|@\w")
_SUBSTANCE = re.compile(r" (?:of )?([^\W\d]{6,})(?=\.?$| [A-Z(])")
_SIGNS = "®™©*†"


@dataclass(frozen=True, eq=False)
class _Phrase:
    words: tuple[Word, ...]
    order: int

    @property
    def text(self) -> str:
        text = re.sub(f"{GAP}(?: {GAP})+", GAP, " ".join(one_line(word.safe_text) for word in self.words))
        return " ".join(text.translate(dict.fromkeys(map(ord, _SIGNS))).split())

    @property
    def height_px(self) -> float:
        return median(word.letter_height_px for word in self.words)

    @property
    def sure(self) -> bool:
        return all(word.trust is Trust.SURE for word in self.words)


class Prominent(NamedTuple):
    text: str
    """It may hold `GAP`."""
    sure: bool
    whole: bool
    """It is all the print there is."""


def prominent_print(page: Page) -> Prominent:
    """About ten words."""
    every = _phrases(page)
    legible = [each for each in every if _is_legible(each)]
    if len(page.words) <= _MAX_WORDS_SAID_WHOLE and not any(_is_common(each) for each in every):
        text = _joined([each.text for each in legible])
        return Prominent(
            text, all(each.sure for each in legible), len(legible) == len(every) and _is_unmarked(page)
        )
    table = nutrition_table_words(page)
    legible = [_trimmed(each) for each in legible if each.words[0] not in table]
    telling = [each for each in legible if _is_wordy(each) or STRENGTH.search(each.text)]
    if not (telling := [each for each in telling if not _is_common(each)] or telling):
        return Prominent("", True, False)
    greatest = max(map(_prominence, telling))
    largest = next(each for each in telling if _prominence(each) * _SIZE_TOLERANCE >= greatest)

    def merit(phrase: _Phrase) -> float:
        return _prominence(phrase) * (_WEIGHT_UNDER_LARGEST if phrase.order == largest.order + 1 else 1)

    quantity, substance = _quantity(legible)
    chosen, room = [largest], _WORDS_SAID - len(largest.words) - bool(quantity)
    for phrase in sorted(telling, key=merit, reverse=True):
        is_new = not any(folded(phrase.text) in folded(other.text) for other in chosen)
        if (
            is_new
            and len(phrase.words) <= room
            and merit(phrase) >= _MIN_SHARE_OF_LARGEST * _prominence(largest)
        ):
            chosen.append(phrase)
            room -= len(phrase.words)
    texts = [_shortened(phrase.text) for phrase in sorted(chosen, key=lambda phrase: phrase.order)]
    said = folded(" ".join(texts))
    if folded(quantity) not in said:
        texts.append(quantity if folded(substance) in said else f"{quantity} {substance}")
    return Prominent(_joined(texts), all(each.sure for each in chosen), False)


def heading_of(page: Page) -> str:
    """The largest print near the top of a document, or else its first."""
    last = max(3, _HEADING_SHARE_OF_LINES * len(page.printed_lines))
    top = [
        each for each in _phrases(page, by_line=True) if each.order < last and each.sure and _is_wordy(each)
    ]
    if not (
        top := [each for each in top if len(phrases("prices", "rows").find(each.text)) < 2]
    ):  # "Qty Total"
        return ""
    largest = max(top, key=lambda each: each.height_px)
    if largest.height_px > _MIN_HEADING_LEAD * top[0].height_px:
        return largest.text.rstrip(",;:")
    return top[0].text.rstrip(",;:") if len(top[0].words) <= _MAX_WORDS_IN_NAME else ""


def _phrases(page: Page, by_line: bool = False) -> list[_Phrase]:
    runs = [run for block in page.blocks for run in _runs(block, by_line)]
    kept = (tuple(word for word in run if not word.marks & CANCELLED) for run in runs)
    return [_Phrase(words, order) for order, words in enumerate(kept) if words]


def _runs(block: Block, by_line: bool) -> list[list[Word]]:
    """Lines of one size run together, as a title or a sentence does, so that none is said in part."""
    runs: list[list[Word]] = []
    for line in (line for line in block.lines if line.words):
        sizes = sorted((line.words[0].letter_height_px, runs[-1][-1].letter_height_px if runs else 0))
        runs_on = (
            runs and not by_line and block.kind is not BlockKind.TABLE and runs[-1][-1].text[-1] not in ".!?"
        )
        apart = runs and any(phrases("things", "packs").find(text) for text in (line.text, _text(runs[-1])))
        if runs_on and not apart and sizes[1] <= _MAX_SIZE_RATIO_IN_PHRASE * sizes[0]:
            runs[-1] += line.words
        else:
            runs.append(list(line.words))
    return runs


def _text(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def _is_unmarked(page: Page) -> bool:
    return not any(word.marks for word in page.words)


def _is_legible(phrase: _Phrase) -> bool:
    """Whether most of it is sure, or a few words in a row are. Logos read as doubtful words."""
    sure = sum(len(word.text) for word in phrase.words if word.trust is Trust.SURE)
    runs = groupby(phrase.words, key=lambda word: word.trust is Trust.SURE and word.text.isalpha())
    longest = max((len(list(run)) for is_sure, run in runs if is_sure), default=0)
    return 2 * sure > sum(len(word.text) for word in phrase.words) or longest >= _MIN_SURE_RUN


def _trimmed(phrase: _Phrase) -> _Phrase:
    """Without the scraps at its ends, unless they may belong to a figure or be a "no"."""
    words = list(phrase.words)
    for end, inner in ((0, 1), (-1, -2)):
        while words[end].trust is not Trust.SURE and not (words[inner].has_digits or _denies(words[end])):
            words.pop(end)
    return _Phrase(tuple(words), phrase.order)


def _denies(word: Word) -> bool:
    return "denial" in phrases("topics", "leads").kinds(word.text)


def _is_common(phrase: _Phrase) -> bool:
    return bool(phrases("things", "packs").find(phrase.text) or _REFERENCE.search(phrase.text))


def _is_wordy(phrase: _Phrase) -> bool:
    return bool(re.search(r"[^\W\d]{3}|[$£€₹¥]\d|\d ?€", phrase.text))


def _prominence(phrase: _Phrase) -> float:
    is_sentence = len(phrase.words) > _MAX_WORDS_IN_NAME
    return (
        phrase.height_px
        * (1 if phrase.sure else _WEIGHT_OF_DOUBTFUL)
        * (_WEIGHT_OF_SENTENCE if is_sentence else 1)
    )


def _quantity(every: list[_Phrase]) -> tuple[str, str]:
    """The strength or else the contents, if one stands out, and what it is of."""
    for shape in (STRENGTH, WEIGHT, COUNT):
        found = [
            (phrase.height_px, match)
            for phrase in every
            for match in shape.finditer(phrase.text)
            if GAP not in phrase.text and not _is_nutrient(phrase.text[: match.start()])
            if shape is STRENGTH or len(phrase.words) < _MAX_WORDS_IN_NAME
        ]
        if len(found) > 1:  # "100 g" is then what a table counts by
            found = [(size_px, match) for size_px, match in found if not PER_AMOUNT.fullmatch(match[0])]
        largest_px = max((size_px for size_px, _ in found), default=0)
        leaders = [match for size_px, match in found if size_px * _MAX_SIZE_RATIO_IN_PHRASE > largest_px]
        if len({folded(match[0]) for match in leaders}) == 1:
            match = leaders[0]
            substance = _SUBSTANCE.match(match.string, match.end()) if shape is STRENGTH else None
            return re.sub(r"(?<=\d)(?=[^\W\d])", " ", match[0]), substance[1] if substance else ""
    return "", ""


def _is_nutrient(name: str) -> bool:
    return bool(phrases("topics", "nutrients").kind_of(name))


def _shortened(text: str) -> str:
    words = text.split()
    return text if len(words) <= _MAX_WORDS_IN_PHRASE else " ".join(words[:_WORDS_SAID]).rstrip(",;:") + "…"


def _joined(texts: list[str]) -> str:
    texts = [text for text, _ in groupby(filter(None, texts))]
    return " ".join([*(text if text[-1] in ".,:;!?…" else f"{text}," for text in texts[:-1]), *texts[-1:]])
