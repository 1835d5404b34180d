"""Where something lies on a page, in the pixels of the picture that was read."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from vision.frame import Point


class Box(NamedTuple):
    """A rectangle that is upright in the picture."""

    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Place:
    corners: tuple[Point, ...] = ((0.0, 0.0),) * 4
    """Four, from the print's own top left to its top right and on round, however it is turned."""

    @classmethod
    def of(cls, corners: Iterable[complex]) -> "Place":
        return cls(tuple((float(corner.real), float(corner.imag)) for corner in corners))

    @classmethod
    def around(cls, places: Iterable["Place"]) -> "Place":
        """The rectangle round several, turned as the longest of them is."""
        outlines = [[complex(*corner) for corner in place.corners] for place in places]
        if not outlines:
            return cls()
        start, end, _, foot = max(outlines, key=lambda corners: abs(corners[1] - corners[0]))
        along = (end - start) / abs(end - start) if end != start else 1
        seen = [corner / along for corners in outlines for corner in corners]
        left, right = min(p.real for p in seen), max(p.real for p in seen)
        top, bottom = sorted((min(p.imag for p in seen), max(p.imag for p in seen)))
        if ((foot - start) / along).imag < 0:  # seen in a mirror
            top, bottom = bottom, top
        corners = (left, top), (right, top), (right, bottom), (left, bottom)
        return cls.of(complex(*corner) * along for corner in corners)

    @property
    def box(self) -> Box:
        xs, ys = zip(*self.corners, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    @property
    def centre(self) -> Point:
        left, top, right, bottom = self.box
        return (left + right) / 2, (top + bottom) / 2
