"""Frames, and the points and boxes in them. All coordinates are pixels of the upright, unmirrored source."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray

Point = tuple[float, float]
Size = tuple[int, int]
"""Width, then height."""
Image = NDArray[Any]
"""uint8 pixels: `(h, w, 3)` in BGR order, `(h, w, 4)` with alpha, or `(h, w)` for grey and masks."""


class Box(NamedTuple):
    """An upright rectangle."""

    x: int
    y: int
    w: int
    h: int

    @classmethod
    def around(cls, centre: Point, side_px: float, within: Size) -> "Box":
        """A square about `centre`, moved and cut as little as needed to lie in a frame."""
        w, h = (max(1, min(round(side_px), limit)) for limit in within)
        x = min(max(round(centre[0] - w / 2), 0), within[0] - w)
        y = min(max(round(centre[1] - h / 2), 0), within[1] - h)
        return cls(x, y, w, h)

    @property
    def centre(self) -> Point:
        return self.x + self.w / 2, self.y + self.h / 2

    def contains(self, point: Point) -> bool:
        return self.x <= point[0] < self.x + self.w and self.y <= point[1] < self.y + self.h

    def clipped(self, within: Size) -> "Box":
        """The part that lies in a frame; it may be empty."""
        left, top = min(max(self.x, 0), within[0]), min(max(self.y, 0), within[1])
        right, bottom = min(self.x + self.w, within[0]), min(self.y + self.h, within[1])
        return Box(left, top, max(right - left, 0), max(bottom - top, 0))

    def crop(self, image: Image) -> Image:
        """A view of the pixels inside. The box must lie in the image."""
        return image[self.y : self.y + self.h, self.x : self.x + self.w]


@dataclass(frozen=True, eq=False)
class Frame:
    """One BGR picture, captured `t` seconds after its source started. Nobody writes to `image`."""

    image: Image
    t: float = 0.0
    index: int = 0

    @property
    def preview(self) -> Image:
        """`image`, or the picture at half its size if the source was asked for that and has saved work so."""
        return self.image

    @property
    def size(self) -> Size:
        return self.image.shape[1], self.image.shape[0]

    @property
    def box(self) -> Box:
        return Box(0, 0, *self.size)

    def turned(self, turn: Callable[[Image], Image]) -> "Frame":
        return Frame(turn(self.image), self.t, self.index)
