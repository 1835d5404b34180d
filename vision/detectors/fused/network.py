"""Runs the heat-map network. `training/` shares the input scaling and the channel order."""

from enum import IntEnum
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from assets import asset_path
from trackers.compiled import compiled
from vision.errors import VisionError
from vision.frame import Image

STRIDE = 4
SIDE_MULTIPLE = 16
FINGER_PX = 7.0
"""The finger width, in input pixels, that the network knows best. It copes with 5 to 10."""
HAND_OFFSET_WIDTHS = 2.0
"""How far behind the tip a view is best centred: the knuckles are what tell a finger from a stick."""
# Keeps the noise of a blank window from being stretched into structure.
_CONTRAST_FLOOR = 0.04
_ROOTS = np.sqrt(np.arange(256) / 255).astype(np.float32)


class Channel(IntEnum):
    """The network's output maps. The two heat maps and HAND are logits."""

    POINTER = 0
    ANY_TIP = 1
    OFFSET_X = 2
    OFFSET_Y = 3
    DIRECTION_X = 4
    DIRECTION_Y = 5
    LOG_WIDTH = 6
    HAND = 7


@compiled
def standardised(image: Image) -> NDArray[np.float32]:
    """Turn `(h, w, 3)` pixels into `(3, h, w)` input that does not depend on exposure.

    The square root gives dark skin and shadows as much range as highlights. Pure black marks what lies
    outside the frame, and becomes 0, as the network's own padding is.
    """
    height, width = image.shape[:2]
    total = squares = 0.0
    count = 1e-6
    for y in range(height):
        for x in range(width):
            if image[y, x, 1]:
                blue, green, red = _ROOTS[image[y, x, 0]], _ROOTS[image[y, x, 1]], _ROOTS[image[y, x, 2]]
                total += blue + green + red
                squares += blue * blue + green * green + red * red
                count += 3
    mean = total / count
    gain = 1 / (np.sqrt(max(squares / count - mean * mean, 0.0)) + _CONTRAST_FLOOR)
    levels = ((_ROOTS - mean) * gain).astype(np.float32)
    levels[0] = 0
    planes = np.empty((3, height, width), np.float32)
    for y in range(height):
        for x in range(width):
            for channel in range(3):
                planes[channel, y, x] = levels[image[y, x, channel]]
    return planes


class HeatMapNetwork:
    """The network, through OpenCV."""

    # OpenCV plans its buffers anew whenever the input's shape changes, so each shape keeps a copy.
    _MAX_SHAPES = 12

    def __init__(self, weights: Path | None = None) -> None:
        path = weights or asset_path("fingertip.onnx")
        try:
            self._weights = np.frombuffer(path.read_bytes(), np.uint8)
        except OSError as error:
            raise VisionError(f"Cannot read {path}: {error.strerror}. Install Encircle again.") from None
        self._by_shape: dict[tuple[int, ...], Any] = {}

    def __call__(self, image: Image) -> NDArray[np.float32]:
        """Map `(h, w, 3)` pixels, with sides in multiples of 16, to `(8, h / 4, w / 4)`."""
        if image.shape not in self._by_shape:
            if len(self._by_shape) >= self._MAX_SHAPES:
                self._by_shape.clear()
            self._by_shape[image.shape] = cv2.dnn.readNetFromONNX(self._weights)
        net = self._by_shape[image.shape]
        net.setInput(standardised(image)[None])
        return net.forward()[0]
