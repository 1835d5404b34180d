"""From a window of the frame to the tip of the pointing finger."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from vision.detectors.detector import Fingertip, Layer, Search, Sighting
from vision.detectors.skin.mean_shift import hsv_cone, label_regions, region_means, shift_to_modes
from vision.frame import Box, Frame
from vision.skin.adaptation import AdaptiveColours
from vision.skin.fingers import filled
from vision.skin.mixture import Floats, colour_features
from vision.skin.pointing_hand import WORKING_SIDE_PX, Candidate, pointing_candidates
from vision.skin.profile import SkinProfile, odds_to_grey
from vision.skin.reduced import Reduced

# A region's verdict counts this much against each pixel's own, which saves a finger from a leaking region.
_REGION_SHARE = 0.5
# These are log odds of being the pointing finger.
_SURE = 2.0  # no further colour model is tried
_LEARNS_ABOVE = 0.0
_REPORTS_ABOVE = -1.0
_OTHER_FINGER_ABOVE = -3.0
_AS_EXPECTED = 3.0
_PER_WIDTH_OFF = 1.2
_MAX_WIDTHS_OFF = 4.0
# A model learnt from a false tip goes on finding it, so the whole frame is checked afresh this often.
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


class SkinDetector:
    """Segments by mean shift, keeps the skin-coloured regions, and finds the finger by its shape."""

    def __init__(self, profile: SkinProfile | None = None, fingers: int = 1) -> None:
        self._profile = profile
        self._fingers = fingers
        self.reset()

    def reset(self) -> None:
        self._colours = AdaptiveColours(self._profile)
        self._checked_at = -math.inf
        self._rival: Fingertip | None = None

    def detect(self, frame: Frame, search: Search) -> Sighting:
        self._colours.follow_light(frame.image)
        search = self._checked(frame, search)
        view = Reduced.of(frame.image, WORKING_SIDE_PX, _with_knuckles(search).clipped(frame.size))
        features = colour_features(view.image)
        reading = self._best_reading(view, features, search.expected)
        skin = Layer(odds_to_grey(reading.odds), view.box)
        if reading.score < _REPORTS_ABOVE:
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

    def _checked(self, frame: Frame, search: Search) -> Search:
        """The search as given, unless a far better finger lies elsewhere and the track has yet to move."""
        followed = search.expected
        if not followed or (self._rival and _is_same(self._rival, followed)):
            self._rival, self._checked_at = None, frame.t
        elif not self._rival and frame.t - self._checked_at >= _CHECKS_EVERY_S:
            self._checked_at = frame.t
            self._rival = self._find_rival(frame, followed)
        return Search(frame.box, self._rival) if self._rival else search

    def _find_rival(self, frame: Frame, followed: Fingertip) -> Fingertip | None:
        view = Reduced.of(frame.image, WORKING_SIDE_PX)
        features = colour_features(view.image)
        scored = [
            (each.score, each.finger.fingertip(view, 1.0))
            for odds in self._colours.readings(features, recent=False)
            for each in pointing_candidates(odds.reshape(view.image.shape[:2]), features)
        ]
        own = max([_REPORTS_ABOVE - 1, *(score for score, tip in scored if _is_same(tip, followed))])
        score, best = max(scored, key=lambda pair: pair[0], default=(own, None))
        if score < own + _RIVAL_LEAD:
            return None
        self._colours.forget()
        return best

    def _best_reading(self, view: Reduced, features: Floats, expected: Fingertip | None) -> _Reading:
        labels = label_regions(shift_to_modes(hsv_cone(cv2.cvtColor(view.image, cv2.COLOR_BGR2HSV_FULL))))
        readings = []
        for pixel_odds in self._colours.readings(features):
            odds = pixel_odds.reshape(labels.shape)
            odds += _REGION_SHARE * (region_means(labels, odds) - odds)
            ranked = [
                (each.score + _agreement(each.finger.fingertip(view, 1.0), expected), each)
                for each in pointing_candidates(odds, features)
            ]
            readings.append(_Reading(odds, sorted(ranked, key=lambda pair: -pair[0])))
            if readings[-1].score > _SURE + (_AS_EXPECTED if expected else 0):
                break
        return max(readings, key=lambda reading: reading.score)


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
    reach = 2.5 * tip.width_px
    left, top = min(box.x, int(x - reach)), min(box.y, int(y - reach))
    return Box(left, top, max(box.x + box.w, int(x + reach)) - left, max(box.y + box.h, int(y + reach)) - top)
