"""A button's words, or a line of running print, and where they lie. Points are complex: x + iy."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2

from vision.frame import Box, Point
from vision.reading.picture.regions import Region
from vision.similarity import Points, as_pairs, as_rows


@dataclass(frozen=True, eq=False)
class Label:
    text: str
    corners: Points
    """Four, from the print's own top left to its top right and on round."""
    lines: int = 1
    running: bool = False
    """It is a line of prose, under which a finger moves, and not a button."""

    @cached_property
    def region(self) -> Region:
        """The rectangle that is nearest to its corners."""
        first, second, third, fourth = self.corners.tolist()
        along, down = (second - first + third - fourth) / 2, (fourth - first + third - second) / 2
        length_px = max(abs(along), 1e-6)
        height_px = max(abs((down * along.conjugate()).imag) / length_px, 1e-6)
        return Region((first + second + third + fourth) / 4, along / length_px or 1, length_px, height_px)

    @property
    def line_height_px(self) -> float:
        return self.region.height_px / self.lines

    @property
    def outline(self) -> tuple[Point, ...]:
        return as_pairs(self.corners)

    @property
    def box(self) -> Box:
        return Box(*cv2.boundingRect(as_rows(self.corners)))

    def at(self, corners: Points) -> "Label":
        return replace(self, corners=corners)

    def distance_px(self, point: complex) -> float:
        """From its edge; 0 inside."""
        region = self.region
        seen = region.local(point)
        beyond = abs(seen.real) - region.length_px / 2, abs(seen.imag) - region.height_px / 2
        return abs(complex(max(beyond[0], 0), max(beyond[1], 0)))
