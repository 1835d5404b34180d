"""Reads CSV and similar tables of time, x and y. Faults are `ValueError`s with a remedy."""

import csv
import re
from collections.abc import Sequence

import numpy as np

from app.trajectories import cells
from app.trajectories.hints import SECONDS_PER_UNIT, TableHints
from app.trajectories.layout import Layout, find_layout, split
from trackers.recursion import Array

# From 500 samples a second down to 2. The range is under 1,000 wide, so it fits one unit at most.
_USUAL_STEP_S = 0.002, 0.5
_RULE = re.compile(r"[-=+|:;,\"\s]*")  # an empty row, or a line drawn under a header

_LINE = re.compile(r"""(?m)^(?:(?<![^,;\t\n])"(?:[^"]|""){0,1000}"|[^\n])*""")

_Row = tuple[int, tuple[str, ...], list[str]]
"""The line number, the path's labels, and the cells of time, x and y."""


def _lines(text: str) -> list[tuple[int, str]]:
    """The numbered lines that hold something. A quoted cell that spans lines stays in one."""
    lines, number = [], 1
    for line in _LINE.findall(text):
        if not _RULE.fullmatch(line):
            lines.append((number, line.replace("\n", " ")))
        number += 1 + line.count("\n")
    return lines


def _rows(lines: Sequence[tuple[int, str]], layout: Layout) -> list[_Row]:
    rows = []
    width = len(layout.header) or len(split(lines[layout.first_row][1], layout.delimiter))
    for number, line in lines[layout.first_row :]:
        row = split(line, layout.delimiter)
        if line.lstrip().startswith("#") or tuple(row) == layout.header:
            continue
        if any(row[width:]):
            raise ValueError(
                f"line {number} has more cells than the first row. Mend it; with decimal commas, "
                "part the cells with semicolons."
            )
        row += [""] * (max(width, layout.t + 1, layout.x + 1, layout.y + 1) - len(row))
        wanted = [row[layout.t], *(cells.without_unit(row[axis])[0] for axis in (layout.x, layout.y))]
        if not any(map(cells.is_missing, wanted)):
            rows.append((number, tuple(row[column] for column in layout.labels), wanted))
    return rows


def _seconds_per_unit(times: Array, unit: str | None) -> float:
    if unit == "frame":
        raise ValueError("its times are frame numbers. Give the frame rate with --fps.")
    if unit:
        return SECONDS_PER_UNIT[unit]
    steps = np.diff(times)
    if not (steps > 0).any():
        raise ValueError("its times never rise. Sort the rows by time, or choose the column with --columns.")
    step = float(np.median(steps[steps > 0]))
    for seconds in SECONDS_PER_UNIT.values():
        if _USUAL_STEP_S[0] <= step * seconds <= _USUAL_STEP_S[1]:
            return seconds
    raise ValueError(f"its times rise by {step:g} a row, in no clear unit. Give --time-unit or --fps.")


def table_samples(text: str, hints: TableHints) -> list[Array]:
    """`(n, 3)` seconds, x and y for each labelled path. Rows with a missing value are left out."""
    lines = _lines(text)
    try:
        layout = find_layout([line for _, line in lines], hints.columns)
        rows = _rows(lines, layout)
    except csv.Error as error:
        raise ValueError(f"{error}. Save it again as CSV.") from None
    if not rows:
        return []
    decimal = hints.decimal or cells.decimal_mark(
        ((n, c) for n, _, row in rows for c in row), layout.delimiter
    )
    by_clock = cells.is_clock_time(rows[0][2][0])
    cell_unit = cells.without_unit(rows[0][2][0])[1]
    paths: dict[tuple[str, ...], list[tuple[float, float, float]]] = {}
    for number, labels, (t, x, y) in rows:
        try:
            value, unit = cells.without_unit(t)
            time = (
                cells.clock_seconds(t)
                if by_clock
                else cells.number(value if unit == cell_unit else t, decimal)
            )
            sample = time, cells.number(x, decimal), cells.number(y, decimal)
        except ValueError as error:
            raise ValueError(f"line {number}: {error}. Mend or delete that line.") from None
        paths.setdefault(labels, []).append(sample)
    samples = [np.array(path) for path in paths.values()]
    if len(samples) == len(rows):  # an "id" that differs on every row names no path
        samples = [np.vstack(samples)]
    times = np.concatenate([path[:, 0] for path in samples])
    unit = "s" if by_clock else cell_unit or layout.time_unit
    seconds = hints.seconds_per_unit or _seconds_per_unit(times, unit)
    return [path * (seconds, 1.0, 1.0) for path in samples]
