"""Tells codes by their texture: dense edges of one direction, or of two at right angles."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

import cv2
import numpy as np

from vision.frame import Image, Point
from vision.images import scaled
from vision.locating.poses import outline, pose_at, resampled
from vision.recognition.vectors import Vectors, unit

_CELL_PX = 4
_MIN_LEVEL_PX = 64
_MIN_BAR_STEEPNESS, _MIN_SQUARE_STEEPNESS = 3.0, 5.0  # grey levels a pixel
_MIN_CELLS = 14
_PATCHES_A_LEVEL = 6
_MIN_CONTRAST = 0.07  # of the patch's mean level
_MIN_EVENNESS, _MIN_SQUARE_EVENNESS = 0.4, 0.55  # the contrast of its faintest part, over its strongest's
_MARK_FIT_WORTH_TURNING = 0.5
_MIN_MARK_FIT, _SURE_MARK_FIT = 0.62, 0.76  # correlations; a pair of windows reaches 0.69


class Likeness(IntEnum):
    NONE = 0
    MIGHT_BE = 1
    SURE = 2
    DECODED = 3


# The least straightness, the fewest edges, and the most repetition.
_BAR_LIMITS = {Likeness.SURE: (0.9, 20, 0.5), Likeness.MIGHT_BE: (0.8, 15, 0.67)}


@dataclass(frozen=True)
class Patch:
    centre: Point
    angle_rad: float
    """Across the bars."""
    width_px: float
    height_px: float
    square: bool
    strength: float

    @property
    def corners(self) -> Vectors:
        return outline(self._pose, self.width_px / self.height_px)

    @property
    def _pose(self) -> Vectors:
        return pose_at(self.centre, (self.width_px * self.height_px) ** 0.5, self.angle_rad)

    def upright(self, grey: Image, width_px: float, margin: float = 0.0) -> Image:
        """The patch at this width, with a share of its size added on each side."""
        zoom = width_px / self.width_px
        width, height = (
            max(2, round(side * zoom * (1 + 2 * margin))) for side in (self.width_px, self.height_px)
        )
        target = pose_at((width / 2, height / 2), zoom * (self.width_px * self.height_px) ** 0.5)
        return resampled(grey, self._pose, target, (width, height), cv2.BORDER_REPLICATE)


def _cell_means(plane: Vectors) -> Vectors:
    size = plane.shape[1] // _CELL_PX, plane.shape[0] // _CELL_PX
    return cv2.resize(plane[: size[1] * _CELL_PX, : size[0] * _CELL_PX], size, interpolation=cv2.INTER_AREA)


def _blobs(mask: Vectors, order: Vectors, square: bool, cell_px: float) -> Iterator[Patch]:
    """`order` is each cell's steepness, turned by twice its edges' direction, or four times if `square`."""
    solid = cv2.morphologyEx(mask.astype(np.uint8), cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    solid = cv2.morphologyEx(solid, cv2.MORPH_OPEN, np.ones((3, 3), np.uint8))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(solid)
    found = []
    for label in 1 + np.flatnonzero(stats[1:, cv2.CC_STAT_AREA] >= _MIN_CELLS):
        x, y, w, h, _ = stats[label]
        rows, columns = np.nonzero(labels[y : y + h, x : x + w] == label)
        mean = order[rows + y, columns + x].mean()
        turn = np.exp(1j * np.angle(mean) / (4 if square else 2))
        places = (columns + x + 0.5 + 1j * (rows + y + 0.5)) * cell_px / turn
        (left, right), (top, bottom) = (np.percentile(part, (2, 98)) for part in (places.real, places.imag))
        width, height = right - left + cell_px, bottom - top + cell_px
        if (0.55 < width / height < 1.8) if square else (0.6 < width / height < 9):
            centre = complex(left + right, top + bottom) / 2 * turn
            strength = abs(mean) * len(rows) ** 0.5
            found.append(
                Patch((centre.real, centre.imag), float(np.angle(turn)), width, height, square, strength)
            )
    yield from sorted(found, key=lambda patch: -patch.strength)[:_PATCHES_A_LEVEL]


def patches(grey: Image) -> Iterator[Patch]:
    """The parts of a picture, at every size, whose edges are like a code's."""
    level = grey
    while min(level.shape) >= _MIN_LEVEL_PX:
        across, down = (cv2.Scharr(level, cv2.CV_32F, dx, 1 - dx, scale=1 / 32) for dx in (1, 0))
        steepness, direction = cv2.cartToPolar(across, down)
        planes = [
            steepness,
            across,
            down,
            *(part for n in (2, 4) for part in cv2.polarToCart(steepness, n * direction)),
        ]
        cells, cell_px = (
            cv2.merge([_cell_means(plane) for plane in planes]),
            _CELL_PX * len(grey) / len(level),
        )
        for square, side in ((False, 3), (True, 5), (True, 9)):
            mean, *parts = cv2.split(cv2.blur(cells, (side, side)))
            slope, twofold, fourfold = (parts[at] + 1j * parts[at + 1] for at in (0, 2, 4))
            mask = np.abs(slope) < 0.45 * mean  # unlike a lone edge
            if square:
                mask &= (mean > _MIN_SQUARE_STEEPNESS) & (np.abs(twofold) < 0.45 * mean)
                mask &= np.abs(fourfold) > 0.15 * mean
            else:
                mask &= (mean > _MIN_BAR_STEEPNESS) & (np.abs(twofold) > 0.75 * mean)
            yield from _blobs(mask, fourfold if square else twofold, square, cell_px)
        level = scaled(level, 0.5)


def _evenness(parts: Vectors) -> float:
    return float(parts.min() / (parts.max() + 1e-6))


def bars_likeness(grey: Image, patch: Patch) -> Likeness:
    """A barcode's bars are many and straight, unlike print or curtains, and uneven, unlike a grille's."""
    width = int(np.clip(patch.width_px * 2, 100, 400)) // 4 * 4
    strip: Vectors = patch.upright(grey, width).astype(np.float32)
    rim = len(strip) // 6
    strip = cv2.resize(strip[rim : len(strip) - rim], (width, 12), interpolation=cv2.INTER_AREA)
    bars = strip - cv2.blur(strip, (width // 8, 1))
    bars -= bars.mean(axis=1, keepdims=True)
    rows, profile = unit(bars), bars[4:8].mean(axis=0)
    straightness, spread = np.median((rows[5:] * rows[:-5]).sum(axis=1)), float(profile.std()) + 1e-6
    edges = np.count_nonzero(np.diff(np.sign(profile[np.abs(profile) > 0.3 * spread])))
    echo = np.correlate(profile, profile, "full")[width - 1 :] / (spread**2 * width)
    repetition = echo[np.argmax(echo < 0) :].max()
    if (
        spread < _MIN_CONTRAST * (strip.mean() + 10)
        or _evenness(profile.reshape(4, -1).std(axis=1)) < _MIN_EVENNESS
    ):
        return Likeness.NONE
    for likeness, (least_straightness, least_edges, most_repetition) in _BAR_LIMITS.items():
        if straightness >= least_straightness and edges >= least_edges and repetition <= most_repetition:
            return likeness
    return Likeness.NONE


@cache
def _corner_marks() -> list[Vectors]:
    """A QR code's nested squares, a little blurred, at the sizes that they have in a code of 60 pixels."""
    rings = np.abs(np.indices((9, 9)) - 4).max(axis=0)
    mark = cv2.GaussianBlur(np.kron(np.isin(rings, (2, 4)), np.ones((8, 8))).astype(np.float32), (0, 0), 3)
    return [cv2.resize(mark, (side, side), interpolation=cv2.INTER_AREA) for side in (12, 14, 16, 18, 21, 25)]


def _third_best_mark(wide: Vectors) -> float:
    best = 0.0
    for mark in _corner_marks():
        fits = np.abs(cv2.matchTemplate(wide, mark, cv2.TM_CCOEFF_NORMED))  # it may be light on dark
        reach = len(fits) * 2 // 5
        ends = slice(0, reach), slice(-reach, None)
        best = max(best, sorted(fits[rows, columns].max() for rows in ends for columns in ends)[1])
    return best


def square_likeness(grey: Image, patch: Patch) -> Likeness:
    """A QR code is busy all over, and has the same mark in three corners."""
    wide = cv2.resize(patch.upright(grey, 60, margin=0.3), (96, 96)).astype(np.float32)
    if (third_best := _third_best_mark(wide)) >= _MARK_FIT_WORTH_TURNING:
        for degrees in (-7, 7):  # blur makes the patch's own angle rough
            turn = cv2.getRotationMatrix2D((48, 48), degrees, 1)
            turned = cv2.warpAffine(wide, turn, (96, 96), borderMode=cv2.BORDER_REPLICATE)
            third_best = max(third_best, _third_best_mark(turned))
    if third_best >= _SURE_MARK_FIT:
        return Likeness.SURE
    busy = _evenness(wide[30:66, 30:66].reshape(3, 12, 3, 12).std(axis=(1, 3))) >= _MIN_SQUARE_EVENNESS
    return Likeness.MIGHT_BE if busy and third_best >= _MIN_MARK_FIT else Likeness.NONE
