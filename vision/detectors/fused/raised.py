"""All the raised fingers of the hand that one tip belongs to."""

from vision.detectors.fused.judge import Judge
from vision.detectors.fused.look import Look
from vision.detectors.fused.network import Channel, HeatMapNetwork
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.view import View
from vision.detectors.fused.votes import grouped, pooled
from vision.frame import Image

_RAISED, _STAYS_RAISED = 0.45, 0.3  # apart, so that a finger cannot flicker
_SAME_TIP_WIDTHS = 0.6
_STEP_WIDTHS = 2.0  # as far as a hand moves between frames
_SAME_HAND_WIDTHS = 10.0
_WIDE_SIZE = (144, 112)  # reaches the thumb from the little finger
_HAND_SIZE = (112, 96)
# Zoom, mirroring and turn.
_VIDEO_VIEWS = ((1.05, False, 0.0),)
_STILL_VIEWS = tuple(
    (zoom, flipped, -turn_rad if flipped else turn_rad)
    for zoom, turn_rad in ((1.05, 0.0), (1.25, 0.35), (0.9, -0.35))
    for flipped in (False, True)
)


class RaisedFingers:
    def __init__(self, network: HeatMapNetwork, judge: Judge) -> None:
        self._network, self._judge = network, judge
        self._before: list[Peak] = []

    def forget(self) -> None:
        self._before = []

    def beside(self, image: Image, tip: Peak, still: bool) -> list[Peak]:
        """The hand's other raised fingers, the surest first."""
        known = [peak for peak in self._before if peak.widths_to(tip.xy) < _SAME_HAND_WIDTHS]
        if not any(peak.widths_to(tip.xy) < _STEP_WIDTHS for peak in known):
            wide = Look(self._network, image, View.facing(tip, _WIDE_SIZE))
            known = [peak for peak in wide.peaks(Channel.ANY_TIP) if peak.confidence >= _RAISED]
        hand = pooled([tip, *known], 1)
        views = _STILL_VIEWS if still else _VIDEO_VIEWS
        peaks = [
            peak
            for zoom, flipped, turn_rad in views
            for peak in Look(
                self._network, image, View.facing(hand, _HAND_SIZE, zoom, flipped, turn_rad)
            ).peaks(Channel.ANY_TIP)
        ]
        tips = [pooled(group[: len(views)], len(views)) for group in grouped(peaks, _SAME_TIP_WIDTHS)]
        tips = [self._judge.with_outline(image, peak) for peak in tips]
        others = [
            peak for peak in tips if peak.widths_to(tip.xy) > _SAME_TIP_WIDTHS and self._is_raised(peak)
        ]
        self._before = [tip, *others]
        return sorted(others, key=lambda peak: -peak.confidence)

    def _is_raised(self, peak: Peak) -> bool:
        was_raised = any(peak.widths_to(earlier.xy) < _STEP_WIDTHS / 2 for earlier in self._before)
        return peak.confidence >= (_STAYS_RAISED if was_raised else _RAISED)
