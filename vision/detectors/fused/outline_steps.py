"""Follows a finger by its outline alone for a frame or two, which costs far less than the follower."""

import math

from vision.detectors.fused.colour import AdaptiveColour
from vision.detectors.fused.outline import Outline, finger_patch, moved
from vision.detectors.fused.peak import Peak
from vision.frame import Frame, Image

_LEAST_CONTRAST = 0.7  # between the finger and what lies beside it, in the skin map
_MOST_SURPRISE_WIDTHS = 0.2  # further from the prediction, the patch no longer holds the whole tip
_LONGEST_S = 0.085  # two frames, at the usual rate


class OutlineSteps:
    """The outline's end keeps its place beside the network's tip, so a step adds no offset of its own."""

    def __init__(self, colour: AdaptiveColour) -> None:
        self._colour = colour
        self._known: Outline | None = None
        self._t = -math.inf
        self._confidence = 0.0

    def forget(self) -> None:
        self._known = None

    def start(self, patch: Image, tip: Peak, t: float) -> None:
        """Take the patch about a tip of which the networks are sure."""
        outline = Outline.of(self._colour, patch)
        self._known = outline if outline.contrast >= _LEAST_CONTRAST else None
        self._t, self._confidence = t, tip.confidence

    def step(self, frame: Frame, expected: Peak) -> Peak | None:
        """The tip, unless it takes a network to tell."""
        if self._known is None or not 0 < frame.t - self._t <= _LONGEST_S:
            return None
        outline = Outline.of(self._colour, finger_patch(frame.image, expected))
        u, v = outline.pad_u - self._known.pad_u, outline.pad_v - self._known.pad_v
        if outline.contrast < _LEAST_CONTRAST or math.hypot(u, v) > _MOST_SURPRISE_WIDTHS:
            return None
        return moved(expected, u, v, self._confidence)
