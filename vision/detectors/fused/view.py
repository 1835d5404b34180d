"""Which part of a frame a network is shown, and how it is scaled and turned."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vision.detectors.fused.network import FINDER_MULTIPLE, FOLLOWER_MULTIPLE, HAND_OFFSET_WIDTHS
from vision.detectors.fused.peak import Peak
from vision.frame import Box, Point, Size

_LARGEST_WINDOW_SIDE = 160
# A window's outer band is context, in which no tip is expected: so many finger widths can be given up.
_SPARE_WIDTHS = 2.4
_RIM_PX = 4


def _side(length: float, multiple: int) -> int:
    """A side that a network can take. A few pixels may be cut off: no tip can be told at the rim."""
    return multiple * max(2, math.ceil((length - _RIM_PX) / multiple))


class View(NamedTuple):
    """`size` input pixels about `centre`, at `scale` input pixels a frame pixel."""

    centre: Point
    size: Size
    scale: float
    flipped: bool = False
    turn_rad: float = 0.0

    @classmethod
    def of(cls, box: Box, scale: float) -> "View":
        """The finder's view that is nearest to `box`."""
        return cls(
            box.centre, (_side(box.w * scale, FINDER_MULTIPLE), _side(box.h * scale, FINDER_MULTIPLE)), scale
        )

    @classmethod
    def facing(
        cls, tip: Peak, size: Size, finger_px: float, flipped: bool = False, turn_rad: float = 0.0
    ) -> "View":
        """The view that the networks know best: the finger upright, with its knuckles below."""
        turn_rad += math.atan2(tip.dx, -tip.dy)
        return cls(tip.behind(HAND_OFFSET_WIDTHS), size, finger_px / tip.width_px, flipped, turn_rad)

    @classmethod
    def reaching(
        cls, tip: Peak, reach_px: float, least: Size, finger_px: float, multiple: int = FOLLOWER_MULTIPLE
    ) -> "View":
        """A facing view, grown and moved forward as needed to cover a window that reaches so far each way."""
        needed = min(2 * (reach_px / tip.width_px - _SPARE_WIDTHS / 2) * finger_px, _LARGEST_WINDOW_SIDE)
        w, h = (max(_side(needed, multiple), side) for side in least)
        room_widths = h / 2 / finger_px - (reach_px / tip.width_px - _SPARE_WIDTHS)
        centre = tip.behind(min(max(room_widths, 0.0), HAND_OFFSET_WIDTHS))
        return cls.facing(tip, (w, h), finger_px)._replace(centre=centre)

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
