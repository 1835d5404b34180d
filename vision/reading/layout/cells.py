"""Parts a section's rows into what may be cells."""

import re
from itertools import pairwise

from vision.reading.layout.spans import Extent, Span, joined

# In line heights: between cells, and between those of a row that has no others to line up with.
_CELL_GAP, _LONE_CELL_GAP = 0.45, 1.5
_VALUE = re.compile(r"[^\w(]{0,2}(?:RM|Rs\.?)? ?\d[\d.,:/ -]*(?:[^\W\d]{1,7}|\W)?(?:[ /]+\d\S*(?: \w+)?)?\W?")


def is_value(span: Span) -> bool:
    """A number, with at most a sign and a unit."""
    return bool(_VALUE.fullmatch(span.text))


def _parted(row: list[Span], gap: float) -> list[Span]:
    groups = [[row[0]]]
    for before, span in pairwise(row):
        wide = span.left - before.right > gap * max(before.height, span.height)
        prefix = len(groups) == 1 and re.fullmatch(r"[•●▪■◆*·]|\d{1,2}[.)]", before.text)
        if wide and not prefix and span.text != ":":
            groups.append([])
        groups[-1].append(span)
    return [joined(group) for group in groups]


def _cut(span: Span, gutters: list[Extent], alone: bool) -> list[Span]:
    crossed = [(start, end) for start, end in gutters if span.left < start and end < span.right]
    gaps = [(before[1], after[0]) for before, after in pairwise(span.word_extents)]
    narrowest = min(right - left for left, right in gaps) if len(gaps) > 1 else 0
    two_names = not alone and len(gaps) == 1 and all(word.text.istitle() for word in span.words)
    for index, (left, right) in enumerate(gaps, 1):
        wide = right - left > max(_CELL_GAP * span.height, 1.5 * narrowest) and not is_value(span)
        if (wide or two_names) and sum(start < right and left < end for start, end in crossed) >= 2:
            first, rest = span.parted_before(index)
            return [first, *_cut(rest, gutters, alone)]
    return [span]


def _cut_at_gutters(rows: list[list[Span]]) -> list[list[Span]]:
    """Headings can be so close that only the rows of values near them show where they part."""
    gutters = [[(before.right, after.left) for before, after in pairwise(row)] for row in rows]
    near = [[gutter for some in gutters[max(i - 2, 0) : i + 3] for gutter in some] for i in range(len(rows))]
    return [
        [part for span in row for part in _cut(span, some, len(row) == 1)]
        for row, some in zip(rows, near, strict=True)
    ]


def _are_alike(a: Span, b: Span) -> bool:
    """Whether two values have one form and stand in one column."""
    forms = {re.sub(r"-?\d+", "0", span.text) for span in (a, b)}
    return (
        len(forms) == 1 and abs(a.right - b.right) < 0.5 * b.height and abs(a.left - b.left) < 1.5 * b.height
    )


def _with_close_values(rows: list[list[Span]]) -> list[list[Span]]:
    """A long name runs up to its value, which is a cell all the same if it stands in a column of values."""
    rows = list(rows)
    for index in (*range(len(rows)), *reversed(range(len(rows)))):
        *others, last = rows[index]
        if len(set(last.word_extents)) < 2 or last.has_box or is_value(last):
            continue
        name, value = last.parted_before(len(last.words) - 1)
        near = [row[-1] for row in rows[max(index - 2, 0) : index + 3] if len(row) > 1 and is_value(row[-1])]
        if is_value(value) and any(_are_alike(value, other) for other in near):
            rows[index] = [*others, name, value]
    return rows


def stands_well_apart(row: list[Span]) -> bool:
    """Whether a row has cells even if no other row lines up with it."""
    return len(_parted(row, _LONE_CELL_GAP)) > 1


def in_cells(section: list[list[Span]]) -> list[list[Span]]:
    rows = [row if any(span.has_box for span in row) else _parted(row, _CELL_GAP) for row in section]
    return _with_close_values(_cut_at_gutters(rows))
