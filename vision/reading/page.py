"""What reading a picture gives: blocks of words with their places and trust, codes, and what went wrong."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, StrEnum

from vision.reading.place import Place

GAP = "\ufffd"
"""Stands for print that could not be read."""


class Defect(StrEnum):
    """Why print was not read, or not surely."""

    GLARE = "glare"
    CUT = "cut"
    """The edge of the picture or of the loop goes through it."""
    GOES_ON = "goes_on"
    """The line has more words outside the loop."""
    COVERED = "covered"
    """A finger lies on it."""
    SCRIPT = "script"
    TURNED = "turned"
    """It reads as one thing this way up, and as another upside down."""
    SMALL = "small"
    BLURRED = "blurred"
    UNCLEAR = "unclear"


class Trust(IntEnum):
    UNREAD = 0
    DOUBTFUL = 1
    SURE = 2


class Side(StrEnum):
    """A side of the picture, however the print is turned in it."""

    LEFT = "left"
    RIGHT = "right"
    TOP = "top"
    BOTTOM = "bottom"


class Marking(StrEnum):
    STRUCK = "struck"
    TICKED = "ticked"
    """It is in the label of a box that is ticked. The box itself is no word."""
    UNTICKED = "unticked"


class BlockKind(StrEnum):
    HEADING = "heading"
    PARAGRAPH = "paragraph"
    TABLE = "table"
    LABEL = "label"
    """One line that stands by itself: a sign, a price, an item of a list."""


@dataclass(frozen=True)
class Word:
    text: str
    trust: Trust = Trust.SURE
    place: Place = Place()  # noqa: RUF009 (it is frozen)
    letter_height_px: float = 0.0
    """About the height of a capital in its line."""
    marks: frozenset[Marking] = frozenset()

    @property
    def has_digits(self) -> bool:
        return any(unicodedata.category(character) in ("Nd", "No") for character in self.text)  # ¼ too

    @property
    def safe_text(self) -> str:
        """Its text, or `GAP` if it is unread or a doubtful number, lest that be acted on."""
        return self.text if self.trust >= (Trust.SURE if self.has_digits else Trust.DOUBTFUL) else GAP


@dataclass(frozen=True)
class Line:
    words: tuple[Word, ...] = ()

    @property
    def text(self) -> str:
        """All that was read, doubtful words included."""
        return " ".join(word.text for word in self.words if word.trust)

    @property
    def place(self) -> Place:
        return Place.around(word.place for word in self.words)


def mended(before: str, after: str) -> str | None:
    """The one word that a line's last and the next line's first make, if a hyphen split it."""
    if before[-1:] not in ("-", "¬") or not before[-2:-1].isalnum() or after == GAP:
        return None
    # "medi-" "cine" is one word, but "COVID-" "19" and "Anglo-" "Saxon" keep their hyphens.
    split = before[-2].isalpha() and (after[0].islower() or (before.isupper() and after[:2].isupper()))
    return (before[:-1] if split else before) + after


def _run_together(lines: Iterable[Line]) -> str:
    words: list[str] = []
    for first, *rest in filter(None, (line.text.split() for line in lines)):
        if words and (whole := mended(words[-1], first)):
            words[-1:] = whole, *rest
        else:
            words += first, *rest
    return " ".join(words)


@dataclass(frozen=True)
class Cell:
    """An empty one has no lines."""

    lines: tuple[Line, ...] = ()

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple(word for line in self.lines for word in line.words)

    @property
    def text(self) -> str:
        return _run_together(self.lines)


TableRow = tuple[Cell, ...]
"""One cell for each of the table's columns."""


@dataclass(frozen=True)
class Block:
    """Print that belongs together. A reader pauses after it."""

    kind: BlockKind
    lines: tuple[Line, ...]
    """A table has one for each row, its heading first."""
    rows: tuple[TableRow, ...] = ()
    """A table's rows, without its heading."""
    heading: TableRow | None = None
    """The row that names a table's columns, if it has one."""

    @classmethod
    def table(cls, rows: Iterable[TableRow], heading: TableRow | None = None) -> "Block":
        rows = tuple(rows)
        every_row = (heading, *rows) if heading else rows
        lines = tuple(Line(tuple(word for cell in row for word in cell.words)) for row in every_row)
        return cls(BlockKind.TABLE, lines, rows, heading)

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple(word for line in self.lines for word in line.words)

    @property
    def text(self) -> str:
        return _run_together(self.lines)

    @property
    def place(self) -> Place:
        return Place.around(word.place for word in self.words)


@dataclass(frozen=True)
class PageCode:
    """A barcode or a square code."""

    text: str
    place: Place | None = None
    """None if only the number printed under its bars was read."""
    printed: str = ""
    """The eight digits under a UPC-E code, whose `text` is the full number."""


@dataclass(frozen=True)
class Page:
    """The print and the codes in one picture. Its blocks are in the order of reading."""

    blocks: tuple[Block, ...] = ()
    codes: tuple[PageCode, ...] = ()
    defects: tuple[Defect, ...] = ()
    """The one that spoilt most comes first."""
    cut_sides: tuple[Side, ...] = ()
    """Where print is cut off, if `Defect.CUT` is among the defects. The worst comes first."""

    @property
    def unread(self) -> bool:
        return bool(self.defects)

    @property
    def code_texts(self) -> tuple[str, ...]:
        return tuple(code.text for code in self.codes)

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple(word for block in self.blocks for word in block.words)

    @property
    def printed_lines(self) -> tuple[Line, ...]:
        return tuple(line for block in self.blocks for line in block.lines)

    @property
    def lines(self) -> tuple[str, ...]:
        """The words that were read surely, line by line."""
        sure = ([word.text for word in line.words if word.trust is Trust.SURE] for line in self.printed_lines)
        return tuple(" ".join(words) for words in sure if words)

    @property
    def text(self) -> str:
        """All that was read, doubtful and struck words included."""
        return _run_together(self.printed_lines)
