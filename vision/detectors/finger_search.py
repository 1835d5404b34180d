"""Finds the pointing finger by colour and shape, and keeps to it from frame to frame."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from vision.detectors.detector import Layer, Search, Sighting
from vision.fingertip import Fingertip
from vision.frame import Box, Frame, Image, Point
from vision.skin.adaptation import AdaptiveColours
from vision.skin.fingers import filled
from vision.skin.mixture import Floats, colour_features
from vision.skin.pointing_hand import WORKING_SIDE_PX, Candidate, pointing_candidates
from vision.skin.profile import SkinProfile, odds_to_grey
from vision.skin.reduced import Reduced, stretched

# A region's verdict counts this much against each pixel's own, which saves a finger from a leaking region.
_REGION_SHARE = 0.5
# These are log odds of being the pointing finger.
_SURE = 2.0  # no further colour model is tried
_LEARNS_ABOVE = 0.0
_STARTS_ABOVE = 0.0
_REPORTS_ABOVE = -1.0
_OTHER_FINGER_ABOVE = -3.0
_AS_EXPECTED = 3.0
_PER_WIDTH_OFF = 1.2
_MAX_WIDTHS_OFF = 4.0
_LEARNT_REACH_WIDTHS = 6.0
# A model learnt from a false tip goes on finding it. Such tips lie still, so a still one is checked afresh.
_CHECKS_EVERY_S = 0.5
_RIVAL_LEAD = 2.5  # how much better another finger must look before the followed one is left


@dataclass(frozen=True, eq=False)
class _Reading:
    """What one colour model shows: its candidates with their final scores, the best first."""

    odds: Floats
    ranked: list[tuple[float, Candidate]]

    @property
    def score(self) -> float:
        return self.ranked[0][0] if self.ranked else -math.inf


class FingerSearch:
    """A detector of fingers in a skin map. `segment` numbers a picture's regions, which then vote as one."""

    def __init__(
        self, profile: SkinProfile | None, fingers: int = 1, segment: Callable[[Image], Image] | None = None
    ) -> None:
        self._segment = segment
        self._profile = profile
        self._fingers = fingers
        self.reset()

    def reset(self) -> None:
        self._colours = AdaptiveColours(self._profile)
        self._checked_at = -math.inf
        self._checked_tip: Fingertip | None = None
        self._rival: Fingertip | None = None

    def detect(self, frame: Frame, search: Search) -> Sighting:
        self._colours.follow_light(frame.image)
        search = self._checked(frame, search)
        view = Reduced.of(frame.image, WORKING_SIDE_PX, _with_knuckles(search).clipped(frame.size))
        features = colour_features(view.image)
        reading = self._best_reading(view, features, search.expected)
        skin = Layer(odds_to_grey(reading.odds), view.box)
        if reading.score < (_REPORTS_ABOVE if search.expected else _STARTS_ABOVE):
            return Sighting(skin=skin)
        score, best = reading.ranked[0]
        if score > _LEARNS_ABOVE and not search.still:
            self._colours.learn(best.finger, filled(best.outline, view.image.shape), features)
        others = [
            other.finger
            for _, other in reading.ranked[1:]
            if other.outline is best.outline and other.score > _OTHER_FINGER_ABOVE
        ]
        confidence = 1 / (1 + math.exp(_REPORTS_ABOVE - score))
        fingers = [best.finger, *others][: self._fingers]
        tips = tuple(finger.fingertip(view, confidence) for finger in fingers)
        self._rival = self._rival and tips[0]
        return Sighting(tips, skin=skin)

    def learn_hand(self, image: Image, centre: Point, side_px: float) -> None:
        """Try the colours of this hand too."""
        self._colours.learn_hand(image, centre, side_px)

    def _checked(self, frame: Frame, search: Search) -> Search:
        """The search as given, unless a far better finger lies elsewhere and the track has yet to move."""
        followed = search.expected
        if not followed or (self._rival and _is_same(self._rival, followed)):
            self._rival, self._checked_at = None, frame.t
        elif not self._rival and frame.t - self._checked_at >= _CHECKS_EVERY_S:
            if self._checked_tip and _is_same(self._checked_tip, followed):
                self._rival = self._find_rival(frame, followed)
            self._checked_at, self._checked_tip = frame.t, followed
        return Search(frame.box, self._rival) if self._rival else search

    def _find_rival(self, frame: Frame, followed: Fingertip) -> Fingertip | None:
        view = Reduced.of(frame.image, WORKING_SIDE_PX)
        features = colour_features(view.image)
        scored = [
            (each.score, each.finger.fingertip(view, 1.0))
            for odds in self._colours.fixed_odds(features)
            for each in pointing_candidates(odds.reshape(view.image.shape[:2]), features)
        ]
        own = max([_REPORTS_ABOVE - 1, *(score for score, tip in scored if _is_same(tip, followed))])
        score, best = max(scored, key=lambda pair: pair[0], default=(own, None))
        if score < own + _RIVAL_LEAD:
            return None
        self._colours.forget()
        return best

    def _best_reading(self, view: Reduced, features: Floats, expected: Fingertip | None) -> _Reading:
        labels = self._segment(view.image).ravel() if self._segment else None
        readings = []
        for odds, reach_px in self._odds_and_reach(features, expected):
            if labels is not None:
                odds += _REGION_SHARE * ((np.bincount(labels, odds) / np.bincount(labels))[labels] - odds)
            odds = odds.reshape(view.image.shape[:2])
            ranked = [
                (each.score + _agreement(each.finger.fingertip(view, 1.0), expected), each)
                for each in pointing_candidates(odds, features)
                if not expected or math.dist(view.to_frame(each.finger.end), expected.xy) < reach_px
            ]
            readings.append(_Reading(odds, sorted(ranked, key=lambda pair: -pair[0])))
            if readings[-1].score > _SURE + (_AS_EXPECTED if expected else 0):
                break
        return max(readings, key=lambda reading: reading.score)

    def _odds_and_reach(self, features: Floats, expected: Fingertip | None) -> Iterator[tuple[Floats, float]]:
        """Each colour model in turn, the most specific first, and how far from the finger it holds."""
        if expected and expected.width_px and (odds := self._colours.recent_odds(features)) is not None:
            yield odds, _LEARNT_REACH_WIDTHS * expected.width_px
        for odds in self._colours.fixed_odds(features):
            yield odds, math.inf


def _is_same(tip: Fingertip, followed: Fingertip) -> bool:
    return math.dist(tip.xy, followed.xy) < 2.5 * (tip.width_px or 0)


def _agreement(tip: Fingertip, expected: Fingertip | None) -> float:
    """Log odds for a tip that lies where the followed finger should, and points its way."""
    if not (expected and expected.width_px and expected.direction and tip.direction):
        return 0.0
    widths_off = min(math.dist(tip.xy, expected.xy) / expected.width_px, _MAX_WIDTHS_OFF)
    return _AS_EXPECTED - _PER_WIDTH_OFF * widths_off + float(np.dot(tip.direction, expected.direction)) - 1


def _with_knuckles(search: Search) -> Box:
    """The window, stretched over the back of the hand, whose size and orientation are tested."""
    box, tip = search.window, search.expected
    if not (tip and tip.direction and tip.width_px):
        return box
    x, y = (tip.xy[axis] - 5.5 * tip.width_px * tip.direction[axis] for axis in (0, 1))
    return stretched(box, (x, y), 2.5 * tip.width_px)
