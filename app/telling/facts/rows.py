"""A page as upright rows of print, so that a label meets its value whatever blocks they are in."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from app.telling.facts.phrases import Phrases
from app.telling.plain_text import one_line
from vision.reading.page import GAP, Line, Marking, Page, Trust, Word
from vision.reading.place import Box, Place

CANCELLED = frozenset({Marking.STRUCK, Marking.UNTICKED})
_MAX_STEP_IN_ROW = 0.6  # in letter heights, from the middle of one line to that of the next beside it
_MAX_SIZE_RATIO_IN_ROW = 2.2
_WIDE_SPACE = 1.5  # in letter heights; it parts columns
_MAX_LINE_SPACING = 2.5  # in letter heights, between a label and a value under it
_MIN_COSINE_OF_LEVEL = 0.8  # print that is turned further lies across the page, and joins no row


@dataclass(frozen=True, eq=False)
class Row:
    words: tuple[Word, ...]

    @cached_property
    def _texts(self) -> list[str]:
        return [one_line(word.text) if word.trust else GAP for word in self.words]

    @cached_property
    def text(self) -> str:
        """Doubtful words included. A tab stands for a wide space."""
        spaces = [
            "\t" if b.place.box.left - a.place.box.right > _WIDE_SPACE * min(_height(a), _height(b)) else " "
            for a, b in pairwise(self.words)
        ]
        return "".join(text + space for text, space in zip(self._texts, [*spaces, ""], strict=True))

    @cached_property
    def extents(self) -> list[tuple[Word, int, int]]:
        """Each word, with its start and its end in `text`."""
        found, start = [], 0
        for word, text in zip(self.words, self._texts, strict=True):
            found.append((word, start, start + len(text)))
            start += len(text) + 1
        return found

    @property
    def whole(self) -> "Span":
        return Span(self, 0, len(self.text))


@dataclass(frozen=True)
class Span:
    """Some characters of a row."""

    row: Row
    start: int
    end: int
    kind: str = ""
    """Of the phrase that it is, if it is one."""

    @property
    def text(self) -> str:
        return " ".join(self.row.text[self.start : self.end].split())

    @property
    def before(self) -> str:
        return self.row.text[: self.start]

    @property
    def after(self) -> str:
        return self.row.text[self.end :]

    @property
    def rest(self) -> "Span":
        return Span(self.row, self.end, len(self.row.text))

    @cached_property
    def words(self) -> tuple[Word, ...]:
        return tuple(word for word, start, end in self.row.extents if start < self.end and self.start < end)

    @property
    def safe_text(self) -> str:
        """Its text, with `GAP` for each doubtful number."""
        parts = (
            self.row.text[max(start, self.start) : min(end, self.end)] if word.safe_text != GAP else GAP
            for word, start, end in self.row.extents
            if start < self.end and self.start < end
        )
        return " ".join(parts)

    @property
    def sure(self) -> bool:
        return all(word.trust is Trust.SURE for word in self.words)

    @property
    def touches_gap(self) -> bool:
        """Whether print that could not be read is right beside it, and so may be a part of it."""
        return self.before.endswith((GAP, f"{GAP} ")) or self.after.startswith((GAP, f" {GAP}"))

    @property
    def cancelled(self) -> bool:
        return any(word.marks & CANCELLED for word in self.words)

    @property
    def height_px(self) -> float:
        return max(map(_height, self.words), default=1.0)

    @cached_property
    def box(self) -> Box:
        boxes = [word.place.box for word in self.words] or [self.row.words[-1].place.box]
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    def apart_px(self, other: "Span") -> float:
        """How far to the side the other is. It is negative if one is over the other."""
        return max(self.box.left, other.box.left) - min(self.box.right, other.box.right)

    def is_over(self, other: "Span", lines: float = 1) -> bool:
        """Whether the other is at most some `lines` lower, and not off to one side."""
        height_px = max(self.height_px, other.height_px)
        drop_px = _middle(other.box) - _middle(self.box)
        reach_px = lines * _MAX_LINE_SPACING * height_px
        return other.row is not self.row and 0 < drop_px < reach_px and self.apart_px(other) < height_px

    def matches(self, pattern: re.Pattern[str]) -> Iterator[tuple["Span", re.Match[str]]]:
        for found in pattern.finditer(self.row.text, self.start, self.end):
            yield Span(self.row, *found.span()), found


def labels_in(rows: Iterable[Row], phrases: Phrases) -> list[Span]:
    return [Span(row, hit.start, hit.end, hit.kind) for row in rows for hit in phrases.find(row.text)]


def text_of(rows: Iterable[Row]) -> str:
    return "\n".join(row.text for row in rows)


def rows_of(page: Page) -> list[Row]:
    """From the top down. Their words' places are turned so that most of the print is level."""
    level, across = upright_lines(page)
    rows: list[list[Word]] = []
    for words in sorted(level, key=lambda words: words[0].place.box.left):
        beside = [row for row in rows if _continues(row[-1], words[0])]
        if beside:
            min(beside, key=lambda row: _step_px(row[-1], words[0])).extend(words)
        else:
            rows.append(list(words))
    rows.sort(key=lambda row: _middle(row[0].place.box))
    return [Row(tuple(words)) for words in (*rows, *across)]


def upright_lines(page: Page) -> tuple[list[Sequence[Word]], list[Sequence[Word]]]:
    """The words of the lines that run as most do, and of those that lie across them."""
    lines = [line for line in page.printed_lines if line.words]
    sides = [_sides(line) for line in lines]
    longest = max((along for along, _ in sides), key=abs, default=1) or 1
    is_level = [(along / longest).real >= _MIN_COSINE_OF_LEVEL * abs(along / longest) for along, _ in sides]
    page_along = sum(along for (along, _), kept in zip(sides, is_level, strict=True) if kept)
    level: list[Sequence[Word]] = []
    across: list[Sequence[Word]] = []
    for line, (along, down), kept in zip(lines, sides, is_level, strict=True):
        direction = (page_along if kept else along) or 1
        turned = [
            _turned(word, direction / abs(direction), (down / direction).imag < 0) for word in line.words
        ]
        (level if kept else across).append(turned)
    return level, across


def _sides(line: Line) -> tuple[complex, complex]:
    """Along the line, and down its letters."""
    corners = [[complex(*corner) for corner in word.place.corners] for word in line.words]
    return sum(each[1] - each[0] for each in corners), corners[0][3] - corners[0][0]


def _turned(word: Word, direction: complex, mirrored: bool) -> Word:
    corners = (complex(*corner) / direction for corner in word.place.corners)
    return replace(word, place=Place.of(corner.conjugate() if mirrored else corner for corner in corners))


def _height(word: Word) -> float:
    return word.letter_height_px or 1.0


def _middle(box: Box) -> float:
    return (box.top + box.bottom) / 2


def _step_px(last: Word, first: Word) -> float:
    return abs(_middle(last.place.box) - _middle(first.place.box))


def _continues(last: Word, first: Word) -> bool:
    small, large = sorted((_height(last), _height(first)))
    return (
        first.place.box.left > last.place.box.right - small
        and large < _MAX_SIZE_RATIO_IN_ROW * small
        and _step_px(last, first) < _MAX_STEP_IN_ROW * large
    )
