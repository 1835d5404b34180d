"""A page as it is spoken: a passage for each sentence, and for each row of a table."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from app.telling.plain_text import SENTENCE_ENDS, one_line
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, Block, BlockKind, Cell, Line, Marking, Page, TableRow, Word, mended

SENTENCE_END = re.compile(r"(?<!\b[A-Z])(?<!\b[A-Z][a-z])(?<!\bMrs)[.!?。](?= \S)")
"""Not after "P." or "Dr."."""
_PAUSES = SENTENCE_ENDS + ",;:"
_WIDE_COLUMNS = 4  # a listener can keep count of two values after a row's name, but not of three
_USUALLY_FILLED = 0.6  # the share of a column's cells; a receipt's ragged columns have fewer
_BOXES = ("☐", "☑")
_DASHES = ("-", "–", "—", "−")


@dataclass(frozen=True)
class Passage:
    text: str
    """A caption that ends with a stop or another pause. Print that could not be read is `GAP`."""
    words: tuple[Word, ...]
    block: Block


class _Phrase(NamedTuple):
    text: str
    words: tuple[Word, ...]

    @property
    def marks(self) -> frozenset[Marking]:
        return self.words[0].marks


def _mended_words(lines: Iterable[Line]) -> list[_Phrase]:
    """The words, with those that a line's end split made whole, and one gap for several."""
    phrases: list[_Phrase] = []
    for line in lines:
        for index, word in enumerate(line.words):
            text, last = one_line(word.safe_text), phrases[-1].text if phrases else ""
            if text and (whole := GAP if text == last == GAP else index == 0 and mended(last, text)):
                phrases[-1] = _Phrase(whole, (*phrases[-1].words, word))
            elif text:
                phrases.append(_Phrase(text, (word,)))
    return phrases


def _joined(phrases: list[_Phrase]) -> _Phrase:
    return _Phrase(" ".join(p.text for p in phrases), tuple(word for p in phrases for word in p.words))


def _with_marks(phrases: list[_Phrase], vocabulary: Vocabulary) -> _Phrase:
    """Each run of words with what is marked on it, set off from its neighbours."""
    runs = [_joined(list(run)) for _, run in groupby(phrases, key=lambda phrase: phrase.marks)]
    said = []
    for run in runs:
        text = run.text
        for marking in (marking for marking in Marking if marking in run.marks):
            text = vocabulary.reply(f"print_{marking}", text=text.rstrip(_PAUSES) or text)
        said.append(_Phrase(text if run is runs[-1] else _paused(text, ","), run.words))
    return _joined(said)


def _paused(text: str, pause: str) -> str:
    return text if text[-1:] in _PAUSES else text + pause


def _sentences(block: Block, vocabulary: Vocabulary) -> Iterator[_Phrase]:
    phrases, start = _mended_words(block.lines), 0
    for end, phrase in enumerate(phrases, 1):
        if end == len(phrases) or SENTENCE_END.search(f"{phrase.text} {GAP}"):
            yield _with_marks(phrases[start:end], vocabulary)
            start = end


def _is_blank(cell: Cell) -> bool:
    return not cell.words or (len(cell.words) == 1 and cell.text in _DASHES)


def _row(row: TableRow, heading: TableRow | None, expected: set[int], vocabulary: Vocabulary) -> _Phrase:
    """Cells are named by their headings where counting them would not tell which is which.

    A cell that is left empty in an `expected` column is said to be blank, if another follows it.
    """
    blanks = [column for column, cell in enumerate(row) if _is_blank(cell)]
    boxes = [cell for cell in row if cell.text in _BOXES]
    in_doubt = len(row) >= _WIDE_COLUMNS or (len(row) > 2 and bool(blanks or boxes))
    last = max((column for column, cell in enumerate(row) if cell.words), default=0)
    said = []
    for column, cell in enumerate(row):
        text = _with_marks(_mended_words(cell.lines), vocabulary).text
        name = _joined(_mended_words(heading[column].lines)).text if heading and column and in_doubt else ""
        if column in blanks and (cell.words or (column in expected and column < last)):
            text = vocabulary.reply("print_blank")
        if text:
            said.append(
                vocabulary.reply("print_cell", heading=name.rstrip(_PAUSES), text=text) if name else text
            )
    text = " ".join([*(_paused(text, ",") for text in said[:-1]), *said[-1:]])
    return _Phrase(text, tuple(word for cell in row for word in cell.words))


def _expected_columns(block: Block) -> set[int]:
    """Those that a listener would count. In a wide table each cell has its heading instead."""
    columns = list(zip(*block.rows, strict=True))
    if block.heading:
        return set(range(1, len(columns))) if len(columns) < _WIDE_COLUMNS else set()
    filled = [sum(bool(cell.words) for cell in column) / len(column) for column in columns]
    return {column for column, share in enumerate(filled) if column and share > _USUALLY_FILLED}


def _rows(block: Block, vocabulary: Vocabulary) -> Iterator[_Phrase]:
    if block.heading:
        yield _row(block.heading, None, set(), vocabulary)
    expected = _expected_columns(block)
    for row in block.rows:
        yield _row(row, block.heading, expected, vocabulary)


def passages(page: Page, vocabulary: Vocabulary) -> list[Passage]:
    """All the page's print, in the order of reading."""
    found: list[Passage] = []
    for block in page.blocks:
        for text, words in (_rows if block.kind is BlockKind.TABLE else _sentences)(block, vocabulary):
            if text == GAP and found and found[-1].text == f"{GAP}.":
                found[-1] = Passage(found[-1].text, found[-1].words + words, found[-1].block)
            elif text:
                found.append(Passage(_paused(text, "."), words, block))
    return found


def running_text(page: Page, vocabulary: Vocabulary) -> str:
    return " ".join(passage.text for passage in passages(page, vocabulary))
