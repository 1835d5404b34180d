"""Draws tables, struck print and tick boxes."""

from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np
from PIL import ImageFont

from benchmarks.reading.drawing import INK, SANS, Colour, placed
from vision.frame import Image

PENS = (INK, (140, 40, 30), (40, 40, 200))
TICKS = ("tick", "cross", "filled")
_MARGIN_PX = 40


def _stroke(image: Image, points: Sequence[complex], colour: Colour, width_px: float) -> None:
    fine = np.array([(16 * point.real, 16 * point.imag) for point in points], np.int32)
    cv2.polylines(image, [fine], False, colour, max(1, round(width_px)), cv2.LINE_AA, shift=4)


def table(
    rows: Sequence[Sequence[str]],
    size_px: int = 24,
    font: Path = SANS,
    gap: float = 3.0,
    pitch: float = 1.7,
    rules: str = "",
    flush_right: bool = False,
) -> Image:
    """`gap` and `pitch` are in letter sizes, and `rules` is "", "rows" or "grid". A cell may have lines."""
    length = ImageFont.truetype(font, size_px).getlength
    columns = zip(*rows, strict=True)
    widths = [max(length(line) for cell in column for line in cell.split("\n")) for column in columns]
    lefts = _MARGIN_PX + np.cumsum([0, *(width + gap * size_px for width in widths)])
    heights = [pitch + 1.2 * max(cell.count("\n") for cell in row) for row in rows]
    tops = _MARGIN_PX + size_px * np.cumsum([0, *heights])
    pieces = []
    for row, top in zip(rows, tops, strict=False):
        for column, cell in enumerate(row):
            for index, line in enumerate(cell.split("\n")):
                x = lefts[column] + (widths[column] - length(line)) * bool(flush_right and column)
                pieces.append(
                    (line, round(x), round(top + size_px * (pitch / 2 + 0.35 + 1.2 * index)), size_px)
                )
    edges = [_MARGIN_PX - 12, *(lefts[1:-1] - gap * size_px / 2), lefts[-1] - gap * size_px + 12]
    image = placed(pieces, (round(edges[-1] + _MARGIN_PX), round(tops[-1] + _MARGIN_PX)), font)
    for y in tops if rules else ():
        _stroke(image, [complex(edges[0], y), complex(edges[-1], y)], (90, 90, 90), 1)
    for x in edges if rules == "grid" else ():
        _stroke(image, [complex(x, tops[0]), complex(x, tops[-1])], (90, 90, 90), 1)
    return image


def struck(
    title: str,
    parts: tuple[str, str, str],
    size_px: int = 40,
    font: Path = SANS,
    pen: Colour = INK,
    rises: Sequence[float] = (0.0,),
    level: float = 0.33,
) -> Image:
    """A line of three parts under a title, with a stroke for each of `rises` over the middle part.

    A rise, and the `level` above the baseline, are in letter sizes.
    """
    length, base = ImageFont.truetype(font, size_px).getlength, _MARGIN_PX + 3 * size_px
    pieces = [(title, _MARGIN_PX, _MARGIN_PX + size_px, size_px), ("".join(parts), _MARGIN_PX, base, size_px)]
    width = max(length(title), length("".join(parts)))
    image = placed(pieces, (round(width) + 2 * _MARGIN_PX, base + _MARGIN_PX), font)
    left, right = _MARGIN_PX + length(parts[0]) - 2, _MARGIN_PX + length(parts[0] + parts[1]) + 2
    for rise in rises:
        ends = [complex(x, base - size_px * (level + up * rise / 2)) for x, up in ((left, -1), (right, 1))]
        _stroke(image, ends, pen, size_px / 18)
    return image


def tick_boxes(
    title: str,
    choices: Sequence[tuple[str, str]],
    size_px: int = 30,
    font: Path = SANS,
    pen: Colour = INK,
    box: float = 0.85,
    in_a_row: bool = False,
    box_last: bool = False,
) -> Image:
    """Each choice is a label and what is in its box: one of `TICKS`, or "". `box` is in letter sizes."""
    length, side = ImageFont.truetype(font, size_px).getlength, box * size_px
    pieces, corners = [(title, _MARGIN_PX, _MARGIN_PX + size_px, size_px)], []
    x, base, gap = float(_MARGIN_PX), _MARGIN_PX + 3.0 * size_px, 0.5 * size_px
    for label, _ in choices:
        pieces.append((label, round(x + (side + gap) * (not box_last)), round(base), size_px))
        corners.append(complex(x + (length(label) + gap) * box_last, base - 0.36 * size_px - side / 2))
        x, base = (x + length(label) + side + 4 * gap, base) if in_a_row else (x, base + 1.8 * size_px)
    right = max(left + length(text) for text, left, _, _ in pieces) + side + gap
    image = placed(pieces, (round(right) + _MARGIN_PX, pieces[-1][2] + _MARGIN_PX), font)
    strokes: dict[str, list[tuple[complex, ...]]] = {
        "tick": [(0.15 + 0.5j, 0.42 + 0.85j, 1.1 - 0.15j)],
        "cross": [(0.1 + 0.1j, 0.9 + 0.9j), (0.9 + 0.1j, 0.1 + 0.9j)],
        "filled": [(1j * y, 1 + 1j * y) for y in np.linspace(0, 1, 30)],
    }
    for corner, (_, mark) in zip(corners, choices, strict=True):
        _stroke(image, [corner + side * point for point in (0, 1, 1 + 1j, 1j, 0)], INK, size_px / 22)
        for points in strokes.get(mark, ()):
            _stroke(image, [corner + side * point for point in points], pen, size_px / 13)
    return image


def from_aside(image: Image, shrink: float) -> Image:
    """In perspective: its right edge is shorter by the share `shrink`, or its left if that is below zero."""
    height, width = image.shape[:2]
    left, right = (height * max(share, 0) / 2 for share in (-shrink, shrink))
    corners = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
    seen = corners + np.array([(0, left), (0, right), (0, -right), (0, -left)], np.float32)
    warp = cv2.getPerspectiveTransform(corners, seen)
    return cv2.warpPerspective(image, warp, (width, height), borderMode=cv2.BORDER_REPLICATE)
