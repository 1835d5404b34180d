"""Undoes a page's turn and perspective, so that its rows are level and its columns upright."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.picture.regions import SHORT, Region, as_pairs

_MAX_SLOPE, _MAX_TAPER = 0.16, 0.3  # the taper is how much larger the print is at an edge than in the middle
_SLOPES, _TAPERS = np.linspace(-_MAX_SLOPE, _MAX_SLOPE, 41), np.linspace(-_MAX_TAPER, _MAX_TAPER, 25)
_IN_LINE = 0.2  # line heights: how far apart the middles of a row, or the edges of a column, usually are
_TILT_ERROR, _SHORT_TILT_ERROR = 0.015, 0.15  # radians, in a region's tilt; the second is over its elongation
# In pairs brought into line, so that a few scattered words do not bend the page.
_ROW_COST, _COLUMN_COST = 1.5, 5.0
_MIN_HALF_WIDTH = 6.0  # line heights; keeps the vanishing point well clear of a small page
_MAX_PAIRS, _COLUMN_REACH = 600, 8.0  # the reach is in line heights


def _levelled(point: Any, slope: float, taper_per_px: float) -> Any:
    """The homography that makes a fan of lines level."""
    return (point - 1j * slope * point.real) / (1 + taper_per_px * point.real)


def _fanned(point: Any, slope: float, taper_per_px: float) -> Any:
    return (point + 1j * slope * point.real) / (1 - taper_per_px * point.real)


def _swapped(point: Any) -> Any:
    return point.imag + 1j * point.real


@dataclass(frozen=True)
class Level:
    """A map between the picture and the level page. Points are complex."""

    frame: Region
    """Its centre and its direction are the page's."""
    row_slope: float = 0.0
    row_taper_per_px: float = 0.0
    column_slope: float = 0.0
    column_taper_per_px: float = 0.0

    def on_page(self, point: Any) -> Any:
        level = _levelled(self.frame.local(point), self.row_slope, self.row_taper_per_px)
        return _swapped(_levelled(_swapped(level), self.column_slope, self.column_taper_per_px))

    def in_picture(self, point: Any) -> Any:
        level = _swapped(_fanned(_swapped(point), self.column_slope, self.column_taper_per_px))
        seen = _fanned(level, self.row_slope, self.row_taper_per_px)
        return self.frame.centre + seen.real * self.frame.along + seen.imag * self.frame.down

    def scale_at(self, point: complex) -> float:
        """The picture's pixels to one of the page's, downwards."""
        return float(1 / (self.on_page(point + self.frame.down) - self.on_page(point)).imag)

    def region(self, left: float, right: float, middle: float, height: float) -> Region:
        """Where a box on the page lies in the picture."""
        start, end = (self.in_picture(complex(x, middle)) for x in (left, right))
        centre, length_px = (start + end) / 2, abs(end - start)
        height_px = height * self.scale_at(centre)
        return Region(centre, (end - start) / length_px, length_px, height_px, mirrored=self.frame.mirrored)

    def patch(self, pixels: Image, corner: complex, size: complex, step: float) -> Image:
        """The grey pixels of a box on the page, each `step` wide."""
        width, height = (max(round(side / step), 1) for side in (size.real, size.imag))
        corners = np.array([0, width, complex(width, height), height * 1j])
        warp = cv2.getPerspectiveTransform(
            as_pairs(corners), as_pairs(self.in_picture(corner + step * corners))
        )
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        patch = cv2.warpPerspective(
            pixels, warp, (width, height), flags=flags, borderMode=cv2.BORDER_REPLICATE
        )
        return cv2.cvtColor(patch, cv2.COLOR_BGR2GRAY)


def _best_fan(points: Any, heights: Any, paired: Any, cost: float, misfit: Any = 0) -> tuple[float, float]:
    """The slope and the taper of the fan of nearly level lines on which most of the paired points lie."""
    first, second = np.nonzero(np.triu(paired))
    if len(first) < 2:
        return 0.0, 0.0
    every = len(first) // _MAX_PAIRS + 1
    first, second, tapers = first[::every], second[::every], _tapers_per_px(points, heights)
    scale = 1 + tapers[:, None] * points.real
    level = ((points.imag - _SLOPES[:, None, None] * points.real) / scale).astype(np.float32)
    apart = (level[..., first] - level[..., second]) / np.minimum(heights[first], heights[second])
    in_line = every * (np.maximum(1 - (apart / (2 * _IN_LINE)) ** 2, 0) ** 2).sum(axis=-1)
    bent = np.abs(_SLOPES[:, None] / _MAX_SLOPE) + np.abs(_TAPERS / _MAX_TAPER)
    slope, taper = np.unravel_index(np.argmax(in_line - cost * bent - misfit), in_line.shape)
    return float(_SLOPES[slope]), float(tapers[taper])


def _tapers_per_px(points: Any, heights: Any) -> Any:
    return _TAPERS / max(np.abs(points.real).max(), _MIN_HALF_WIDTH * heights.max())


def _with_level_rows(level: Level, regions: Sequence[Region]) -> Level:
    """A row's far cell can lie nearer to the next row, so all the rows are fitted at once."""
    centres = level.on_page(np.array([region.centre for region in regions]))
    lengths, heights = np.array([(region.length_px, region.line_height_px) for region in regions]).T
    offsets = centres - centres[:, None]
    paired = np.abs(offsets.real) > (lengths + lengths[:, None]) / 2
    paired &= np.abs(offsets.imag) < 2 * _MAX_SLOPE * np.abs(offsets.real) + heights
    paired &= np.abs(np.log(heights / heights[:, None])) < np.log(2)
    # Evenly set rows also line up when they are one row out. The tilts of the words tell which is right.
    ends = level.on_page(np.array([region.centre + region.along for region in regions])) - centres
    tilts, elongations = np.angle(ends**2) / 2, lengths / heights
    tapers, slopes = _tapers_per_px(centres, heights)[:, None], _SLOPES[:, None, None]
    expected = slopes + tapers * (centres.imag - slopes * centres.real) / (1 + tapers * centres.real)
    errors = (expected - tilts) / (_TILT_ERROR + _SHORT_TILT_ERROR / elongations)
    misfit = (np.log1p(errors**2 / 2) * (elongations >= SHORT)).sum(axis=-1)
    slope, taper = _best_fan(centres, heights, paired, _ROW_COST, misfit)
    return replace(level, row_slope=slope, row_taper_per_px=taper)


def _with_upright_columns(level: Level, regions: Sequence[Region]) -> Level:
    ends = [
        [region.centre + side * region.along * region.length_px / 2 for region in regions] for side in (-1, 1)
    ]
    edges = level.on_page(np.concatenate(ends))
    heights, sides = (
        np.tile([region.line_height_px for region in regions], 2),
        np.repeat([0, 1], len(regions)),
    )
    offsets = edges - edges[:, None]
    paired = (sides == sides[:, None]) & (np.abs(offsets.real) < 2 * _MAX_SLOPE * np.abs(offsets.imag))
    paired &= np.abs(offsets.imag) < _COLUMN_REACH * heights
    slope, taper = _best_fan(_swapped(edges), heights, paired, _COLUMN_COST)
    return replace(level, column_slope=slope, column_taper_per_px=taper)


def level_of(regions: Sequence[Region]) -> Level:
    """From regions that all run along one axis."""
    along = sum(region.along * region.length_px**2 for region in regions)  # long lines count most
    frame = replace(regions[0], centre=0, along=along / abs(along) if along else 1)
    seen = frame.local(np.concatenate([region.corners for region in regions]))
    x, y = ((values.min() + values.max()) / 2 for values in (seen.real, seen.imag))
    level = Level(replace(frame, centre=x * frame.along + y * frame.down))
    return _with_upright_columns(_with_level_rows(level, regions), regions)
