"""Puts regions in the order in which a person reads them: by heading, column and row, at any tilt."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from vision.reading.picture.regions import Region, enclosing

_SAME_ROW = 0.5  # of the smaller piece's height, between their middles
_COLUMN_GAP = 0.3  # in line heights, between boxes that have margins of their own
_MIN_COLUMN_LINES = 2
_MIN_COLUMN_WIDTH = 5.5  # in line heights; a narrower column is part of a table, such as its prices
_JOINING_GAP = 0.15  # in line heights: nearer pieces are one word or number


class Row(NamedTuple):
    regions: list[Region]
    ends_paragraph: bool
    """What follows is set apart, or in another size."""
    spare_px: float
    """The room that is left at its end."""


class _Piece(NamedTuple):
    region: Region
    left: float
    right: float
    middle: float
    height: float


def _pieces(regions: Sequence[Region]) -> list[_Piece]:
    along = sum(region.along * region.length_px**2 for region in regions)  # long lines count most
    level = replace(regions[0], centre=0, along=along / abs(along) if along else 1)
    pieces = []
    for region in regions:
        centre, half = level.local(region.centre), region.length_px / 2
        pieces.append(
            _Piece(region, centre.real - half, centre.real + half, centre.imag, region.line_height_px)
        )
    return pieces


def _side_by_side(a: _Piece, b: _Piece) -> bool:
    small, large = sorted((a, b), key=lambda piece: piece.height)
    shared = min(a.right, b.right) - max(a.left, b.left)
    if shared > max(0.5 * min(a.right - a.left, b.right - b.left), 0.45 * large.height):
        return False
    beside_figures = large.right - large.left < 4 * large.height and shared > -0.3 * large.height
    reach = large.height / 2 - 0.15 * small.height if beside_figures else 0  # a sign, cents or a unit
    return abs(a.middle - b.middle) < max(_SAME_ROW * small.height, reach)


def _rows(pieces: list[_Piece]) -> list[list[_Piece]]:
    rows: list[list[_Piece]] = []
    for piece in sorted(pieces, key=lambda piece: -piece.height):
        near = [
            (min(row, key=lambda p: max(p.left - piece.right, piece.left - p.right)), row) for row in rows
        ]
        fitting = [(abs(p.middle - piece.middle), row) for p, row in near if _side_by_side(p, piece)]
        if fitting:
            min(fitting, key=lambda pair: pair[0])[1].append(piece)
        else:
            rows.append([piece])
    rows.sort(key=lambda row: row[0].middle)
    return [sorted(row, key=lambda piece: (piece.left, piece.middle)) for row in rows]


def _is_prose(pieces: list[_Piece]) -> bool:
    widths = [(piece.right - piece.left) / piece.height for piece in pieces]
    return len(pieces) >= _MIN_COLUMN_LINES and bool(np.median(widths) >= _MIN_COLUMN_WIDTH)


def _split_at_gutter(pieces: list[_Piece]) -> tuple[list[_Piece], list[_Piece]] | None:
    pieces, edge = sorted(pieces, key=lambda piece: piece.left), -np.inf
    for count in range(1, len(pieces)):
        edge = max(edge, pieces[count - 1].right)
        if pieces[count].left - edge > _COLUMN_GAP * pieces[count].height:
            left, right = pieces[:count], pieces[count:]
            widths = [max(p.right for p in side) - min(p.left for p in side) for side in (left, right)]
            # The names and values of a form are further apart than columns are, and ragged.
            near = pieces[count].left - edge < 0.6 * min(widths) or min(len(left), len(right)) > 3
            if near and _is_prose(left) and _is_prose(right):
                return left, right
    return None


def _blocks(pieces: list[_Piece]) -> list[list[list[_Piece]]]:
    """The rows of each block. The tallest run of rows with a clear gutter is read column by column."""
    rows = _rows(pieces)
    runs = (
        (start, start + count) for count in range(len(rows), 1, -1) for start in range(len(rows) - count + 1)
    )
    divided = np.cumsum([0, *(len(row) > 1 for row in rows)])
    for start, end in runs if sum(len(row) > 1 and _is_prose(row) for row in rows) else ():
        if divided[end] == divided[start]:
            continue
        if columns := _split_at_gutter([piece for row in rows[start:end] for piece in row]):
            above, below = ([piece for row in part for piece in row] for part in (rows[:start], rows[end:]))
            return [block for part in (above, *columns, below) if part for block in _blocks(part)]
    return [rows]


def _joined(row: list[_Piece]) -> list[Region]:
    """Pieces of one size that touch are read as one, or a number could lose its point between them."""
    regions = [row[0].region]
    for before, piece in pairwise(row):
        low, high = sorted((before.height, piece.height))
        touching = piece.left - before.right < _JOINING_GAP * low and low > 0.72 * high
        longer = max(regions[-1], piece.region, key=lambda region: region.length_px)
        both = enclosing([regions[-1], piece.region], longer)
        shared = before.right - piece.left > 0.75 * low and low > 0.55 * high  # both would read one letter
        if (touching or shared) and both.height_px < 1.25 * high:
            regions[-1] = both
        else:
            regions.append(piece.region)
    return regions


def in_reading_order(regions: Sequence[Region]) -> list[Row]:
    """Sort regions that all face one way into rows."""
    ordered = []
    for rows in _blocks(_pieces(regions)) if regions else ():
        edge = max(row[-1].right for row in rows)
        heights = [max(piece.height for piece in row) for row in rows]
        steps = np.diff([np.mean([piece.middle for piece in row]) for row in rows])
        for index, row in enumerate(rows):
            apart = index == len(steps)
            if not apart:
                low, high = sorted(heights[index : index + 2])
                usual = min(np.median(steps), 1.7 * high)
                apart = steps[index] > max(1.4 * usual, 1.2 * high) or low < 0.65 * high
            ordered.append(Row(_joined(row), bool(apart), edge - row[-1].right))
    return ordered
