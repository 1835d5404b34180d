"""What is known of the finger after one frame."""

from dataclasses import dataclass, field

from vision.detectors.detector import Sighting
from vision.fingertip import Fingertip
from vision.frame import Box, Point


@dataclass(frozen=True)
class NumberedTip:
    """A fingertip that keeps its `id` for as long as it is followed."""

    id: int
    xy: Point


@dataclass(frozen=True, eq=False)
class Observation:
    """The follower's result for one frame."""

    frame: int
    t: float
    window: Box
    finger: Fingertip | None = None
    """The pointing finger, if it was seen in this frame: a prediction is not a sighting."""
    tips: tuple[NumberedTip, ...] = ()
    following: bool = False
    """True from a confirmed track to its loss, short gaps included."""
    sighting: Sighting = field(default_factory=Sighting)
    """The detector's own result: hand box, press, outline and diagnostic layers."""
    lying: bool = False
    """What was sighted is taken for part of the scene, such as a pen on the desk."""

    @property
    def hand_about(self) -> bool:
        """Whether a finger is followed, or may be about to be."""
        return self.following or (bool(self.sighting.tips) and not self.lying)

    @property
    def tip(self) -> Point | None:
        return self.finger.xy if self.finger else None
