"""Finds where a table starts, what parts its cells, and which columns hold time, x and y."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from app.trajectories import cells

_DELIMITERS = "\t;|, "  # the comma comes late because it may be a decimal mark; a space is any run of blanks
_SAMPLED_ROWS = 1000
_TIME_WORDS = {"t", "time", "timestamp", "ts", "elapsed", "datetime"}
_PATH_WORDS = {"id", "track", "path", "trajectory", "stroke", "finger", "subject", "trial", "rep", "clip"}
_AXIS_COMPANIONS = {
    "tip",
    "fingertip",
    "pos",
    "position",
    "coord",
    "coordinate",
    "px",
    "pixel",
    "pixels",
    "mm",
}


@dataclass(frozen=True)
class Layout:
    """Columns are counted from 0."""

    first_row: int
    """The index, among the lines given, of the first one after the header."""
    delimiter: str
    t: int
    x: int
    y: int
    time_unit: str | None = None
    """A key of `SECONDS_PER_UNIT`, or `frame`, if the header says."""
    labels: tuple[int, ...] = ()
    """Columns that tell one path from another."""
    header: tuple[str, ...] = ()


def split(line: str, delimiter: str) -> list[str]:
    """The tidied cells of a line."""
    if delimiter == " ":
        row = line.split()
    elif '"' in line:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        row = line.split(delimiter)
    return [cells.tidy(cell) for cell in row]


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|[XY]\b)", " ", name).lower()))


def _time_unit(words: set[str]) -> str | None:
    return next((unit for word, unit in cells.TIME_UNITS.items() if word in words), None)


def _only(columns: list[int], header: Sequence[str]) -> int:
    if len(columns) > 1:
        names = " and ".join(repr(header[column]) for column in columns[:2])
        raise ValueError(f"the columns {names} could hold the same thing. Choose with --columns.")
    return columns[0]


def _from_header(index: int, delimiter: str, header: list[str]) -> Layout | None:
    words = [_words(name) for name in header]

    def axis(name: str) -> list[int]:
        plain = [i for i, own in enumerate(words) if own - _AXIS_COMPANIONS == {name}]
        return plain or [i for i, own in enumerate(words) if name in own]

    times = (
        [i for i, own in enumerate(words) if own & _TIME_WORDS]
        or [i for i, own in enumerate(words) if own and own <= cells.TIME_UNITS.keys()]
        or [i for i, own in enumerate(words) if "frame" in own]
    )
    xs, ys = axis("x"), axis("y")
    if not (times and xs and ys) or len({times[0], xs[0], ys[0]}) < 3:
        return None
    t, x, y = times[0], _only(xs, header), _only(ys, header)
    unit = _time_unit(words[t])
    if unit is None and not words[t] & _TIME_WORDS:
        unit = "frame"
    labels = tuple(i for i, own in enumerate(words) if own and own <= _PATH_WORDS)
    return Layout(index + 1, delimiter, t, x, y, unit, labels, tuple(header))


def _holds_values(row: list[str]) -> bool:
    return len(row) >= 2 and any(map(cells.is_value, row))


def _with_header(lines: Sequence[str], index: int, delimiter: str) -> Layout | None:
    """The layout if this line is a header, perhaps with a row of units under it."""
    header, *below = (split(line.lstrip("#"), delimiter) for line in lines[index : index + 3])
    if below and _holds_values(below[0]):
        return _from_header(index, delimiter, header)
    # A title such as "Time, x, y" has the words too, but the real header follows it.
    if len(below) < 2 or not _holds_values(below[1]) or _from_header(index, delimiter, below[0]):
        return None
    layout = _from_header(index + 1, delimiter, header)
    if layout is None or layout.t >= len(below[0]):
        return layout
    return replace(layout, time_unit=_time_unit(_words(below[0][layout.t])) or layout.time_unit)


def _mostly_rises(rows: Sequence[list[str]], column: int) -> bool:
    texts = [cells.without_unit(row[column])[0] for row in rows if len(row) > column]
    if any(map(cells.is_clock_time, texts)):
        return True
    decimal = "," if any("," in text for text in texts) else "."
    values = [cells.number(text, decimal) for text in texts if cells.is_value(text)]
    falls = sum(after < before for before, after in pairwise(values))
    return len(set(values)) > 1 and falls <= len(values) / 20  # a fall may be the start of another path


def _counts(rows: Sequence[list[str]]) -> bool:
    """Whether the first column numbers the rows, in which case it is not x."""
    return all(row[0].isdecimal() for row in rows) and int(rows[-1][0]) - int(rows[0][0]) == len(rows) - 1


def _from_values(lines: Sequence[str], index: int, delimiter: str) -> Layout:
    """With no header, the column that keeps rising is the time: `t x y`, `x y t` or `x y z t`."""
    rows = [split(line, delimiter) for line in lines[index : index + _SAMPLED_ROWS]]
    width = max(column for row in rows for column, cell in enumerate(row) if cell) + 1
    if width == 3 and _mostly_rises(rows, 0):
        return Layout(index, delimiter, t=0, x=1, y=2)
    if (width == 3 or (width == 4 and not _counts(rows))) and _mostly_rises(rows, width - 1):
        return Layout(index, delimiter, t=width - 1, x=0, y=1)
    raise ValueError("it is not clear which columns hold time, x and y. Add a header, or give --columns.")


def _first_values(lines: Sequence[str]) -> tuple[int, str]:
    """The index and delimiter of the first row of values."""
    for index, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            row = split(line, delimiter)
            if line.startswith("#") or sum(map(cells.is_value, row)) < 3:
                continue
            # Rows just above with a spoilt cell are data too: they must be reported, not skipped as a title.
            while index and len(above := split(lines[index - 1], delimiter)) == len(row):
                if not _holds_values(above):
                    break
                index -= 1
            return index, delimiter
    raise ValueError("it holds no rows of time, x and y. Give a table, or the output of `encircle track`.")


def find_layout(lines: Sequence[str], columns: tuple[str, ...] | None) -> Layout:
    """The layout of a table that may have a title above it, and may have no header."""
    top = lines[:_SAMPLED_ROWS]
    if columns:
        labels = tuple(i for i, name in enumerate(columns) if name == "id")
        t, x, y = map(columns.index, "txy")
        return Layout(*_first_values(top), t, x, y, labels=labels)
    for index, line in enumerate(top):
        if "x" not in line.lower():
            continue
        for delimiter in _DELIMITERS:
            if delimiter in line and (layout := _with_header(lines, index, delimiter)):
                return layout
    return _from_values(lines, *_first_values(top))
