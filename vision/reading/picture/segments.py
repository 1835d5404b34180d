"""Finds a row of seven-segment figures in a region, and reads them from their segments alone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.picture.ink import levels
from vision.reading.picture.regions import Region

_SEARCH_HEIGHT_PX = 128
_FIGURE_PX, _MARGIN_PX = 64, 16  # a figure's height once the row is level, and the room above and below
# Segments are lettered clockwise from the top, and g is the middle one. Makers differ over 6, 7 and 9.
_FIGURES = {
    "abcdef": "0", "abdeg": "2", "abcdg": "3", "bcfg": "4", "acdfg": "5", "acdefg": "6", "cdefg": "6",
    "abc": "7", "abcf": "7", "abcdefg": "8", "abcdfg": "9", "abcfg": "9",
}  # fmt: skip
_ZONES = {  # left, right, top and bottom, as shares of a figure's box
    "a": (0.4, 0.6, 0.0, 0.2), "b": (0.65, 1.0, 0.22, 0.34), "c": (0.65, 1.0, 0.66, 0.78),
    "d": (0.4, 0.6, 0.8, 1.0), "e": (0.0, 0.35, 0.66, 0.78), "f": (0.0, 0.35, 0.22, 0.34),
    "g": (0.4, 0.6, 0.38, 0.62),
}  # fmt: skip
_HOLES = (0.42, 0.58, 0.24, 0.3), (0.42, 0.58, 0.7, 0.76)
_LIT = 0.42  # of the contrast of a figure's strongest segments
_WIDTH_OF_ONE, _MAX_WIDTH = 0.26, 0.85  # of a figure's height
_PITCH_RANGE = (0.75, 1.4)  # of the usual pitch; some displays leave more room for a point


class _Cell(NamedTuple):
    """The columns of one figure."""

    left: int
    right: int
    figure: str


@dataclass(frozen=True)
class SegmentRow:
    region: Region
    """Just round the figures, without the display's frame and its small symbols."""
    figures: str
    points: tuple[float, ...]
    """After each figure but the last, how much a point shows, as a share of the segments' contrast."""
    apart: float
    """How far the likeliest point stands clear of both neighbours, which the tail of a printed 3 does not."""
    negative: bool


def _strokes(strip: Image, figure_px: float, light: bool) -> Image:
    """How much thin strokes stand out from their ground, in proportion to it, so shadows do not count."""
    grey = cv2.GaussianBlur(cv2.cvtColor(strip, cv2.COLOR_BGR2GRAY), (0, 0), figure_px / 80)
    kernel = np.ones((round(0.3 * figure_px) | 1,) * 2, np.uint8)
    ground = cv2.morphologyEx(grey, cv2.MORPH_OPEN if light else cv2.MORPH_CLOSE, kernel)
    return cv2.absdiff(grey, ground) if light else cv2.divide(ground - grey, cv2.max(ground, 24), scale=255)


def _boxes(marked: Image, join_px: tuple[int, int]) -> Image:
    """Rows of x, y, width and height, for marks whose segments are joined over gaps this high and wide."""
    mask = cv2.morphologyEx(marked.astype(np.uint8), cv2.MORPH_CLOSE, np.ones(join_px, np.uint8))
    return cv2.connectedComponentsWithStats(mask)[2][1:, :4]


def _rows_of_marks(strokes: Image) -> Iterator[tuple[complex, complex, float]]:
    """Where marks of one height stand in a row: a point on its middle, its direction, and that height."""
    height, width = strokes.shape
    (full,) = levels(strokes[height // 3 : -height // 3, width // 6 : -width // 6], 96)
    x, y, w, h = _boxes(strokes > 0.5 * full, (9, 3)).T
    tall = (h > 0.22 * height) & (w < 3 * h) & (y > 0) & (y + h < height)
    middles, widths, heights = (x + w / 2 + 1j * (y + h / 2))[tall], w[tall], h[tall]
    if not tall.any():
        return
    offsets = middles - middles[:, None]
    alike = (np.abs(np.log(heights / heights[:, None])) < 0.25) & (
        np.abs(offsets.imag) < 0.15 * heights + 0.08 * np.abs(offsets.real)
    )
    for row in sorted(np.unique(alike, axis=0), key=lambda row: -widths[row].sum())[:2]:
        own, weights, size = middles[row], widths[row], float(np.percentile(heights[row], 70))
        slope = np.polyfit(own.real, own.imag, 1, w=weights)[0] if np.ptp(own.real) > size else 0.0
        yield complex(np.average(own, weights=weights)), complex(np.exp(1j * np.arctan(slope))), size


def _upright(strokes: Image) -> Image:
    """Sheared so that leaning figures stand straight, with clear columns between them."""

    def sheared(lean: float) -> Image:
        shear = np.array([[1, lean, -lean * len(strokes) / 2], [0, 1, 0]])
        return cv2.warpAffine(strokes, shear, strokes.shape[::-1])

    return max(
        map(sheared, np.arange(-0.2, 0.4, 0.03)),
        key=lambda image: (np.diff(image[_MARGIN_PX:-_MARGIN_PX].mean(axis=0)) ** 2).sum(),
    )


def _runs(marked: Image, join_px: int) -> list[list[int]]:
    """The start and end of each run of true values, with those that nearly touch joined."""
    edges = np.flatnonzero(np.diff(np.pad(marked, 1))).tolist()
    runs: list[list[int]] = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if runs and start - runs[-1][1] <= join_px:
            runs[-1][1] = end
        else:
            runs.append([start, end])
    return runs


def _figure(box: Image) -> str:
    """The figure whose segments fill a box, or nothing."""
    height, width = box.shape
    if width > _MAX_WIDTH * height:
        return ""
    lit = _LIT * np.percentile(box.max(axis=1), 70)
    if width < _WIDTH_OF_ONE * height:
        return "1" * bool((box.max(axis=1) > lit).mean() > 0.65)

    def level(left: float, right: float, top: float, bottom: float) -> float:
        zone = box[round(top * height) : round(bottom * height), round(left * width) : round(right * width)]
        return float(zone.max(axis=int(left == 0 or right == 1), initial=0).mean())

    on = "".join(name for name, zone in _ZONES.items() if level(*zone) > lit)
    if any(level(*zone) > 1.8 * lit for zone in _HOLES):
        return ""
    return _FIGURES.get(on, "")


def _cells(strokes: Image, full: float) -> list[_Cell]:
    """The longest run of figures at one pitch. They are parted above the foot, where points join them."""
    band = strokes[_MARGIN_PX:-_MARGIN_PX]
    runs: list[list[_Cell]] = [[]]
    for left, right in _runs(band[: round(0.74 * _FIGURE_PX)].max(axis=0) > 0.5 * full, 1):
        rows = strokes[:, left:right].max(axis=1) > _LIT * full
        if rows[_MARGIN_PX:-_MARGIN_PX].mean() < 0.2:  # a speck
            continue
        goes_on = rows[_MARGIN_PX // 3 : _MARGIN_PX].all() or rows[-_MARGIN_PX : -_MARGIN_PX // 3].all()
        frame = goes_on and right - left < _WIDTH_OF_ONE * _FIGURE_PX
        # Seen from the side, figures differ in height and level.
        top, bottom = max(_runs(rows, 6), key=lambda run: run[1] - run[0])
        own = strokes[top:bottom] if 0.8 < (bottom - top) / _FIGURE_PX < 1.12 else band
        if figure := not frame and _figure(own[:, left:right]):
            runs[-1].append(_Cell(left, right, figure))
        else:
            runs.append([])
    cells = max(runs, key=len)
    pitches = np.diff([cell.right for cell in cells])
    regular = [_PITCH_RANGE[0] < pitch / np.median(pitches) < _PITCH_RANGE[1] for pitch in pitches]
    start, end = max(_runs(np.array(regular, bool), 0), key=lambda run: run[1] - run[0], default=(0, -1))
    return cells[start : end + 1]


def _point(strokes: Image, left: int, right: int) -> float:
    """How much more ink there is at the foot of a gap than higher up in it."""
    gap = strokes[_MARGIN_PX:, left : min(right, left + _FIGURE_PX // 3)]
    if not gap.size:
        return 0.0
    gap = cv2.blur(gap, (1, 5)).astype(float)
    foot, higher = gap[round(0.84 * _FIGURE_PX) : round(1.1 * _FIGURE_PX)], gap[: round(0.7 * _FIGURE_PX)]
    lead = foot.max(axis=0) - np.percentile(higher, 90, axis=0)
    edge = min(2, (len(lead) - 1) // 2)  # the figures' own blur reaches this far
    return float(np.sort(lead[edge : len(lead) - edge])[-3:].mean())


def _clearance(strokes: Image, left: int, right: int) -> float:
    """How far the ink at the foot of a gap falls on both sides of some peak."""
    rows = slice(_MARGIN_PX + round(0.75 * _FIGURE_PX), _MARGIN_PX + round(1.1 * _FIGURE_PX))
    foot = strokes[rows, max(left - 2, 0) : right + 2].max(axis=0).astype(float)
    dips = np.maximum(np.minimum.accumulate(foot), np.minimum.accumulate(foot[::-1])[::-1])
    return float((foot - dips).max())


def _small_figure(strokes: Image, left: int, full: float) -> _Cell | None:
    """A figure of about half the height that stands on the baseline after a point, as a meter's tenths do."""
    window = strokes[_MARGIN_PX:, left : left + _FIGURE_PX]
    for x, y, w, h in sorted(_boxes(window > 0.4 * full, (4, 1)).tolist()):
        if 0.35 < h / _FIGURE_PX < 0.75 and abs((y + h) / _FIGURE_PX - 1) < 0.15:
            figure = _figure(window[y : y + h, x : x + w])
            return _Cell(left + x, left + x + w, figure) if figure else None
    return None


def _row(pixels: Image, band: Region, light: bool) -> SegmentRow | None:
    """`band` is as high as the figures, and longer than their row."""
    shown = band.grown(0, _MARGIN_PX / _FIGURE_PX)
    strip = shown.strip(pixels, height_px=_FIGURE_PX + 2 * _MARGIN_PX)
    strokes = _upright(_strokes(strip, _FIGURE_PX, light))
    width = strokes.shape[1]
    full = max(levels(strokes[_MARGIN_PX:-_MARGIN_PX, width // 6 : -width // 6], 95)[0], 1)
    if not (cells := _cells(strokes, full)):
        return None
    end = cells[-1].right
    last_point = _point(strokes, end, end + _FIGURE_PX // 4) / full
    points = [_point(strokes, before.right, after.left) / full for before, after in pairwise(cells)]
    if last_point > _LIT > max(points):
        if small := _small_figure(strokes, end, full):
            cells, points, end = [*cells, small], [*points, last_point], small.right
        elif (strokes[_MARGIN_PX : len(strokes) // 2, end + 4 : end + _FIGURE_PX] > full / 2).any():
            return None  # the figures after the point were not made out
    pitch = round((cells[-1].right - cells[0].right) / len(points))
    start = max(cells[0].right - 2 * pitch, 0)
    before = strokes[_MARGIN_PX:-_MARGIN_PX, start : max(cells[0].left - 2, start)] > 0.5 * full
    middle = before[round(0.38 * _FIGURE_PX) : round(0.62 * _FIGURE_PX)]
    bar = np.flatnonzero(middle.any(axis=0) & (middle.sum(axis=0) == before.sum(axis=0)))
    negative = len(bar) > 0.2 * _FIGURE_PX
    start = start + bar[0] if negative else cells[0].left
    region = band.part(start / width, end / width).grown(0.22, 0.16)
    gap = int(np.argmax(points))
    apart = _clearance(strokes, cells[gap].right, cells[gap + 1].left) / full
    return SegmentRow(region, "".join(cell.figure for cell in cells), tuple(points), apart, negative)


def segment_rows(pixels: Image, region: Region) -> Iterator[SegmentRow]:
    """The ways in which a region can be read as two or more such figures, the likeliest first."""
    around = replace(region, spine=(), spine_height_px=0, outline=()).grown(0.35, 0.12)
    strip = around.strip(pixels, height_px=_SEARCH_HEIGHT_PX)
    low, usual, high = levels(cv2.cvtColor(strip[40:-40, 24:-24], cv2.COLOR_BGR2GRAY), 8, 50, 92)
    unit, first = around.height_px / _SEARCH_HEIGHT_PX, high - usual > usual - low
    for light in (first, not first):
        for middle, turn, size in _rows_of_marks(_strokes(strip, _SEARCH_HEIGHT_PX / 2, light)):
            offset = middle - complex(*strip.shape[1::-1]) / 2
            offset -= turn * offset.real  # back along the row to the region's middle
            centre = around.centre + unit * (offset.real * around.along + offset.imag * around.down)
            along = turn.real * around.along + turn.imag * around.down
            band = replace(around, centre=centre, along=along, height_px=unit * size)
            if row := _row(pixels, band, light):
                yield row
