"""Runs the two heat-map networks. `training/` shares the input scaling and the channel order."""

from collections.abc import Callable
from enum import IntEnum
from functools import cache, cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from assets import asset_path
from trackers.compiled import compiled
from vision.errors import VisionError
from vision.frame import Image
from vision.networks.runtime import open_session

STRIDE = 4
FOLLOWER_MULTIPLE, FINDER_MULTIPLE = 16, 32
"""The sides of a network's input are multiples of this."""
FOLLOWER_FILE, FINDER_FILE = "follower.onnx", "finder-head.onnx"
FINGER_PX = 7.0
"""The finger width, in input pixels, at which LOG_WIDTH is 0."""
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
    """Either network, through ONNX Runtime."""

    def __init__(self, model: bytes) -> None:
        self._session = open_session(model)

    def __call__(self, image: Image) -> NDArray[np.float32]:
        """Map `(h, w, 3)` pixels to `(8, h / 4, w / 4)`."""
        return self._session.run(None, {"pixels": standardised(image)[None]})[0][0]


def _load(path: Path, completed: Callable[[bytes], bytes]) -> HeatMapNetwork:
    try:
        if not (weights := path.read_bytes()):
            raise ValueError("empty")
        return HeatMapNetwork(completed(weights))
    except VisionError:
        raise
    except Exception as error:  # the parsers' errors share no other class
        cause = error.strerror if isinstance(error, OSError) else "it is damaged"
        raise VisionError(f"Cannot read {path}: {cause}. Install Encircle again.") from error


def load_follower(path: Path) -> HeatMapNetwork:
    return _load(path, bytes)


def load_finder(head: Path) -> HeatMapNetwork:
    from vision.networks.eight_bit import with_trunk  # importing onnx takes a while

    return _load(head, with_trunk)


# A session keeps nothing between runs, so detectors on any thread can share one.
_shared_follower, _shared_finder = cache(load_follower), cache(load_finder)


class Networks:
    """Both networks, each loaded when it is first needed."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder

    def _path(self, name: str) -> Path:
        return self._folder / name if self._folder else asset_path(name)

    @cached_property
    def follower(self) -> HeatMapNetwork:
        return _shared_follower(self._path(FOLLOWER_FILE))

    @cached_property
    def finder(self) -> HeatMapNetwork:
        return _shared_finder(self._path(FINDER_FILE))
