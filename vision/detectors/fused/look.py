"""One pass of the network over part of a frame, read back in the frame's own pixels."""

import math

import cv2
import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from vision.detectors.detector import Layer
from vision.detectors.fused.network import FINGER_PX, STRIDE, Channel, HeatMapNetwork
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.view import View
from vision.frame import Box, Image, Size

_FAINTEST_LOGIT = -2.5
_MAX_PEAKS = 8
_INTERPOLATING_SCALE = 0.55  # from here up, whole frame pixels are too coarse to average
_DENSE_SCALE, _CACHE_LINE_PX = 0.15, 21  # a coarser view reads too few of the rows to fetch them all
_HAND_WIDTHS = range(1, 7)
_VOTING_LOGIT, _VOTING_WIDTHS = -0.4, 0.8
_NINTH = 2**16 // 9 + 1
_CELL_CENTRE = (STRIDE - 1) / 2


@compiled
def _sampled(image: Image, to_frame: NDArray[np.float64], width: int, height: int) -> Image:
    """Average nine frame pixels for each input pixel: little aliasing, at one cost for any resolution.

    What lies outside the frame is 0, and nothing else is.
    """
    pixels = np.zeros((height, width, 3), np.uint8)
    rows, columns = image.shape[:2]
    values = image.ravel()
    steps = np.empty(9, np.int64)
    reach = 0
    for index in range(9):
        across, down = (index % 3 - 1) / 3, (index // 3 - 1) / 3
        dx = round(to_frame[0, 0] * across + to_frame[0, 1] * down)
        dy = round(to_frame[1, 0] * across + to_frame[1, 1] * down)
        steps[index] = 3 * (dy * columns + dx)
        reach = max(reach, abs(dx), abs(dy))
    if min(rows, columns) <= 2 * reach:
        return pixels
    for row in range(height):
        for column in range(width):
            x = to_frame[0, 0] * column + to_frame[0, 1] * row + to_frame[0, 2] + 0.5
            y = to_frame[1, 0] * column + to_frame[1, 1] * row + to_frame[1, 2] + 0.5
            if not (0 <= x <= columns and 0 <= y <= rows):
                continue
            u, v = min(max(int(x), reach), columns - 1 - reach), min(max(int(y), reach), rows - 1 - reach)
            blue = green = red = 4
            for index in range(9):
                at = 3 * (v * columns + u) + steps[index]
                # Unsigned indices spare numba its test for negative ones.
                blue += values[np.uint64(at)]
                green += values[np.uint64(at + 1)]
                red += values[np.uint64(at + 2)]
            pixels[row, column, 0] = max(blue * _NINTH >> 16, 1)
            pixels[row, column, 1] = max(green * _NINTH >> 16, 1)
            pixels[row, column, 2] = max(red * _NINTH >> 16, 1)
    return pixels


@compiled
def _fetch(image: Image, to_frame: NDArray[np.float64], width: int, height: int) -> int:
    """Read a view's part of the frame into the cache in order, which halves the time of slanted reads."""
    x = (to_frame[0, 0] * width + to_frame[0, 1] * height) / 2 + to_frame[0, 2]
    y = (to_frame[1, 0] * width + to_frame[1, 1] * height) / 2 + to_frame[1, 2]
    across = (abs(to_frame[0, 0]) * width + abs(to_frame[0, 1]) * height) / 2
    down = (abs(to_frame[1, 0]) * width + abs(to_frame[1, 1]) * height) / 2
    total = 0  # returned, lest the compiler drop the reads
    for row in range(max(int(y - down), 0), min(int(y + down), image.shape[0])):
        for column in range(max(int(x - across), 0), min(int(x + across), image.shape[1]), _CACHE_LINE_PX):
            total += image[row, column, 0]
    return total


def _interpolated(image: Image, to_frame: NDArray[np.float64], size: Size) -> Image:
    """As `_sampled`, for a view that has nearly the frame's own resolution, or more."""
    pixels = cv2.warpAffine(
        image, to_frame, size, None, cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, cv2.BORDER_REPLICATE
    )
    _blank_outside(pixels, to_frame, image.shape[1], image.shape[0])
    return pixels


@compiled
def _blank_outside(pixels: Image, to_frame: NDArray[np.float64], columns: int, rows: int) -> None:
    for row in range(pixels.shape[0]):
        for column in range(pixels.shape[1]):
            x = to_frame[0, 0] * column + to_frame[0, 1] * row + to_frame[0, 2] + 0.5
            y = to_frame[1, 0] * column + to_frame[1, 1] * row + to_frame[1, 2] + 0.5
            inside = 0 <= x <= columns and 0 <= y <= rows
            for channel in range(3):
                pixels[row, column, channel] = max(pixels[row, column, channel], 1) if inside else 0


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
        self.view, self._frame = view, Box(0, 0, image.shape[1], image.shape[0])
        self._to_frame = view.to_frame()
        if view.scale < _INTERPOLATING_SCALE:
            if view.scale > _DENSE_SCALE:
                _fetch(image, self._to_frame, *view.size)
            pixels = _sampled(image, self._to_frame, *view.size)
        else:
            pixels = _interpolated(image, self._to_frame, view.size)
        self._maps = network(pixels)

    def peaks(self, channel: Channel) -> list[Peak]:
        """The peaks of one heat map, the strongest first."""
        peaks = map(Peak._make, _peaks(self._maps, int(channel), self._to_frame).tolist())
        return sorted(peaks, key=lambda peak: -peak.confidence)[:_MAX_PEAKS]

    def hand_behind(self, tip: Peak) -> list[float]:
        """The chance of a hand at points down the finger and past its knuckle, where those are in sight."""
        to_view = cv2.invertAffineTransform(self._to_frame)
        points = [point for point in map(tip.behind, _HAND_WIDTHS) if self._frame.contains(point)]
        cells = [(int(y // STRIDE), int(x // STRIDE)) for x, y in (to_view @ (*point, 1) for point in points)]
        hand = self._maps[Channel.HAND]
        seen = [cell for cell in cells if 0 <= cell[0] < hand.shape[0] and 0 <= cell[1] < hand.shape[1]]
        return [(1 + math.tanh(hand[cell] / 2)) / 2 for cell in seen]

    def sideways_spread(self, tip: Peak) -> float:
        """In finger widths, how far the cells about a tip disagree on its place. Two may share a peak."""
        rows, columns = np.nonzero(self._maps[Channel.ANY_TIP] > _VOTING_LOGIT)
        offsets = self._maps[Channel.OFFSET_X : Channel.DIRECTION_X, rows, columns]
        votes = (offsets + np.array([columns, rows])) * STRIDE + _CELL_CENTRE
        x, y = self._to_frame[:, :2] @ votes + self._to_frame[:, 2:]
        dx, dy = (x - tip.x) / tip.width_px, (y - tip.y) / tip.width_px
        across = (dx * tip.dy - dy * tip.dx)[np.hypot(dx, dy) < _VOTING_WIDTHS]
        return float(across.std()) if len(across) else 0.0

    def layer(self, channel: Channel) -> Layer:
        """One map as a picture. The view must be neither flipped nor turned."""
        (x, y), (w, h) = self.view.centre, (side / self.view.scale for side in self.view.size)
        pixels = cv2.convertScaleAbs(np.tanh(self._maps[channel] / 2), alpha=127.5, beta=127.5)
        return Layer(pixels, Box(round(x - w / 2), round(y - h / 2), round(w), round(h)))
