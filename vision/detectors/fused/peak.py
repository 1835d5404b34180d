"""A fingertip as the network reports it: always with a width and a direction."""

import math
from typing import NamedTuple

from vision.fingertip import Fingertip
from vision.frame import Point, Size


class Peak(NamedTuple):
    x: float
    y: float
    confidence: float
    width_px: float
    dx: float
    dy: float

    @classmethod
    def of(cls, tip: Fingertip | None) -> "Peak | None":
        """None for a tip that lacks a width or a direction."""
        if tip is None or not tip.width_px or tip.direction is None:
            return None
        return cls(*tip.xy, tip.confidence, tip.width_px, *tip.direction)

    @property
    def xy(self) -> Point:
        return self.x, self.y

    def widths_to(self, point: Point) -> float:
        return math.hypot(point[0] - self.x, point[1] - self.y) / self.width_px

    def behind(self, widths: float) -> Point:
        """The point so far down the finger."""
        return self.x - widths * self.width_px * self.dx, self.y - widths * self.width_px * self.dy

    def widened_from(self, earlier: "Peak", share: float) -> "Peak":
        """With a width that has gone only `share` of the way from the earlier one."""
        return self._replace(width_px=earlier.width_px + share * (self.width_px - earlier.width_px))

    def fingertip(self, frame_size: Size) -> Fingertip:
        xy = min(max(self.x, 0.0), frame_size[0] - 1.0), min(max(self.y, 0.0), frame_size[1] - 1.0)
        # The focal loss draws the network's outputs toward one half. Squaring the odds undoes that.
        probability = self.confidence**2 / (self.confidence**2 + (1 - self.confidence) ** 2)
        return Fingertip(xy, probability, self.width_px, (self.dx, self.dy))
