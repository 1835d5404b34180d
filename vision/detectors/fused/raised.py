"""All the raised fingers of the hand that one tip belongs to."""

from vision.detectors.fused.look import Look
from vision.detectors.fused.network import Channel, HeatMapNetwork
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.view import View
from vision.detectors.fused.votes import grouped, pooled
from vision.frame import Image

RAISED = 0.5
STAYS_RAISED = 0.3
SAME_TIP_WIDTHS = 0.6
WIDE_SIZE = (144, 112)  # reaches the thumb from the little finger
HAND_SIZE = (112, 96)
ZOOM = 1.05
VIDEO_VIEWS = ((1.0, False, 0.0),)
STILL_VIEWS = (
    (1.0, False, 0.0),
    (1.0, True, 0.0),
    (1.2, False, 0.35),
    (1.2, True, -0.35),
    (0.85, False, -0.35),
    (0.85, True, 0.35),
)


class RaisedFingers:
    def __init__(self, network: HeatMapNetwork) -> None:
        self._network = network
        self._before: list[Peak] = []

    def forget(self) -> None:
        self._before = []

    def beside(self, image: Image, tip: Peak, still: bool) -> list[Peak]:
        """The hand's other raised fingers, the surest first."""
        known = [peak for peak in self._before if peak.widths_to(tip.xy) < 10]
        if not any(peak.widths_to(tip.xy) < 2 for peak in known):
            wide = Look(self._network, image, View.facing(tip, WIDE_SIZE))
            known = [peak for peak in wide.peaks(Channel.ANY_TIP) if peak.confidence >= RAISED]
        hand = pooled([tip, *known], 1)
        views = STILL_VIEWS if still else VIDEO_VIEWS
        peaks = [
            peak
            for zoom, flipped, turn_rad in views
            for peak in Look(
                self._network, image, View.facing(hand, HAND_SIZE, ZOOM * zoom, flipped, turn_rad)
            ).peaks(Channel.ANY_TIP)
        ]
        tips = [pooled(group[: len(views)], len(views)) for group in grouped(peaks, SAME_TIP_WIDTHS)]
        others = [peak for peak in tips if peak.widths_to(tip.xy) > SAME_TIP_WIDTHS and self._is_raised(peak)]
        self._before = [tip, *others]
        return sorted(others, key=lambda peak: -peak.confidence)

    def _is_raised(self, peak: Peak) -> bool:
        was_raised = any(peak.widths_to(earlier.xy) < 1 for earlier in self._before)
        return peak.confidence >= (STAYS_RAISED if was_raised else RAISED)
