"""Stretches of print on the level page, and the rows that they form."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

from vision.reading.layout.levelling import Level
from vision.reading.page import Line, Marking, Word
from vision.reading.picture.regions import Region

_SAME_ROW = 0.5  # of the smaller span's height, between their middles

Extent = tuple[float, float]
"""A left and a right edge."""


@dataclass(frozen=True, eq=False)
class Span:
    """Print on one line, with no wide gap in it. Its measures are those of the level page."""

    region: Region
    left: float
    right: float
    middle: float
    height: float
    words: tuple[Word, ...] = ()
    """It has none until it is read."""
    word_extents: tuple[Extent, ...] = ()

    @classmethod
    def of(cls, level: Level, region: Region, words: Sequence[Word] = ()) -> "Span":
        half = region.along * region.length_px / 2
        left, right = sorted(level.on_page(region.centre + side * half).real for side in (-1, 1))
        height = region.line_height_px / level.scale_at(region.centre)
        return cls(
            region,
            left,
            right,
            level.on_page(region.centre).imag,
            height,
            tuple(words),
            ((left, right),) * len(words),
        )

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def line(self) -> Line:
        return Line(self.words)

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    def parted_before(self, index: int) -> "list[Span]":
        """As two, of which the second starts with that word."""
        (_, right), (left, _) = self.word_extents[index - 1 : index + 1]
        return [
            replace(self, right=right, words=self.words[:index], word_extents=self.word_extents[:index]),
            replace(self, left=left, words=self.words[index:], word_extents=self.word_extents[index:]),
        ]

    @property
    def has_box(self) -> bool:
        """Whether it is the label of a tick box."""
        return any(word.marks - {Marking.STRUCK} for word in self.words)


def joined(row: Sequence[Span]) -> Span:
    """Neighbours in a row, from left to right, as one."""
    words = tuple(word for span in row for word in span.words)
    widest = max(row, key=lambda span: span.width)
    left, right = row[0].left, max(span.right for span in row)
    height, extents = max(span.height for span in row), tuple(x for span in row for x in span.word_extents)
    return Span(widest.region, left, right, widest.middle, height, words, extents)


def _side_by_side(a: Span, b: Span) -> bool:
    small, large = sorted((a, b), key=lambda span: span.height)
    shared = min(a.right, b.right) - max(a.left, b.left)
    if shared > max(0.5 * min(a.right - a.left, b.right - b.left), 0.45 * large.height):
        return False
    beside_figures = large.right - large.left < 4 * large.height and shared > -0.3 * large.height
    reach = large.height / 2 - 0.15 * small.height if beside_figures else 0  # a sign, cents or a unit
    return abs(a.middle - b.middle) < max(_SAME_ROW * small.height, reach)


def rows_of(spans: Sequence[Span]) -> list[list[Span]]:
    """From the top down, each from left to right."""
    rows: list[list[Span]] = []
    for span in sorted(spans, key=lambda span: -span.height):
        close = (row for row in rows if abs(row[0].middle - span.middle) < 2 * row[0].height)
        near = [(min(row, key=lambda p: max(p.left - span.right, span.left - p.right)), row) for row in close]
        fitting = [(abs(p.middle - span.middle), row) for p, row in near if _side_by_side(p, span)]
        if fitting:
            min(fitting, key=lambda pair: pair[0])[1].append(span)
        else:
            rows.append([span])
    rows.sort(key=lambda row: median(span.middle for span in row))
    return [sorted(row, key=lambda span: (span.left, span.middle)) for row in rows]
