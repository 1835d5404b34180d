"""Parts a page into sections at its gutters, where columns are read one after the other."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from statistics import median

from vision.reading.layout.flow import ends_sentence, entries, has_bullet, is_running_text
from vision.reading.layout.rules import Ruled
from vision.reading.layout.spans import Span, joined, rows_of

_MIN_GUTTER = 0.3  # in line heights, between boxes that have margins of their own
_MIN_COLUMN_LINES = 2
_MIN_COLUMN_WIDTH = 5.5  # in line heights; a narrower column is part of a table, such as its prices
_MAX_NAME_LINES = 4  # of a table's first cell; more are a paragraph
_MOST = 0.7

Section = list[list[Span]]
"""Rows, which are read from the top down."""
AreColumns = Callable[[list[Span], list[Span]], bool]
"""Takes the lines on the left and on the right of a gutter."""


def _is_wide(lines: Sequence[Span]) -> bool:
    widths = [line.width / line.height for line in lines]
    return len(lines) >= _MIN_COLUMN_LINES and median(widths) >= _MIN_COLUMN_WIDTH


def are_wide(left: list[Span], right: list[Span]) -> bool:
    """Whether two sides have the shape of columns of prose. The cells of a table can have it too."""
    return _is_wide(left) and _is_wide(right)


def _pair_off(left: list[Span], right: list[Span]) -> bool:
    """Whether the entries on the left each have entries of their own on the right, as in a table."""
    names, values = entries(left), entries(right)
    sentences = sum(len(name) > 1 and ends_sentence(name[-1]) for name in names)
    if len(names) < 2 or max(map(len, names)) > _MAX_NAME_LINES or 2 * sentences >= len(names):
        return False

    def beside(a: list[Span], b: list[Span]) -> bool:
        reach = 0.3 * (a[0].height + b[0].height)
        return a[0].middle - reach < b[-1].middle and b[0].middle - reach < a[-1].middle

    shared = [value for value in values if sum(beside(name, value) for name in names) > 1]
    return sum(not any(beside(name, value) for value in shared) for name in names) >= _MOST * len(names)


def _is_titled(lines: list[Span]) -> bool:
    """As an address is by "Bill to:". In a form every name has a colon."""
    return len(lines) > 2 and lines[0].text.endswith(":") and not any(":" in line.text for line in lines[1:])


def read_in_turn(ruled: Ruled, left: list[Span], right: list[Span]) -> bool:
    """Whether two sides are separate texts. Unless their words show that, they are a table."""
    if _is_titled(left) and _is_titled(right):
        return True
    if not are_wide(left, right):
        return False
    if all(sum(map(has_bullet, side)) >= 2 for side in (left, right)):
        return True
    if 2 * sum(bool(re.match(r"\W?\d", line.text)) for line in right) > len(right):
        return False
    if not (is_running_text(left) or is_running_text(right)) or _pair_off(left, right):
        return False
    start, end = min(line.left for line in left), max(line.right for line in right)
    return sum(ruled(above, below, start, end) for above, below in pairwise(left)) < max(1, len(left) // 4)


def _narrowed(gutter: tuple[float, float], row: list[Span]) -> tuple[float, float] | None:
    """What a row leaves open of a gutter."""
    edges = [gutter[0], *(edge for span in row for edge in (span.left, span.right)), gutter[1]]
    gaps = [(max(a, gutter[0]), min(b, gutter[1])) for a, b in zip(edges[::2], edges[1::2], strict=True)]
    start, end = max(gaps, key=lambda gap: gap[1] - gap[0])
    return (start, end) if end - start > _MIN_GUTTER * min(span.height for span in row) else None


def _gutters(rows: Section) -> Iterator[tuple[int, int, float]]:
    """Each clear lane between spans: its first row, the row after its last, and where it lies."""
    found: list[tuple[int, int, float]] = []
    for index, row in enumerate(rows):
        for before, after in pairwise(row):
            known = any(start <= index < end and before.right < x < after.left for start, end, x in found)
            if known or not (gutter := _narrowed((before.right, after.left), row)):
                continue
            start, end = index, index + 1
            while end < len(rows) and (narrower := _narrowed(gutter, rows[end])):
                gutter, end = narrower, end + 1
            while start > 0 and (narrower := _narrowed(gutter, rows[start - 1])):
                gutter, start = narrower, start - 1
            found.append((start, end, sum(gutter) / 2))
    yield from sorted(found, key=lambda lane: (lane[0] - lane[1], lane[2]))


def sections(spans: Sequence[Span], are_columns: AreColumns) -> list[Section]:
    """In the order of reading. The tallest gutter that parts two columns is taken first."""
    rows = rows_of(spans)
    for start, end, x in _gutters(rows):
        left = [[span for span in row if span.left < x] for row in rows[start:end]]
        right = [[span for span in row if span.left >= x] for row in rows[start:end]]
        if are_columns(*([joined(row) for row in side if row] for side in (left, right))):
            parts = (
                [span for row in part for span in row] for part in (rows[:start], left, right, rows[end:])
            )
            return [section for part in parts if part for section in sections(part, are_columns)]
    return [rows]
