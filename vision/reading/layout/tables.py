"""Finds the tables among a section's rows, and gives them their columns, rows and heading."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from vision.reading.layout.cells import in_cells, is_value, stands_well_apart
from vision.reading.layout.flow import (
    PRICE,
    has_bullet,
    is_unfinished,
    starts_small,
    starts_with_joining_word,
)
from vision.reading.layout.rules import Ruled
from vision.reading.layout.spans import Extent, Span, joined

_MAX_STEP = 3.2  # line heights from one row to the next
_MAX_LONE_ROWS = 3  # with one cell, between rows that have several
_TIGHT = 0.8  # of the step between rows: nearer lines belong to one cell

Cells = list[list[Span]]
"""A table's row: the lines in each column."""


@dataclass(frozen=True)
class Table:
    columns: list[Extent]
    rows: list[Cells]
    headed: bool
    """Whether the first row names the columns."""


def _under(columns: list[Extent], span: Span) -> list[int]:
    slack = 0.2 * span.height  # a span has margins
    return [
        i
        for i, (left, right) in enumerate(columns)
        if span.left + slack < right and left < span.right - slack
    ]


def _widened(columns: list[Extent], row: list[Span]) -> list[Extent] | None:
    """The columns with a row in them, unless it runs across them or has two cells in one."""
    places = [_under(columns, span) for span in row]
    taken = [index for place in places for index in place]
    if not taken or max(map(len, places)) > 1 or len(set(taken)) < len(taken):
        return None
    widened = [extent for index, extent in enumerate(columns) if index not in taken]
    for span, place in zip(row, places, strict=True):
        left, right = columns[place[0]] if place else (span.left, span.right)
        widened.append((min(left, span.left), max(right, span.right)))
    return sorted(widened)


def _step(above: list[Span], below: list[Span]) -> float:
    return median(span.middle for span in below) - median(span.middle for span in above)


def _are_near(above: list[Span], below: list[Span]) -> bool:
    return _step(above, below) < _MAX_STEP * max(span.height for span in (*above, *below))


def _names_columns(row: list[Span]) -> bool:
    return len(row) > 1 and not any(is_value(span) or ":" in span.text for span in row[1:])


def _run(rows: list[list[Span]], start: int) -> tuple[int, list[Extent]]:
    """Where the rows end that keep to the columns of this one, and those columns."""
    columns = [(span.left, span.right) for span in rows[start]]
    end, kept, steps = start + 1, columns, list[float]()
    for index in range(start + 1, len(rows)):
        above, row = rows[index - 1 : index + 1]
        widened = _widened(columns, row)
        if not widened or not _are_near(above, row) or index - end > _MAX_LONE_ROWS or row[0].has_box:
            break
        if len(row) > 2 and _names_columns(row) and all(is_value(r[-1]) for r in rows[start:index][-2:]):
            break  # the heading of the next table
        if len(widened) > len(columns) and index - start > 2 and _under(widened, row[0]) != [0]:
            break
        columns, step = widened, _step(above, row)
        in_step = end == index and step < 1.15 * max(steps, default=0) and not has_bullet(row[0])
        if len(row) > 1 or in_step or (end == index and _carries_on(above[-1], row[0])):
            end, kept = index + 1, columns
        steps.append(step)
    return end, kept


def _carries_on(above: Span, below: Span) -> bool:
    return (starts_small(below) or is_unfinished(above)) and below.middle - above.middle < 1.5 * above.height


def _in_columns(columns: list[Extent], row: list[Span]) -> Cells:
    cells: Cells = [[] for _ in columns]
    for span in row:
        shared = [min(right, span.right) - max(left, span.left) for left, right in columns]
        cells[shared.index(max(shared))].append(span)
    return cells


def _is_more_of(row: Cells, line: Cells, set_close: bool) -> bool:
    """Whether a line holds the rest of a row's cells, which were too long for one."""
    pairs = [(cell, more[0]) for cell, more in zip(row, line, strict=True) if cell and more]
    if any(all(is_value(s) or PRICE.search(s.text) for s in (cell[-1], below)) for cell, below in pairs):
        return False
    small = [starts_small(below) and not starts_small(cell[0]) for cell, below in pairs]
    joining = [
        (len(cell[-1].words) > 1 and is_unfinished(cell[-1])) or (by_case and starts_with_joining_word(below))
        for (cell, below), by_case in zip(pairs, small, strict=True)
    ]
    # A rule can be too faint to see, or part only groups of rows, so a new name outweighs its absence.
    named = bool(row[0] and line[0]) and line[0][0].text[:1].isupper() and not line[0][0].text.isupper()
    named = named or (len(pairs) == len(row) and all(below.text.isupper() for _, below in pairs))
    return (set_close and not named) or any(joining) or (bool(pairs) and all(small))


def _with_wrapped_cells(columns: list[Extent], lines: list[list[Span]], ruled: Ruled) -> list[Cells]:
    steps = [_step(above, below) for above, below in pairwise(lines)]
    priced = any(PRICE.search(span.text) for line in lines for span in line[1:])  # a receipt wraps no cells
    rules = [
        not priced and ruled(joined(above), joined(below), columns[0][0], columns[-1][1])
        for above, below in pairwise(lines)
    ]
    # Rules or wider steps part the rows, unless there is only the one under a heading.
    by_rules = any(rules[1:]) and sum(rules) >= len(rules) / 4
    row_step = 0 if priced else sorted(steps[1:] or [0])[len(steps[1:]) * 3 // 4]
    rows = [_in_columns(columns, lines[0])]
    for line, step, rule in zip(lines[1:], steps, rules, strict=True):
        cells = _in_columns(columns, line)
        staggered = step < 0.7 * min(span.height for span in line) and not all(cells)
        tight = step < min(_TIGHT * row_step, 1.3 * line[0].height)
        if not rule and _is_more_of(rows[-1], cells, staggered or by_rules or tight):
            rows[-1] = [cell + more for cell, more in zip(rows[-1], cells, strict=True)]
        else:
            rows.append(cells)
    return rows


def _is_heading(first: Cells, body: list[Cells]) -> bool:
    """A row of names over values, or over answers that repeat. A wrong one would mislabel every value."""
    names = [cell[0] for cell in first[1:] if cell]
    cells = [cell[0] for row in body for cell in row[1:] if cell]
    if (
        len(names) < len(first) - 1
        or not cells
        or any(re.search(r":|\d[.,]\d\d", cell[0].text) for cell in first if cell)
    ):
        return False
    if not first[0] and len(body) > 1 and all(row[0] for row in body[-2:]):
        return True  # an empty corner
    if any(map(is_value, names)):
        return False
    if 2 * sum(map(is_value, cells)) >= len(cells):
        return len(first) > 2 or len(cells) > 2
    answers = {cell.text for cell in cells}
    return len(first) > 2 and len(answers) < len(cells) and not answers & {name.text for name in names}


def _table(columns: list[Extent], lines: list[list[Span]], ruled: Ruled) -> Table:
    rows = _with_wrapped_cells(columns, lines, ruled)
    if len(rows) > 2 and not rows[1][0] and rows[2][0] and _is_heading(rows[0], rows[2:]):
        rows[:2] = [[cell + more for cell, more in zip(*rows[:2], strict=True)]]  # "per", then "100 g"
    return Table(columns, rows, _is_heading(rows[0], rows[1:]))


def _opens_table(above: list[Span], row: list[Span], columns: list[Extent]) -> bool:
    """Whether a lone line over a table is a column's heading, or the start of its first cell."""
    place, step = _under(columns, above[0]), _step(above, row) / row[0].height
    if len(above) > 1 or len(place) != 1 or step > 1.8:
        return False
    return place != [0] or step < 0.7 or starts_small(row[0])


def tables_and_lines(section: list[list[Span]], ruled: Ruled) -> Iterator[Table | Span]:
    """A section from the top down: its tables, and its other lines. Each box's label is a line of its own."""
    rows, done, index = in_cells(section), 0, 0
    while index < len(rows):
        row = rows[index]
        if any(span.has_box for span in row):
            yield from (*map(joined, rows[done:index]), *row)
            done = index = index + 1
            continue
        end, columns = _run(rows, index) if len(row) > 1 else (index + 1, [])
        if sum(len(line) > 1 for line in rows[index:end]) < 2 and not stands_well_apart(row):
            index += 1
            continue
        if index > done and _opens_table(rows[index - 1], row, columns):
            index -= 1
        yield from map(joined, rows[done:index])
        yield _table(columns, rows[index:end], ruled)
        done = index = end
    yield from map(joined, rows[done:])
