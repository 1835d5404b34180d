"""A fingertip, as the skin analysis and every detector give it."""

from dataclasses import dataclass

from vision.frame import Point


@dataclass(frozen=True)
class Fingertip:
    """A fingertip seen in one frame. `xy` lies on the pad, just inside the outline."""

    xy: Point
    confidence: float = 1.0
    """From 0 to 1. At 0.9 a new track is believed at once; below that it takes more frames."""
    width_px: float | None = None
    direction: Point | None = None
    """The unit vector along which the finger points."""

    def at(self, xy: Point) -> "Fingertip":
        """The same finger in another place."""
        return Fingertip(xy, self.confidence, self.width_px, self.direction)
