"""A labelled training picture."""

from dataclasses import dataclass, field

import cv2
import numpy as np
from numpy.typing import NDArray

from vision.frame import Image

UNKNOWN = float("nan")
# The columns of `Picture.tips`. POINTER and EXTENDED are 1, 0 or UNKNOWN; an unknown value costs nothing.
X, Y, DIRECTION_X, DIRECTION_Y, WIDTH, POINTER, EXTENDED = range(7)
# Pictures are kept at about the largest scale that training shows.
STORED_FINGER_PX = 16.0

Tips = NDArray[np.float64]


def tip_rows(rows: list[list[float]]) -> Tips:
    return np.array(rows, np.float64).reshape(-1, 7)


def unlabel(tips: Tips) -> None:
    """Make raised fingers unknown, in place, so that neither finding nor missing them costs anything."""
    states = tips[..., POINTER:]
    states[states == 1] = UNKNOWN


@dataclass(frozen=True, eq=False)
class Picture:
    image: Image
    finger_px: float
    """How wide a finger is, or would be, here: it sets the range of zoom."""
    tips: Tips = field(default_factory=lambda: tip_rows([]))
    mask: Image | None = None
    """255 on the hand; None where that is not known."""
    scene: str = ""
    cover: Image | None = None
    """255 on the hand and its sleeve; None where that is the mask."""

    @property
    def aimed_pointers(self) -> Tips:
        """The pointing tips whose direction is known."""
        return self.tips[(self.tips[:, POINTER] == 1) & ~np.isnan(self.tips[:, DIRECTION_X])]

    def scaled(self, factor: float) -> "Picture":
        def resize(pixels: Image) -> Image:
            return cv2.resize(pixels, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)

        tips = self.tips.copy()
        tips[:, [X, Y]] = (tips[:, [X, Y]] + 0.5) * factor - 0.5
        tips[:, WIDTH] *= factor
        mask, cover = (None if each is None else resize(each) for each in (self.mask, self.cover))
        return Picture(resize(self.image), self.finger_px * factor, tips, mask, self.scene, cover)

    def stored(self) -> "Picture":
        return self.scaled(min(1.0, STORED_FINGER_PX / self.finger_px))
