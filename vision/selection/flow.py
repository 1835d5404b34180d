"""Corners and their optical flow, on small grey copies of the frames."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from vision.frame import Image, Size
from vision.similarity import Points, Similarity, as_complex, as_rows

SMALL_SIDE_PX = 240
_FLOW_WINDOW = (16, 16)  # a multiple of eight runs wholly in vector code, and so beats a smaller window
_FLOW_STOP = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 10, 0.03)


@dataclass(frozen=True, eq=False)
class SmallGrey:
    """A frame's green channel, `SMALL_SIDE_PX` on its shorter side, whatever the camera's size."""

    pixels: Image
    from_frame: Similarity

    @classmethod
    def of(cls, image: Image, frame_size: Size | None = None) -> "SmallGrey":
        """`frame_size` is needed if the image is a frame's preview."""
        width, height = frame_size or image.shape[1::-1]
        # Large frames are sampled before they are averaged: reading every pixel would cost the most.
        stride = max(1, int(min(image.shape[:2]) / (1.5 * SMALL_SIDE_PX)))
        green = cv2.extractChannel(image, 1) if stride == 1 else image[::stride, ::stride, 1].copy()
        zoom = min(1.0, SMALL_SIDE_PX / min(width, height))
        small = cv2.resize(green, (round(width * zoom), round(height * zoom)))
        return cls(small, Similarity(zoom, (zoom * stride - 1) / 2 * (1 + 1j)))


def corners(grey: Image, allowed: Image, cell_px: int, min_strength: float) -> Points:
    """The best corner in each cell of a grid, so that one busy thing cannot outvote the whole scene."""
    strength = cv2.cornerMinEigenVal(grey, 5)
    strength[allowed == 0] = 0
    strength[:4] = strength[-4:] = strength[:, :4] = strength[:, -4:] = 0
    rows, columns = grey.shape[0] // cell_px, grey.shape[1] // cell_px
    grid = strength[: rows * cell_px, : columns * cell_px].reshape(rows, cell_px, columns, cell_px)
    cells = grid.swapaxes(1, 2).reshape(rows * columns, cell_px**2)
    good = np.flatnonzero(cells.max(axis=1) > min_strength)
    y, x = np.divmod(cells[good].argmax(axis=1), cell_px)
    return (good % max(columns, 1) * cell_px + x) + 1j * (good // max(columns, 1) * cell_px + y)


def follow(
    before: Image, after: Image, points: Points, guesses: Points, levels: int
) -> tuple[Points, NDArray[np.float32]]:
    """Lucas-Kanade flow: where the points went, and each one's mean grey error (infinite if lost)."""
    if not len(points):
        return points, np.empty(0, np.float32)
    # The flow assumes steady brightness, which automatic exposure does not give.
    gain = cv2.mean(after)[0] / max(cv2.mean(before)[0], 1)
    if abs(gain - 1) > 0.03:
        before = cv2.convertScaleAbs(before, alpha=gain)
    moved, found, error = cv2.calcOpticalFlowPyrLK(
        before,
        after,
        as_rows(points),
        as_rows(guesses),
        winSize=_FLOW_WINDOW,
        maxLevel=levels,
        criteria=_FLOW_STOP,
        flags=cv2.OPTFLOW_USE_INITIAL_FLOW,
    )
    return as_complex(moved), np.where(found.ravel() > 0, error.ravel(), np.float32(np.inf))
