"""Reports the tracked hand's box, and finds the fingertip in it."""

from dataclasses import replace

import cv2

from vision.detectors.detector import Layer, Search, Sighting
from vision.detectors.eigenhand.keeper import TrackKeeper
from vision.detectors.eigenhand.observation import SkinMotion, palm_in
from vision.detectors.eigenhand.track import HandTrack
from vision.detectors.finger_search import FingerSearch
from vision.fingertip import Fingertip
from vision.frame import Box, Frame, Image, Point
from vision.skin.profile import SkinProfile, prior_profile
from vision.skin.reduced import Reduced, stretched

_WORKING_SIDE_PX = 160
# A pointing hand, in finger widths.
_TIP_TO_PALM_WIDTHS, _MIN_SIDE_WIDTHS = 3.8, 3.6
# A finger this sure, with a palm behind it, shows a hand that the spotter missed, such as one in a glove.
_SURE_FINGER = 0.8
_STILL_SHARE = 0.1  # of the pixels round a tip; faces and furniture show false fingers, but still ones
_FINGER_SEARCH_SIDES = 2.6
_MIN_SEARCH_SHARE = 0.45  # of the frame: a window that began on an entering finger is too small for its hand


class EigenhandDetector:
    """Reports the hand's box, and a fingertip inside it when the hand points."""

    def __init__(self, profile: SkinProfile | None = None) -> None:
        self._profile = profile or prior_profile()
        self._fingers = FingerSearch(profile)
        self.reset()

    def reset(self) -> None:
        self._fingers.reset()
        self._keeper = TrackKeeper()
        self._motion: SkinMotion | None = None

    def detect(self, frame: Frame, search: Search) -> Sighting:
        view = Reduced.of(frame.image, _WORKING_SIDE_PX)
        smooth = cv2.blur(view.image, (3, 3))
        skin = cv2.blur(self._profile.probability(view.image), (3, 3))
        if not (self._motion and self._motion.fits(smooth)):
            self._motion, self._keeper = SkinMotion(smooth, frame.t), TrackKeeper()
        moving = self._motion.update(smooth, skin, frame.t)
        layers = cv2.merge([cv2.cvtColor(smooth, cv2.COLOR_BGR2GRAY), skin, moving])
        seen = self._keeper.update(frame, view, layers)
        if seen and self._keeper.spotted_at == frame.t:
            self._fingers.learn_hand(view.image, seen.centre, seen.side_px)
        tip = None if seen and self._keeper.closed else self._fingertip(frame, view, search, seen)
        if tip and seen and not seen.reaches(view.from_frame(tip.xy)):
            tip = None
        sure = tip and tip.confidence >= _SURE_FINGER and (search.still or _moves(tip, view, moving))
        if tip and sure and (pointing := _hand_behind(tip, view, skin)):
            seen = seen or self._keeper.start(layers, *pointing, frame.t)
            self._keeper.confirm(frame.t)
        if not seen:
            return Sighting(skin=Layer(skin, frame.box))
        hand = view.box_to_frame(seen.box)
        hand = (stretched(hand, tip.xy, tip.width_px or 1) if tip else hand).clipped(frame.size)
        return Sighting((tip,) if tip else (), hand, skin=Layer(skin, frame.box))

    def _fingertip(
        self, frame: Frame, view: Reduced, search: Search, seen: HandTrack | None
    ) -> Fingertip | None:
        window = frame.box
        if seen:
            side_px = max(
                _FINGER_SEARCH_SIDES * seen.side_px / view.scale, _MIN_SEARCH_SHARE * max(frame.size)
            )
            window = Box.around(view.to_frame(seen.centre), side_px, frame.size)
        tips = self._fingers.detect(frame, replace(search, window=window)).tips
        return tips[0] if tips and window.contains(tips[0].xy) else None


def _moves(tip: Fingertip, view: Reduced, moving: Image) -> bool:
    return bool(Box.around(view.from_frame(tip.xy), 5, view.size).crop(moving).mean() > _STILL_SHARE)


def _hand_behind(tip: Fingertip, view: Reduced, skin: Image) -> tuple[Point, float] | None:
    """The centre and side of a window on a finger's hand; None if no palm lies behind the finger."""
    assert tip.width_px and tip.direction
    pad, width_px = complex(*view.from_frame(tip.xy)), tip.width_px * view.scale
    behind = pad - _TIP_TO_PALM_WIDTHS * width_px * complex(*tip.direction)
    palm, side_px = palm_in(skin, Box.around((behind.real, behind.imag), 3 * width_px, view.size))
    if side_px < _MIN_SIDE_WIDTHS * width_px:
        return None
    centre = complex(*palm) + 0.25 * (pad - complex(*palm))
    return (centre.real, centre.imag), max(side_px, 1.6 * abs(pad - centre))
