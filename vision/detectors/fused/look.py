"""One pass of the network over part of a frame, read back in the frame's own pixels."""

import math
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from vision.detectors.detector import Fingertip, Layer
from vision.detectors.fused.network import FINGER_PX, SIDE_MULTIPLE, STRIDE, Channel, HeatMapNetwork
from vision.frame import Box, Image, Point, Size

_FAINTEST_LOGIT = -2.5
_MAX_PEAKS = 8
_CELL_CENTRE = (STRIDE - 1) / 2
_SMALLEST_SIDE = 48


class View(NamedTuple):
    """What the network is shown: `size` input pixels about `centre`, at `scale` input pixels a frame pixel."""

    centre: Point
    size: Size
    scale: float
    flipped: bool = False
    turn_rad: float = 0.0

    @classmethod
    def of(cls, box: Box, scale: float) -> "View":
        """The view nearest to `box` that the network can take."""
        # A quarter of a step may be cut off: a tip at the very rim cannot be told anyway.
        w, h = (
            max(_SMALLEST_SIDE, SIDE_MULTIPLE * math.ceil(side * scale / SIDE_MULTIPLE - 0.25))
            for side in (box.w, box.h)
        )
        return cls(box.centre, (w, h), scale)

    def to_frame(self) -> NDArray[np.float64]:
        """The `(2, 3)` map from input pixels to frame pixels."""
        cos, sin = math.cos(self.turn_rad) / self.scale, math.sin(self.turn_rad) / self.scale
        side = -1 if self.flipped else 1
        x, y = (self.size[0] - 1) / 2, (self.size[1] - 1) / 2
        return np.array(
            [
                [side * cos, -sin, self.centre[0] - side * cos * x + sin * y],
                [side * sin, cos, self.centre[1] - side * sin * x - cos * y],
            ]
        )


@compiled
def _sampled(image: Image, to_frame: NDArray[np.float64], width: int, height: int) -> Image:
    """Average nine frame pixels for each input pixel: little aliasing, at one cost for any resolution."""
    pixels = np.empty((height, width, 3), np.uint8)
    last_x, last_y = image.shape[1] - 1, image.shape[0] - 1
    for row in range(height):
        for column in range(width):
            x = to_frame[0, 0] * column + to_frame[0, 1] * row + to_frame[0, 2] + 0.5
            y = to_frame[1, 0] * column + to_frame[1, 1] * row + to_frame[1, 2] + 0.5
            blue = green = red = 4
            for down in (-1 / 3, 0.0, 1 / 3):
                for across in (-1 / 3, 0.0, 1 / 3):
                    u = min(max(int(x + to_frame[0, 0] * across + to_frame[0, 1] * down), 0), last_x)
                    v = min(max(int(y + to_frame[1, 0] * across + to_frame[1, 1] * down), 0), last_y)
                    blue += image[v, u, 0]
                    green += image[v, u, 1]
                    red += image[v, u, 2]
            pixels[row, column, 0] = blue // 9
            pixels[row, column, 1] = green // 9
            pixels[row, column, 2] = red // 9
    return pixels


@compiled
def _peaks(maps: NDArray[np.float32], channel: int, to_frame: NDArray[np.float64]) -> NDArray[np.float64]:
    """Rows of x, y, confidence, width and direction, each averaged over the cells about a maximum."""
    heat = maps[channel]
    rows, columns = heat.shape
    found = np.empty((rows * columns // 4 + 1, 6))
    count = 0
    for row in range(rows):
        for column in range(columns):
            top = heat[row, column]
            if top < _FAINTEST_LOGIT or count == len(found):
                continue
            near_rows = range(max(row - 1, 0), min(row + 2, rows))
            near_columns = range(max(column - 1, 0), min(column + 2, columns))
            x = y = along_x = along_y = log_width = total = 0.0
            highest = True
            for r in near_rows:
                for c in near_columns:
                    highest = highest and heat[r, c] <= top
                    weight = 1 / (1 + math.exp(-heat[r, c])) ** 2
                    total += weight
                    x += weight * ((c + maps[2, r, c]) * STRIDE + _CELL_CENTRE)
                    y += weight * ((r + maps[3, r, c]) * STRIDE + _CELL_CENTRE)
                    along_x += weight * maps[4, r, c]
                    along_y += weight * maps[5, r, c]
                    log_width += weight * maps[6, r, c]
            if highest:
                for axis in range(2):
                    matrix = to_frame[axis]
                    found[count, axis] = (matrix[0] * x + matrix[1] * y) / total + matrix[2]
                    found[count, 4 + axis] = matrix[0] * along_x + matrix[1] * along_y
                found[count, 2] = 1 / (1 + math.exp(-top))
                found[count, 3] = (
                    FINGER_PX * math.exp(log_width / total) * math.hypot(to_frame[0, 0], to_frame[1, 0])
                )
                found[count, 4:] /= math.hypot(found[count, 4], found[count, 5]) + 1e-12
                count += 1
    return found[:count]


class Look:
    """The network's maps for one view."""

    def __init__(self, network: HeatMapNetwork, image: Image, view: View) -> None:
        self.view = view
        self._to_frame = view.to_frame()
        self._maps = network(_sampled(image, self._to_frame, *view.size))

    def tips(self, channel: Channel) -> list[Fingertip]:
        """The peaks of one heat map, the strongest first."""
        rows = sorted(_peaks(self._maps, int(channel), self._to_frame).tolist(), key=lambda row: -row[2])
        return [Fingertip((x, y), heat, width, (dx, dy)) for x, y, heat, width, dx, dy in rows[:_MAX_PEAKS]]

    def layer(self, channel: Channel) -> Layer:
        """One map as a picture. The view must be neither flipped nor turned."""
        (x, y), (w, h) = self.view.centre, (side / self.view.scale for side in self.view.size)
        pixels = cv2.convertScaleAbs(np.tanh(self._maps[channel] / 2), alpha=127.5, beta=127.5)
        return Layer(pixels, Box(round(x - w / 2), round(y - h / 2), round(w), round(h)))
