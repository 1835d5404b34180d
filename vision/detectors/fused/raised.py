"""All the raised fingers of the hand that one tip belongs to."""

from statistics import fmean

from vision.detectors.fused.colour import AdaptiveColour
from vision.detectors.fused.finder import Finder, SecondLook
from vision.detectors.fused.look import Look
from vision.detectors.fused.network import Channel
from vision.detectors.fused.outline import moved, with_outline
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.votes import grouped, pooled
from vision.frame import Image

_RAISED, _STAYS_RAISED = 0.5, 0.3  # apart, so that a finger cannot flicker
_RAISED_IN_A_STILL = 0.42  # lower, as the mean of many looks is
_SAME_TIP_WIDTHS = 0.6
_TWO_TIPS_SPREAD, _NEIGHBOUR_WIDTHS = 0.3, 1.2
_STEP_WIDTHS = 2.0  # as far as a hand moves between frames
_SAME_HAND_WIDTHS = 10.0
_WIDE_LOOK = SecondLook(160, 8)  # reaches the thumb from the little finger
_TURNS = ((False, 0.0), (True, 0.35), (False, -0.35), (True, 0.0))
# The finder's looks, and the follower's.
_IN_VIDEO = (SecondLook(128, 8.5),), ()
_IN_A_STILL = tuple(
    tuple(SecondLook(side, finger_px, *turn) for finger_px, turn in zip(widths_px, _TURNS, strict=True))
    for side, widths_px in ((192, (12.5, 15, 10.625, 13.75)), (128, (7.5, 8.8, 8.8, 7)))
)


def _parted(tips: list[Peak], looks: list[Look]) -> list[Peak]:
    """Two fingers that lie together make one peak. Each such peak becomes two tips."""
    parted = []
    for tip in tips:
        alone = all(other is tip or tip.widths_to(other.xy) > _NEIGHBOUR_WIDTHS for other in tips)
        spread = fmean(look.sideways_spread(tip) for look in looks) if alone else 0.0
        sides = (-spread, spread) if spread > _TWO_TIPS_SPREAD else (0.0,)
        parted += [moved(tip, side, 0.0, tip.confidence) for side in sides]
    return parted


class RaisedFingers:
    def __init__(self, finder: Finder, colour: AdaptiveColour) -> None:
        self._finder, self._colour = finder, colour
        self._before: list[Peak] = []

    def forget(self) -> None:
        self._before = []

    def of_hand(self, image: Image, tip: Peak, still: bool) -> list[Peak]:
        """This tip, and then the hand's other raised fingers, the surest first."""
        known = [peak for peak in self._before if peak.widths_to(tip.xy) < _SAME_HAND_WIDTHS]
        if not any(peak.widths_to(tip.xy) < _STEP_WIDTHS for peak in known):
            known = [
                peak for peak in self._finder.peaks(image, _WIDE_LOOK.at(tip)) if peak.confidence >= _RAISED
            ]
        hand = pooled([tip, *known], 1)
        finders, followers = _IN_A_STILL if still else _IN_VIDEO
        seen = [self._finder.look(image, look.at(hand)) for look in finders]
        peaks = [peak for look in seen for peak in look.peaks(Channel.ANY_TIP)]
        peaks += [peak for look in followers for peak in self._finder.followers_peaks(image, look.at(hand))]
        looks = len(finders) + len(followers)
        tips = [pooled(group[:looks], looks) for group in grouped(peaks, _SAME_TIP_WIDTHS)]
        tips = [with_outline(self._colour, image, peak) for peak in tips]
        others = [
            peak
            for peak in tips
            if peak.widths_to(tip.xy) > _SAME_TIP_WIDTHS and self._is_raised(peak, still)
        ]
        self._before = [tip, *sorted(others, key=lambda peak: -peak.confidence)]
        return _parted(self._before, seen) if still else self._before

    def _is_raised(self, peak: Peak, still: bool) -> bool:
        if still:
            return peak.confidence >= _RAISED_IN_A_STILL
        was_raised = any(peak.widths_to(earlier.xy) < _STEP_WIDTHS / 2 for earlier in self._before)
        return peak.confidence >= (_STAYS_RAISED if was_raised else _RAISED)
