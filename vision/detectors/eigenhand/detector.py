"""Starts, follows and recovers the hand's window, and finds the fingertip in it."""

from dataclasses import replace

import cv2

from vision.detectors.detector import Layer, Search, Sighting
from vision.detectors.eigenhand.observation import SkinMotion, moving_hand, palm_in
from vision.detectors.eigenhand.track import HandTrack
from vision.detectors.finger_search import FingerSearch
from vision.fingertip import Fingertip
from vision.frame import Box, Frame, Image, Point
from vision.skin.profile import SkinProfile, prior_profile
from vision.skin.reduced import Reduced, stretched

_WORKING_SIDE_PX = 160
# A pointing hand, in finger widths.
_TIP_TO_PALM_WIDTHS, _MIN_SIDE_WIDTHS = 3.8, 3.6
# A finger this sure may start a track with no motion, or correct the drift of one.
_SURE_FINGER = 0.8
_FINGER_PULL = 0.4
_FINGER_SEARCH_SIDES = 1.9
_MIN_SEARCH_SHARE = 0.45  # of the frame: a window that began on an entering finger is too small for its hand
# A window that has lain still this long, while skin moves elsewhere, is on a face or on furniture.
_ABANDONED_AFTER_S = 0.3
_STILL_SHARE = 0.1


class EigenhandDetector:
    """Reports the hand's box, and a fingertip inside it when the hand points."""

    def __init__(self, profile: SkinProfile | None = None) -> None:
        self._profile = profile or prior_profile()
        self._fingers = FingerSearch(profile)
        self.reset()

    def reset(self) -> None:
        self._fingers.reset()
        self._track: HandTrack | None = None
        self._motion: SkinMotion | None = None
        self._active_at = 0.0

    def detect(self, frame: Frame, search: Search) -> Sighting:
        view = Reduced.of(frame.image, _WORKING_SIDE_PX)
        smooth = cv2.blur(view.image, (3, 3))
        skin = cv2.blur(self._profile.probability(view.image), (3, 3))
        if not (self._motion and self._motion.fits(smooth)):
            self._motion, self._track = SkinMotion(smooth, frame.t), None
        moving = self._motion.update(smooth, skin, frame.t)
        layers = cv2.merge([cv2.cvtColor(smooth, cv2.COLOR_BGR2GRAY), skin, moving])
        seen = self._follow(layers, moving, frame.t)
        tip = self._fingertip(frame, view, search, seen)
        # Faces and furniture show false fingers, but still ones.
        finger_moves = bool(tip and _moves(moving, Box.around(view.from_frame(tip.xy), 5, view.size)))
        if tip and seen and not (finger_moves or seen.reaches(view.from_frame(tip.xy))):
            tip = None
        pointing = _hand_behind(tip, view, skin) if tip and tip.confidence >= _SURE_FINGER else None
        if seen and pointing and finger_moves:
            seen.pull_towards(layers, *pointing, _FINGER_PULL)
        elif not seen:
            start = pointing if finger_moves else None
            if not (start or self._track):
                start = palm_in(skin, box) if (box := moving_hand(moving)) else pointing
            if start:
                seen = self._track = HandTrack(layers, *start, frame.t)
                self._active_at = frame.t
        if not seen:
            return Sighting(skin=Layer(skin, frame.box))
        hand = view.box_to_frame(seen.box)
        hand = (stretched(hand, tip.xy, tip.width_px or 1) if tip else hand).clipped(frame.size)
        return Sighting((tip,) if tip else (), hand, skin=Layer(skin, frame.box))

    def _follow(self, layers: Image, moving: Image, t: float) -> HandTrack | None:
        """The track, if its hand is in view."""
        if not (track := self._track):
            return None
        if track.follow(layers, t):
            if _moves(moving, track.box) or not moving_hand(moving):
                self._active_at = t
            if t - self._active_at <= _ABANDONED_AFTER_S:
                return track
        elif not (track.is_lost(t) or _moves(moving, track.box)):  # else it has changed, and is not hidden
            return None
        self._track = None
        return None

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


def _moves(moving: Image, box: Box) -> bool:
    return bool(box.crop(moving).mean() > _STILL_SHARE)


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
