"""A path that stays an array on its way to the screen. Making pairs of it costs as much as moving it."""

from collections.abc import Iterator, Sequence
from typing import Any

from vision.frame import Point
from vision.similarity import Points, as_pairs


class Polyline(Sequence[Point]):
    """It reads, and compares, as a tuple of pairs. Nobody writes to `points`."""

    def __init__(self, points: Points) -> None:
        self.points = points

    def __len__(self) -> int:
        return len(self.points)

    def __iter__(self) -> Iterator[Point]:
        return iter(as_pairs(self.points))

    def __getitem__(self, index: Any) -> Any:
        return as_pairs(self.points)[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)
