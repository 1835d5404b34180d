"""What a calibration shows. Nothing slow is imported here."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from vision.frame import Box, Frame

if TYPE_CHECKING:
    from vision.detectors.detector import Layer
    from vision.skin.profile import SkinProfile

_AREA_SHARE = 0.7  # of the frame's shorter side: wide enough to hit without seeing it


@dataclass(frozen=True, eq=False)
class CalibrationView:
    """What to show and say after one frame."""

    area: Box
    mask: Layer | None
    """What counts as skin so far."""
    prompt: str
    speak: str | None
    """The prompt, on the one frame on which it is new."""
    progress: float
    outcome: Literal["saved", "refused"] | None = None
    profile: SkinProfile | None = None


def hand_area(frame: Frame) -> Box:
    """Where the hand is to be held."""
    return Box.around(frame.box.centre, _AREA_SHARE * min(frame.size), frame.size)
