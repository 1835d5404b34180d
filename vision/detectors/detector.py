"""What every detector takes and gives."""

from dataclasses import dataclass
from typing import Protocol

from vision.fingertip import Fingertip
from vision.frame import Box, Frame, Image, Point


@dataclass(frozen=True, eq=False)
class Layer:
    """A grey picture, of any resolution, that covers `box` of the frame."""

    pixels: Image
    box: Box


@dataclass(frozen=True, eq=False)
class Sighting:
    """All that a detector saw in one frame."""

    tips: tuple[Fingertip, ...] = ()
    """The likeliest pointing finger comes first."""
    hand: Box | None = None
    pressed: bool = False
    skin: Layer | None = None
    heat: Layer | None = None
    outline: tuple[Point, ...] = ()


@dataclass(frozen=True)
class Search:
    """Where to look."""

    window: Box
    expected: Fingertip | None = None
    """The followed finger, moved to where it should be now; None while there is none."""
    still: bool = False
    """True when no later frame will confirm the answer, so that a longer look is worth its time."""


class Detector(Protocol):
    """Finds fingertips. One instance serves one thread."""

    def detect(self, frame: Frame, search: Search) -> Sighting:
        """Look at the next frame."""

    def reset(self) -> None:
        """Forget earlier frames: the next one is unrelated."""
