"""Says where whole hands are, so that a track starts on one and a box that holds none is noticed.

Colour cannot do this: walls and faces have a hand's, and a hand in sunlight or lamplight does not.
"""

import math
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import cv2
import numpy as np

from vision.frame import Box, Frame, Image, Point
from vision.networks.runtime import open_session
from vision.skin.mixture import Floats
from vision.skin.reduced import Reduced

HEAD_FILE = "whole-hands.onnx"
CELL_PX, USUAL_SIDE_PX = 16, 56.0
_LONG_SIDE_PX = 224
_CLOSE_LOOK_PX, _CLOSE_LOOK_SIDES = 127, 2.5  # rounding must not take it over four cells of 32
_COARSEST_CELL_PX = 2 * CELL_PX
_BLOCKS = (10, 14)
_CONTRAST_FLOOR = 8.0  # keeps the noise of a blank picture from being stretched into structure
_LEAST_BELIEF = 0.15


@dataclass(frozen=True)
class SpottedHand:
    """A hand, in the frame's pixels. `belief` and `closed` (a fist, or nearly) run from 0 to 1."""

    centre: Point
    side_px: float
    belief: float
    closed: float


@cache
def _trunk() -> Any:
    import onnx  # slow to import

    from vision.networks.efficientnet import convert_efficientnet

    model = onnx.load_from_string(convert_efficientnet(_LONG_SIDE_PX, _BLOCKS)[0])
    graph = model.graph
    del graph.output[0]  # the top planes, and with them the layers that only they need
    last = next(index for index, node in enumerate(graph.node) if node.output[0] == graph.output[-1].name)
    del graph.node[last + 1 :]
    rows, columns = graph.input[0].type.tensor_type.shape.dim[2:]
    rows.dim_param, columns.dim_param = "rows", "columns"
    return open_session(model.SerializeToString())


@cache
def _head() -> Any:
    return open_session(files("assets").joinpath(HEAD_FILE).read_bytes())


def trunk_planes(image: Image) -> list[Floats]:
    """EfficientNet-Lite0's features at a 16th and a 32nd of a BGR picture, whatever its light."""
    mean, spread = cv2.meanStdDev(image)
    planes = (image.transpose(2, 0, 1) - mean[..., None]) / (2 * (spread.mean() + _CONTRAST_FLOOR))
    below, beside = (-side % _COARSEST_CELL_PX for side in image.shape[:2])
    planes = np.pad(planes[::-1].astype(np.float32), ((0, 0), (0, below), (0, beside)))
    return _trunk().run(None, {"image": planes[None]})


def spot_hands(frame: Frame) -> list[SpottedHand]:
    """Every place in a frame that may hold a hand, the likeliest first."""
    return _hands_in(Reduced.of(frame.image, _LONG_SIDE_PX))


def hands_about(frame: Frame, centre: Point, side_px: float) -> list[SpottedHand]:
    """A closer look at one place, with a hand of that size shown at the scale that the head judges best."""
    box = Box.around(centre, _CLOSE_LOOK_SIDES * side_px, frame.size)
    frame_side_px = round(_CLOSE_LOOK_PX * max(frame.size) / max(box.w, box.h))
    return _hands_in(Reduced.of(frame.image, frame_side_px, box))


def hand_near(frame: Frame, centre: Point, side_px: float) -> SpottedHand | None:
    """The hand at that very place, by a closer look."""
    hands = hands_about(frame, centre, side_px)
    return next((hand for hand in hands if math.dist(hand.centre, centre) < 0.8 * side_px), None)


def _hands_in(view: Reduced) -> list[SpottedHand]:
    fine, coarse = trunk_planes(view.image)
    odds, dx, dy, log_side, closed_odds = _head().run(None, {"fine": fine, "coarse": coarse})[0][0]
    belief, closed = (0.5 + 0.5 * np.tanh(each / 2) for each in (odds, closed_odds))
    side = USUAL_SIDE_PX * np.exp(log_side)
    ys, xs = (np.indices(odds.shape) + 0.5) * CELL_PX
    votes = np.stack([xs + dx * side, ys + dy * side, side, closed])
    peaks = (belief == cv2.dilate(belief, np.ones((3, 3), np.uint8))) & (belief > _LEAST_BELIEF)
    hands: list[SpottedHand] = []
    for row, column in sorted(np.argwhere(peaks).tolist(), key=lambda cell: -belief[*cell]):
        near = np.s_[max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2]
        x, y, side_px, shut = np.average(votes[:, *near], axis=(1, 2), weights=belief[near] ** 2).tolist()
        hand = SpottedHand(view.to_frame((x, y)), side_px / view.scale, float(belief[row, column]), shut)
        if all(math.dist(hand.centre, other.centre) > other.side_px / 2 for other in hands):
            hands.append(hand)
    return hands
