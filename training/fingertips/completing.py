"""Fills gaps in the labels before training."""

import math

import numpy as np

from training.fingertips.picture import DIRECTION_X, DIRECTION_Y, EXTENDED, POINTER, Picture, X, Y
from vision.detectors.fused.network import FINDER_MULTIPLE, STRIDE, Channel, HeatMapNetwork

_TOGETHER_WIDTHS = 1.5  # two fingers as close as this point as one


def prefer_index_finger(picture: Picture) -> None:
    """A raised finger that stands apart from a pointing one does not point."""
    for pointer in picture.tips[picture.tips[:, POINTER] == 1]:
        apart = (
            np.hypot(*(picture.tips[:, [X, Y]] - pointer[[X, Y]]).T) > _TOGETHER_WIDTHS * picture.finger_px
        )
        picture.tips[
            apart & np.isnan(picture.tips[:, POINTER]) & (picture.tips[:, EXTENDED] == 1), POINTER
        ] = 0


def add_directions(picture: Picture, finder: HeatMapNetwork) -> None:
    """Give tips that have no direction the finder's, so that crops can face them as second looks do."""
    rows, columns = (-side % FINDER_MULTIPLE for side in picture.image.shape[:2])
    maps = finder(np.pad(picture.image, ((0, rows), (0, columns), (0, 0))))
    for tip in picture.tips:
        if math.isnan(tip[DIRECTION_X]):
            row, column = np.clip(tip[[Y, X]] // STRIDE, 0, np.array(maps.shape[1:]) - 1).astype(int)
            along = maps[[Channel.DIRECTION_X, Channel.DIRECTION_Y], row, column]
            tip[[DIRECTION_X, DIRECTION_Y]] = along / np.linalg.norm(along)
