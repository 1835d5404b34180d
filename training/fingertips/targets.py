"""What the network should output for a crop, and how much each output counts."""

import cv2
import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from training.fingertips.picture import (
    DIRECTION_X,
    DIRECTION_Y,
    EXTENDED,
    POINTER,
    WIDTH,
    Picture,
    Tips,
    X,
    Y,
)
from vision.detectors.fused.network import FINGER_PX, STRIDE, Channel, standardised

Maps = NDArray[np.float32]


@compiled
def _mark_tips(tips: Tips, finger_px: float, values: Maps, weights: Maps) -> None:
    cells = values.shape[1]
    sigma = max(3.4, 0.5 * finger_px)
    for tip in tips:
        # With less than this much of the finger in view, nobody could tell.
        base_x, base_y = (
            tip[X] - 1.0 * finger_px * tip[DIRECTION_X],
            tip[Y] - 1.0 * finger_px * tip[DIRECTION_Y],
        )
        cut_off = min(tip[X], tip[Y]) < 0 or max(tip[X], tip[Y]) > cells * STRIDE
        cut_off = cut_off or min(base_x, base_y) < 0 or max(base_x, base_y) > cells * STRIDE
        for row in range(cells):
            for column in range(cells):
                dx = tip[X] - (column * STRIDE + (STRIDE - 1) / 2)
                dy = tip[Y] - (row * STRIDE + (STRIDE - 1) / 2)
                # The top is flat, so that the nearest cell's target is 1 wherever the tip falls in it.
                near = min(1.0, 1.35 * np.exp(-(dx * dx + dy * dy) / (2 * sigma * sigma)))
                if near < 0.02:
                    continue
                for channel, state in ((0, tip[POINTER]), (1, tip[EXTENDED])):
                    if state == 1 and not cut_off:
                        values[channel, row, column] = max(values[channel, row, column], near)
                    elif state != 0 and values[channel, row, column] < near:
                        weights[channel, row, column] = 0
                if (tip[POINTER] == 1 or tip[EXTENDED] == 1) and near > max(0.3, weights[2, row, column]):
                    known = (
                        dx / STRIDE,
                        dy / STRIDE,
                        tip[DIRECTION_X],
                        tip[DIRECTION_Y],
                        np.log(tip[WIDTH] / FINGER_PX),
                    )
                    for offset in range(5):
                        missing = np.isnan(known[offset])
                        values[2 + offset, row, column] = 0 if missing else known[offset]
                        weights[2 + offset, row, column] = 0 if missing else near


def targets(crop: Picture) -> tuple[Maps, Maps]:
    """The wanted maps and their weights, each `(8, side / 4, side / 4)`, in the order of `Channel`."""
    cells = crop.image.shape[0] // STRIDE
    values = np.zeros((len(Channel), cells, cells), np.float32)
    weights = np.zeros_like(values)
    weights[: Channel.OFFSET_X] = 1
    _mark_tips(crop.tips, crop.finger_px, values, weights)
    if crop.mask is not None:
        values[Channel.HAND] = cv2.resize(crop.mask, (cells, cells), interpolation=cv2.INTER_AREA) / 255
        weights[Channel.HAND] = 1
    return values, weights


def batch(crops: list[Picture]) -> list[Maps]:
    """The crops' standardised pixels, wanted maps and weights, each stacked."""
    rows = [(standardised(crop.image), *targets(crop)) for crop in crops]
    return [np.stack(column) for column in zip(*rows, strict=True)]
