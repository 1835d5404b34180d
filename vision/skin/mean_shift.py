"""Mean-shift segmentation in HSV."""

import math

import cv2
import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from vision.frame import Image

Colours = NDArray[np.float32]
Labels = NDArray[np.int32]

_KERNEL_RADIUS_PX = 2
_MAX_SHIFTS = 3
# In units of the HSV cone below. Larger values merge a hand with a background of nearly its colour.
_COLOUR_RADIUS = 10.0
_REGION_RADIUS = 7.0
# Shading changes value far more than hue or saturation, so value counts for less.
_VALUE_WEIGHT = 0.45
_HUES = np.exp(2j * np.pi * np.arange(256) / 256)


@compiled
def _cone(hsv: Image, hues: NDArray[np.complex128]) -> Colours:
    """`(S·√V·cos H, S·√V·sin H, V)` from 8-bit full-range HSV: hue wraps, and fades out in the dark."""
    cone = np.empty(hsv.shape, np.float32)
    for y in range(hsv.shape[0]):
        for x in range(hsv.shape[1]):
            chroma = hues[hsv[y, x, 0]] * (hsv[y, x, 1] * math.sqrt(hsv[y, x, 2] / 255) * 0.7)
            cone[y, x, 0], cone[y, x, 1] = chroma.real, chroma.imag
            cone[y, x, 2] = _VALUE_WEIGHT * hsv[y, x, 2]
    return cone


@compiled
def _shift_to_modes(colours: Colours) -> Colours:
    """Move each pixel, in place and colour at once, to the mean of its like neighbours until it rests."""
    height, width, _ = colours.shape
    modes = np.empty_like(colours)
    for y in range(height):
        for x in range(width):
            at_x, at_y = x, y
            a, b, c = colours[y, x, 0], colours[y, x, 1], colours[y, x, 2]
            for _ in range(_MAX_SHIFTS):
                count = sum_x = sum_y = 0
                shift_a = shift_b = shift_c = np.float32(0)
                for v in range(max(at_y - _KERNEL_RADIUS_PX, 0), min(at_y + _KERNEL_RADIUS_PX + 1, height)):
                    for u in range(
                        max(at_x - _KERNEL_RADIUS_PX, 0), min(at_x + _KERNEL_RADIUS_PX + 1, width)
                    ):
                        da, db, dc = colours[v, u, 0] - a, colours[v, u, 1] - b, colours[v, u, 2] - c
                        if da * da + db * db + dc * dc < _COLOUR_RADIUS**2:
                            count, sum_x, sum_y = count + 1, sum_x + u, sum_y + v
                            shift_a, shift_b, shift_c = shift_a + da, shift_b + db, shift_c + dc
                if count == 0:
                    break
                share = np.float32(1 / count)
                a, b, c = a + shift_a * share, b + shift_b * share, c + shift_c * share
                at_x, at_y = int(sum_x * share + 0.5), int(sum_y * share + 0.5)
                if (abs(shift_a) + abs(shift_b) + abs(shift_c)) * share < 2:
                    break
            modes[y, x, 0], modes[y, x, 1], modes[y, x, 2] = a, b, c
    return modes


@compiled
def _label_regions(modes: Colours) -> Labels:
    """Number the connected regions of one mode. A region is compared with its seed, so it cannot creep."""
    height, width, _ = modes.shape
    labels = np.full((height, width), -1, np.int32)
    stack = np.empty((height * width, 2), np.int32)
    label = 0
    for seed_y in range(height):
        for seed_x in range(width):
            if labels[seed_y, seed_x] >= 0:
                continue
            a, b, c = modes[seed_y, seed_x, 0], modes[seed_y, seed_x, 1], modes[seed_y, seed_x, 2]
            labels[seed_y, seed_x] = label
            stack[0, 0], stack[0, 1], size = seed_x, seed_y, 1
            while size:
                size -= 1
                x, y = stack[size, 0], stack[size, 1]
                for dx, dy in ((1, 0), (0, 1), (-1, 0), (0, -1)):
                    u, v = x + dx, y + dy
                    if 0 <= u < width and 0 <= v < height and labels[v, u] < 0:
                        da, db, dc = modes[v, u, 0] - a, modes[v, u, 1] - b, modes[v, u, 2] - c
                        if da * da + db * db + dc * dc < _REGION_RADIUS**2:
                            labels[v, u] = label
                            stack[size, 0], stack[size, 1] = u, v
                            size += 1
            label += 1
    return labels


def segment(image: Image) -> Labels:
    """Number the regions of even colour in a BGR picture."""
    return _label_regions(_shift_to_modes(_cone(cv2.cvtColor(image, cv2.COLOR_BGR2HSV_FULL), _HUES)))
