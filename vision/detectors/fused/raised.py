"""All the raised fingers of the hand that one tip belongs to."""

from vision.detectors.fused.colour import AdaptiveColour
from vision.detectors.fused.finder import Finder, SecondLook
from vision.detectors.fused.outline import with_outline
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.votes import grouped, pooled
from vision.frame import Image

_RAISED, _STAYS_RAISED = 0.5, 0.3  # apart, so that a finger cannot flicker
_SAME_TIP_WIDTHS = 0.6
_STEP_WIDTHS = 2.0  # as far as a hand moves between frames
_SAME_HAND_WIDTHS = 10.0
_WIDE_LOOK = SecondLook(160, 8)  # reaches the thumb from the little finger
_VIDEO_LOOKS = (SecondLook(128, 8.5),)
_STILL_LOOKS = tuple(
    SecondLook(160, finger_px, flipped, -turn_rad if flipped else turn_rad)
    for finger_px, turn_rad in ((10, 0.0), (12, 0.35), (8.5, -0.35))
    for flipped in (False, True)
)


class RaisedFingers:
    def __init__(self, finder: Finder, colour: AdaptiveColour) -> None:
        self._finder, self._colour = finder, colour
        self._before: list[Peak] = []

    def forget(self) -> None:
        self._before = []

    def beside(self, image: Image, tip: Peak, still: bool) -> list[Peak]:
        """The hand's other raised fingers, the surest first."""
        known = [peak for peak in self._before if peak.widths_to(tip.xy) < _SAME_HAND_WIDTHS]
        if not any(peak.widths_to(tip.xy) < _STEP_WIDTHS for peak in known):
            known = [
                peak for peak in self._finder.peaks(image, _WIDE_LOOK.at(tip)) if peak.confidence >= _RAISED
            ]
        hand = pooled([tip, *known], 1)
        looks = _STILL_LOOKS if still else _VIDEO_LOOKS
        peaks = [peak for look in looks for peak in self._finder.peaks(image, look.at(hand))]
        tips = [pooled(group[: len(looks)], len(looks)) for group in grouped(peaks, _SAME_TIP_WIDTHS)]
        tips = [with_outline(self._colour, image, peak) for peak in tips]
        others = [
            peak for peak in tips if peak.widths_to(tip.xy) > _SAME_TIP_WIDTHS and self._is_raised(peak)
        ]
        self._before = [tip, *others]
        return sorted(others, key=lambda peak: -peak.confidence)

    def _is_raised(self, peak: Peak) -> bool:
        was_raised = any(peak.widths_to(earlier.xy) < _STEP_WIDTHS / 2 for earlier in self._before)
        return peak.confidence >= (_STAYS_RAISED if was_raised else _RAISED)
