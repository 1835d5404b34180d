"""One picture of a thing, and what has been found in it so far."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, replace
from enum import Enum, StrEnum, auto
from typing import TYPE_CHECKING

import numpy as np

from vision.frame import Image, Point
from vision.quality.faults import assess
from vision.selection.sameness import changed_share
from vision.selection.snap import Snap

if TYPE_CHECKING:
    from app.telling.identity import Identity
    from vision.reading.page import Page


class Marked(StrEnum):
    """How the thing was singled out."""

    CIRCLED = "circled"
    POINTED = "pointed"
    MIDDLE = "middle"
    """Nothing marked it, so it is whatever is held up."""


@dataclass(eq=False)
class Sight:
    snap: Snap
    _: KW_ONLY
    marked: Marked = Marked.CIRCLED
    identity: Identity | None = None
    inside: Page | None = None
    """The print inside the outline."""
    whole: Page | None = None
    """The print in the whole frame, in the frame's pixels."""

    @property
    def held_up(self) -> bool:
        return self.marked is Marked.MIDDLE

    @property
    def print_corners(self) -> list[Point]:
        """Of what was read in the whole frame, which may lie outside the outline."""
        return [corner for block in self.whole.blocks for corner in block.place.corners] if self.whole else []


class Want(Enum):
    """What would give a better answer."""

    SECOND_READING = auto()
    OTHER_SIDE = auto()
    BETTER_PICTURE = auto()


def worth_another_look(sight: Sight, image: Image, want: Want) -> bool:
    """Whether a later picture may hold what this one lacked."""
    earlier = sight.snap.frame
    if want is Want.SECOND_READING:  # the camera's noise alone makes it another reading
        return not np.array_equal(earlier, image)
    if assess(image).fault and want is Want.BETTER_PICTURE:
        return False
    height, width = earlier.shape[:2]
    corners = (0.0, 0.0), (width - 1.0, 0.0), (width - 1.0, height - 1.0), (0.0, height - 1.0)
    return changed_share(replace(sight.snap, polygon=corners), image, corners) > 0
