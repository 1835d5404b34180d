"""The finder: sweeps a picture for fingers, and judges each by looking again."""

from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from vision.detectors.fused.look import Look
from vision.detectors.fused.network import Channel, Networks
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.view import View
from vision.detectors.fused.votes import grouped, pooled
from vision.frame import Image

_MOST_ZOOM = 2.0  # beyond this a far finger is only more blurred


class SecondLook(NamedTuple):
    """A view that faces a tip."""

    side: int
    finger_px: float
    flipped: bool = False
    turn_rad: float = 0.0

    def at(self, tip: Peak) -> View:
        finger_px = min(self.finger_px, max(_MOST_ZOOM * tip.width_px, GLANCE.finger_px))
        return View.facing(tip, (self.side, self.side), finger_px, self.flipped, self.turn_rad)


class Effort(NamedTuple):
    worth_a_look: float
    """The least confidence of a candidate."""
    hopeless: float
    """The confidence below which further looks are not worth their time."""
    candidates: int
    sweeps: int
    """How many of the sweeps should have seen a true tip."""
    looks: tuple[SecondLook, ...]


GLANCE = SecondLook(96, 8.5)
# The closer looks are what tell a fist on its forearm from a finger.
IN_VIDEO = Effort(0.25, 0.25, 2, 1, (SecondLook(96, 8.5, True), SecondLook(128, 13)))
IN_A_STILL = Effort(
    0.2,
    0.0,
    6,
    2,
    (
        SecondLook(128, 10),
        SecondLook(128, 8.5, True, 0.2),
        SecondLook(160, 13, False, -0.2),
        SecondLook(160, 15, True),
    ),
)
_SAME_TIP_WIDTHS = 1.3
_FOLLOWERS_LOOKS = GLANCE, SecondLook(96, 9.5, True)
# What the second looks, the sweeps, the follower and a hand behind the tip count for.
_VOTES = (0.46, 0.22, 0.12, 0.2)
# The follower is as sure as this only of true tips, and knows a curled finger better than the finder does.
_FOLLOWER_CERTAIN, _CERTAINTY_GAIN = 0.75, 2.0
_FOLLOWER_PROPOSES, _FOLLOWERS_SIDES = 0.6, range(96, 193)


def _same(tip: Peak, peaks: Iterable[Peak]) -> list[Peak]:
    """The strongest of the peaks that are this tip, if any is."""
    return [peak for peak in peaks if tip.widths_to(peak.xy) < _SAME_TIP_WIDTHS][:1]


class Finder:
    def __init__(self, networks: Networks, channel: Channel) -> None:
        self._networks, self._channel = networks, channel

    def look(self, image: Image, view: View) -> Look:
        return Look(self._networks.finder, image, view)

    def peaks(self, image: Image, view: View) -> list[Peak]:
        return self.look(image, view).peaks(self._channel)

    def followers_peaks(self, image: Image, view: View) -> list[Peak]:
        return Look(self._networks.follower, image, view).peaks(self._channel)

    def find(
        self, image: Image, views: Sequence[View], effort: Effort, known: Peak | None = None
    ) -> list[Peak]:
        """The likeliest peaks of these views, but for a `known` one, each as its second looks judge it."""
        peaks = [peak for view in views for peak in self.peaks(image, view)]
        if not effort.hopeless:  # every candidate is heard out, so the follower may name some
            small = (view for view in views if max(view.size) in _FOLLOWERS_SIDES)
            proposed = (peak for view in small for peak in self.followers_peaks(image, view)[:1])
            peaks += [
                peak._replace(confidence=effort.worth_a_look)
                for peak in proposed
                if peak.confidence > _FOLLOWER_PROPOSES
            ]
        peaks = [
            peak
            for peak in peaks
            if peak.confidence >= effort.worth_a_look and not (known and _same(known, [peak]))
        ]
        likeliest = grouped(peaks, _SAME_TIP_WIDTHS)[: effort.candidates]
        return [tip for group in likeliest if (tip := self._judged(image, group, effort))]

    def _judged(self, image: Image, swept: Sequence[Peak], effort: Effort) -> Peak | None:
        """The mean over the looks, each aimed by those before it. A false tip seldom survives them all."""
        tip, found, hand = swept[0], list[Peak](), list[float]()
        for done, second_look in enumerate(effort.looks, 1):
            look = self.look(image, second_look.at(tip))
            found += _same(tip, look.peaks(self._channel))
            tip = pooled(found, done) if found else tip._replace(confidence=0.0)
            if tip.confidence < effort.hopeless:
                return None
            hand += look.hand_behind(tip)
        seen = (
            peak
            for look in _FOLLOWERS_LOOKS
            for peak in _same(tip, self.followers_peaks(image, look.at(tip)))
        )
        followed = sum(peak.confidence for peak in seen) / len(_FOLLOWERS_LOOKS)
        in_sweeps = sum(peak.confidence for peak in swept[: effort.sweeps]) / effort.sweeps
        votes = fmean((tip.confidence, in_sweeps, followed, fmean(hand or [0.0])), _VOTES)
        return tip._replace(confidence=votes + _CERTAINTY_GAIN * max(followed - _FOLLOWER_CERTAIN, 0.0))
