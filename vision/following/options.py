"""How to follow a finger."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from vision.errors import VisionError
from vision.following.choices import DETECTORS, MAX_FINGERS, TRACKERS, WINDOWS

if TYPE_CHECKING:
    from trackers.motion_model import MotionModel
    from vision.detectors.contour.hand_model import HandModel
    from vision.skin.profile import SkinProfile

_PAPERS_TRACKERS = {"curvature": "three-point", "eigenhand": "adaptive"}


@dataclass(frozen=True, kw_only=True)
class FollowerOptions:
    """The choices of `encircle track`."""

    detector: str = DETECTORS[0]
    tracker: str | None = None
    """None means the filter of the detector's own paper, or else the robust filter."""
    window: str = WINDOWS[0]
    fingers: int = 1
    profile: SkinProfile | None = None
    """None means a prior that covers every skin tone."""
    motion: MotionModel | None = None
    """None means the standing or the walking model, as the picture suggests."""
    hand_model: HandModel | None = None
    diagnostics: bool = False
    """Whether sightings carry a skin mask and a heat map even where that costs time."""

    def __post_init__(self) -> None:
        for kind, name, names in (
            ("detector", self.detector, DETECTORS),
            ("tracker", self.tracker_name, TRACKERS),
            ("window", self.window, WINDOWS),
        ):
            if name not in names:
                raise VisionError(f"There is no {kind} named {name!r}. Choose from {', '.join(names)}.")
        if not 1 <= self.fingers <= MAX_FINGERS:
            raise VisionError(f"Cannot follow {self.fingers} fingers. Choose from 1 to {MAX_FINGERS}.")

    @property
    def tracker_name(self) -> str:
        return self.tracker or _PAPERS_TRACKERS.get(self.detector, TRACKERS[0])
