"""Puts pieces of text in the order in which a person reads them, also when the camera is tilted."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from vision.recognition.vectors import Vectors

_SAME_LINE = 0.5  # of the smaller piece's height, between their middles
_COLUMN_GAP = 1.0  # in line heights; spaces between words are narrower
_MIN_COLUMN_LINES = 3
_MIN_COLUMN_WIDTH = 8.0  # in line heights; a narrower column is part of a table, such as its prices


class _Piece(NamedTuple):
    text: str
    left: float
    right: float
    middle: float
    height: float


def _lines(pieces: list[_Piece]) -> list[str]:
    rows: list[list[_Piece]] = []
    for piece in sorted(pieces, key=lambda piece: piece.middle):
        last = rows[-1][-1] if rows else None
        if last and piece.middle - last.middle < _SAME_LINE * min(piece.height, last.height):
            rows[-1].append(piece)
        else:
            rows.append([piece])
    return [" ".join(piece.text for piece in sorted(row, key=lambda piece: piece.left)) for row in rows]


def _is_prose(pieces: list[_Piece]) -> bool:
    widths = [(piece.right - piece.left) / piece.height for piece in pieces]
    return len(pieces) >= _MIN_COLUMN_LINES and bool(np.median(widths) >= _MIN_COLUMN_WIDTH)


def _columns(pieces: list[_Piece]) -> list[list[_Piece]]:
    """Split at each clear gutter that has prose on both sides."""
    pieces = sorted(pieces, key=lambda piece: piece.left)
    for count in range(1, len(pieces)):
        left, right = pieces[:count], pieces[count:]
        gap = right[0].left - max(piece.right for piece in left)
        if gap > _COLUMN_GAP * right[0].height and _is_prose(left) and _is_prose(right):
            return [left, *_columns(right)]
    return [pieces]


def in_reading_order(found: Sequence[tuple[str, Vectors]]) -> list[str]:
    """Join pieces into lines. Each comes with its corners `(4, 2)`, clockwise from the top left."""
    outlines = [corners[:, 0] + 1j * corners[:, 1] for _, corners in found]
    slope = np.angle(sum(outline[1] - outline[0] for outline in outlines))  # long lines count most
    pieces = []
    for (text, _), outline in zip(found, outlines, strict=True):
        level = outline * np.exp(-1j * slope)
        height = max(abs(outline[3] - outline[0]), 1)
        pieces.append(_Piece(text, level.real.min(), level.real.max(), level.imag.mean(), height))
    return [line for column in _columns(pieces) for line in _lines(column)]
