"""Looks into a table's empty cells, since the finder passes over a lone figure, tick or dash."""

from dataclasses import replace
from statistics import median

import cv2
import numpy as np

from vision.reading.layout.placing import Placer
from vision.reading.layout.spans import Extent, Span
from vision.reading.layout.tables import Table
from vision.reading.picture.regions import Region

_STEPS = 32  # samples to a line height
_MIN_CONTRAST = 45  # grey levels
_MIN_MARK_HEIGHT = 0.35  # line heights; a lower mark is a dash or a row of dots
_MIN_FILLED = 0.5  # the share of a column's cells; a receipt's ragged columns promise nothing


def _mark_in(placer: Placer, column: Extent, middle: float, height: float) -> Region | None:
    step, corner = height / _STEPS, complex(column[0] - 0.2 * height, middle - 0.6 * height)
    size = complex(column[1] - column[0] + 0.4 * height, 1.2 * height)
    grey = placer.level.patch(placer.sheet.scene.pixels, corner, size, step)
    relief = np.abs(grey - np.median(grey))
    _, labels, stats, _ = cv2.connectedComponentsWithStats((relief > _MIN_CONTRAST / 2).astype(np.uint8))
    rows, columns = relief.shape
    marks = [
        (x, x + w)
        for x, y, w, h, _ in stats[np.unique(labels[relief > _MIN_CONTRAST])].tolist()
        if h > _MIN_MARK_HEIGHT * _STEPS
        and 0 < x < columns - w
        and 0 < y < rows / 2 < y + h < rows  # no rule
    ]
    if not marks:
        return None
    left, right = (corner.real + step * x for x in (min(marks)[0], max(end for _, end in marks)))
    return placer.level.region(left - 0.25 * height, right + 0.25 * height, middle, height)


def with_missed_cells(placer: Placer, table: Table) -> Table:
    """A cell that holds a mark is never left empty: the mark is read, or said to be unreadable."""
    filled = [sum(bool(row[index]) for row in table.rows) for index in range(len(table.columns))]
    rows = []
    for row in table.rows:
        firsts: list[Span] = [cell[0] for cell in row if cell]
        middle, height = median(span.middle for span in firsts), median(span.height for span in firsts)
        cells = list(row)
        for index, column in enumerate(table.columns):
            crossed = any(s.left < column[1] and column[0] < s.right for cell in row for s in cell)
            expected = table.headed or filled[index] >= _MIN_FILLED * len(table.rows)
            if expected and not crossed and all(span.words for span in firsts):
                region = _mark_in(placer, column, middle, height)
                cells[index] = placer.read_lone_mark(region) if region else []
        rows.append(cells)
    return replace(table, rows=rows)
