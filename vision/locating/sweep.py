"""Proposes poses by sliding a view's network features over a picture's, at every turn and size."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.locating.cells import standardised_cells
from vision.locating.cutout import Cutout, well_exposed
from vision.locating.poses import Pose, box_of, outline, pose_at
from vision.networks.runtime import open_session
from vision.recognition.vectors import Vectors, unit

_THING_PX = 80  # the root of a thing's area in the level at which it is matched
_CELL_PX, _BLOCK_PX = 16, 32
_LEVEL_STEP = 2**-0.5
_TURNS = 12
_MIN_CELL_WEIGHT = 0.2  # of the heaviest cell's
_GROUND_SHARE = 0.5  # of the picture's mean cell that is taken off, so that a shared table top matches less
_PEAKS_A_LEVEL = 3


@cache
def _trunk() -> Any:
    from vision.networks.eight_bit import trunk_model  # onnx is slow to import

    return open_session(trunk_model().SerializeToString())


def _cells(pixels: Image) -> Vectors:
    """Unit vectors `(rows, columns, channels)`, from a picture whose sides are multiples of 32."""
    planes = (pixels.transpose(2, 0, 1)[None].astype(np.float32) - 127) / 64
    fine, coarse = (each[0] for each in _trunk().run(["block10", "block14"], {"pixels": planes}))
    fine, coarse = standardised_cells(fine, 10), standardised_cells(coarse, 14)
    coarse = np.dstack([cv2.resize(part, fine.shape[1::-1]) for part in np.array_split(coarse, 2, axis=2)])
    return unit(np.dstack([fine, unit(coarse)]))


def _whole_blocks(length_px: float) -> int:
    return max(1, round(length_px / _BLOCK_PX)) * _BLOCK_PX


@dataclass(frozen=True, eq=False)
class Level:
    cells: Vectors
    cell_px: tuple[float, float]
    """A cell's width and height in the picture."""


def pyramid(image: Image) -> list[Level]:
    """The picture's cells at its own size, and at each smaller one that can hold a thing."""
    image, levels, factor = well_exposed(image), list[Level](), 1.0
    height, width = image.shape[:2]
    while not levels or factor * min(width, height) >= _THING_PX:
        size = _whole_blocks(width * factor), _whole_blocks(height * factor)
        image = cv2.resize(image, size, interpolation=cv2.INTER_LINEAR)
        cells = _cells(image)
        cells = unit(cells - _GROUND_SHARE * cells.mean(axis=(0, 1)))
        levels.append(Level(cells, (width / cells.shape[1], height / cells.shape[0])))
        factor *= _LEVEL_STEP
    return levels


class Stencils:
    """A view's cells at each turn."""

    def __init__(self, cutout: Cutout) -> None:
        self._offsets: list[Vectors] = []
        vectors = []
        for turn in range(_TURNS):
            angle = 2 * np.pi * turn / _TURNS
            extent = box_of(outline(pose_at((0, 0), _THING_PX, angle), cutout.aspect))
            size = _whole_blocks(extent.w + _BLOCK_PX), _whole_blocks(extent.h + _BLOCK_PX)
            middle = np.array(size) // (2 * _CELL_PX)
            pixels, weights = cutout.placed(pose_at(tuple((middle + 0.5) * _CELL_PX), _THING_PX, angle), size)
            cells = _cells(pixels)
            weights = cv2.resize(weights, cells.shape[1::-1], interpolation=cv2.INTER_AREA)
            kept = weights >= _MIN_CELL_WEIGHT * weights.max()
            self._offsets.append(np.argwhere(kept) - middle[::-1])
            vectors.append(cells[kept] * (weights[kept] / max(weights[kept].sum(), 1e-6))[:, None])
        self._vectors = np.concatenate(vectors)
        self._reach = int(np.abs(np.concatenate(self._offsets)).max())

    def poses(self, levels: list[Level], near: Box | None = None) -> list[tuple[float, Pose]]:
        """The best few poses at each level, with their mean cosines; only with their middles `near`."""
        found = []
        for level in levels:
            across, down = level.cell_px
            part = middles = Box(0, 0, *level.cells.shape[1::-1])
            if near:
                x, y, w, h = (int(each) for each in np.array(near) / (across, down, across, down))
                middles = Box(x, y, w + 2, h + 2).clipped((part.w, part.h))
                reach = self._reach
                part = Box(x - reach, y - reach, w + 2 + 2 * reach, h + 2 + 2 * reach).clipped(
                    (part.w, part.h)
                )
            scores = self._scores(part.crop(level.cells))
            scores = middles._replace(x=middles.x - part.x, y=middles.y - part.y).crop(scores)
            if not scores.size:
                continue
            best = scores.max(axis=2)
            peaks = np.argwhere(best >= cv2.dilate(best, np.ones((3, 3), np.uint8)))
            for row, column in peaks[np.argsort(-best[tuple(peaks.T)])[:_PEAKS_A_LEVEL]]:
                centre = (middles.x + column + 0.5) * across, (middles.y + row + 0.5) * down
                size = _THING_PX * (across * down) ** 0.5 / _CELL_PX
                angle = 2 * np.pi * scores[row, column].argmax() / _TURNS
                found.append((float(best[row, column]), pose_at(centre, size, angle)))
        return found

    def _scores(self, cells: Vectors) -> Vectors:
        """`(rows, columns, turns)`. What falls outside the picture counts nothing."""
        rows, columns, channels = cells.shape
        cosines = iter((self._vectors @ cells.reshape(-1, channels).T).reshape(-1, rows, columns))
        reach = self._reach
        scores = np.zeros((_TURNS, rows + 2 * reach, columns + 2 * reach), np.float32)
        for total, offsets in zip(scores, self._offsets, strict=True):
            for top, left in (reach - offsets).tolist():
                total[top : top + rows, left : left + columns] += next(cosines)
        return scores[:, reach : reach + rows, reach : reach + columns].transpose(1, 2, 0)
