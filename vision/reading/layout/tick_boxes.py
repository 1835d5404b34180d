"""Finds the tick boxes in a row of print, and what is in them."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.layout.levelling import Level
from vision.reading.layout.spans import Span

_LETTER_PX = 24  # the height of a capital on the patch that is searched
_SIDES = (0.75, 2.0)  # of a box, in capitals' heights; a smaller square is a bullet
_MIN_CONTRAST = 25  # grey levels
_MIN_SOLID, _MIN_CORNER = (
    0.92,
    0.58,
)  # shares of a square and its corners that its outline holds, unlike a D's
_MAX_OVERHANG = 1.3  # the area of a box with its tick, over the box's
_CLEARANCE = 0.25  # of its side; letters stand closer to their neighbours
_EMPTY, _TICKED = 0.03, 0.1  # shares of the inside that are inked


class Content(Enum):
    EMPTY = auto()
    TICK = auto()
    FILLED = auto()
    """With ink, or with a shape that could as well be a picture."""
    UNCLEAR = auto()


class TickBox(NamedTuple):
    """On the level page. It reaches as far as its tick does."""

    left: float
    right: float
    middle: float
    side: float
    content: Content


def _darkness(patch: Image) -> Image:
    """How far each pixel stands out from its ground, whether the print is dark or light."""
    sample = patch[::3, ::6].astype(np.int32)
    relief = sample - np.sort(sample, axis=0)[len(sample) // 2]
    kind = cv2.MORPH_BLACKHAT if (relief * np.abs(relief)).sum() < 0 else cv2.MORPH_TOPHAT
    return cv2.morphologyEx(patch, kind, np.ones((2 * _LETTER_PX + 1,) * 2, np.uint8))


def _frame(mark: Image) -> tuple[slice, slice] | None:
    """The rows and columns of a mark's long sides, if they make a square. A tick may stand out of it."""
    thick = cv2.dilate(mark, np.ones((3, 3), np.uint8))
    for share in (0.85, 0.7):  # a tick can make one side the longest by far
        rows, columns = (np.flatnonzero(sums >= share * sums.max()) for sums in (thick.sum(1), thick.sum(0)))
        height, width = np.ptp(rows) - 1, np.ptp(columns) - 1
        if _SIDES[0] <= height / _LETTER_PX <= _SIDES[1] and 0.75 < width / height < 1.4:
            return np.s_[rows[0] + 1 : rows[-1], columns[0] + 1 : columns[-1]]
    return None


def _reach(solid: Image, columns: slice) -> slice:
    """The rows that a shape fills in the middle of these columns."""
    third = (columns.stop - columns.start) // 3
    rows = np.flatnonzero(solid[:, columns.start + third : columns.stop - third].mean(axis=1) > 0.5)
    return slice(rows[0], rows[-1] + 1) if len(rows) else slice(0, len(solid))


def _square(dark: Image, mark: Image) -> tuple[slice, slice] | None:
    """Its frame, if its outline has straight sides and sharp corners."""
    if not (frame := _frame(mark)):
        return None
    rim = round(0.2 * len(dark[frame]))
    faintest = min(np.median(np.rot90(dark[frame], turn)[:rim].max(axis=0)) for turn in range(4))
    mark = mark & (dark > 0.55 * faintest)  # any lower, and blur would square a letter off
    if not mark.any() or not (frame := _frame(mark)):
        return None
    outlines, _ = cv2.findContours(mark, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    solid = cv2.drawContours(np.zeros_like(mark), outlines, -1, (1,), cv2.FILLED)
    frame = _reach(solid, frame[1]), _reach(solid.T, frame[0])  # a round letter reaches past its long sides
    inside = solid[frame]
    sharp = min(np.rot90(inside, turn)[:rim, :rim].mean() for turn in range(4)) >= _MIN_CORNER
    return (
        frame
        if sharp and inside.mean() >= _MIN_SOLID and solid.sum() <= _MAX_OVERHANG * inside.size
        else None
    )


def _is_barred(inside: Image) -> bool:
    """Whether a level or upright bar parts it, as in a B or a window. A tick and a cross slant."""
    third = len(inside) // 3
    bars = inside[third:-third].all(axis=1).any() or inside[:, third:-third].all(axis=0).any()
    return bool(bars and inside[2:-2, 2:-2].mean() < 0.85 and not inside.diagonal()[2:-2].all())


def _is_tick_or_cross(inside: Image) -> bool:
    ninths = cv2.resize(inside.astype(np.float32), (3, 3), interpolation=cv2.INTER_AREA)
    tick = ninths[0, 0] < _TICKED < min(ninths[0, 2], ninths[1:, 1].max()) and ninths[2, 2] < _TICKED
    cross = min(ninths[::2, ::2].min(), ninths[1, 1]) > 1.3 * ninths.ravel()[1::2].max()
    return bool(tick or cross)


def _content(square: Image) -> Content:
    rim, thin_rim = round(0.24 * len(square)), round(0.15 * len(square))
    share = square[rim:-rim, rim:-rim].mean()
    if share <= _TICKED:
        return Content.EMPTY if share < _EMPTY else Content.UNCLEAR
    return (
        Content.TICK if _is_tick_or_cross(square[thin_rim:-thin_rim, thin_rim:-thin_rim]) else Content.FILLED
    )


def boxes_in_row(
    level: Level, pixels: Image, row: Span, letter_height: float, taken: list[tuple[float, float]]
) -> Iterator[TickBox]:
    """Squares that stand clear, anywhere between the ends of `row` but in the stretches `taken`."""
    step = letter_height / _LETTER_PX
    corner = complex(row.left, row.middle - 1.7 * letter_height)
    dark = _darkness(level.patch(pixels, corner, complex(row.width, 3.4 * letter_height), step))
    ink = dark > max(_MIN_CONTRAST, 0.22 * dark[::3, ::3].max())  # a box's lines are thinner than print's
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    for label, (x, y, w, h, _) in enumerate(stats.tolist()):
        fits = _SIDES[0] * _LETTER_PX <= min(w, h) and w < 1.5 * _SIDES[1] * _LETTER_PX
        if not (
            label and fits and _LETTER_PX < x < ink.shape[1] - w - _LETTER_PX and y < len(ink) / 2 < y + h
        ):
            continue
        centre, margin = (
            row.left + step * (x + w / 2),
            0.15 * letter_height,
        )  # a word's ends are roughly known
        if any(left - margin < centre < right + margin for left, right in taken):
            continue
        window = np.s_[:, x - _LETTER_PX : x + w + _LETTER_PX]
        others = ink[window] & (labels[window] != label)
        if not (square := _square(dark[window], (labels[window] == label).astype(np.uint8))):
            continue
        rows, columns = square
        side, middle = rows.stop - rows.start, (rows.start + rows.stop) / 2
        clear = round(_CLEARANCE * side)
        crowded = others[rows, columns.start - clear : columns.stop + clear].any(axis=0)
        if _is_barred(ink[window][square]):
            continue
        if abs(middle - len(ink) / 2) < 0.55 * _LETTER_PX and not (crowded[:clear] | crowded[-clear:]).any():
            start, content = corner + step * complex(x, middle), _content(ink[window][square])
            yield TickBox(start.real, start.real + step * w, start.imag, step * side, content)
