"""Starts, follows and recovers the hand's window, and finds the fingertip in it."""

from dataclasses import replace

import cv2

from vision.detectors.detector import Fingertip, Layer, Search, Sighting
from vision.detectors.eigenhand.observation import moving_hand, moving_skin, palm_in
from vision.detectors.eigenhand.track import HandTrack
from vision.detectors.finger_search import FingerSearch
from vision.frame import Box, Frame, Image, Point
from vision.skin.profile import SkinProfile, prior_profile
from vision.skin.reduced import Reduced, stretched

_WORKING_SIDE_PX = 160
# A pointing hand, in finger widths.
_HAND_SIDE_WIDTHS, _TIP_TO_CENTRE_WIDTHS = 7.0, 3.8
# A finger this sure may start a track with no motion, or correct the drift of one.
_SURE_FINGER = 0.8
_FINGER_PULL = 0.4
_FINGER_SEARCH_SIDES = 1.9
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
        self._grey: Image | None = None
        self._active_at = 0.0

    def detect(self, frame: Frame, search: Search) -> Sighting:
        view = Reduced.of(frame.image, _WORKING_SIDE_PX)
        grey = cv2.blur(cv2.cvtColor(view.image, cv2.COLOR_BGR2GRAY), (3, 3))
        skin = cv2.blur(self._profile.probability(view.image), (3, 3))
        if self._grey is None or self._grey.shape != grey.shape:
            self._grey, self._track = grey, None
        moving, self._grey = moving_skin(skin, grey, self._grey), grey
        layers = cv2.merge([grey, skin])
        seen = self._follow(layers, moving, frame.t)
        tip = self._fingertip(frame, view, search, seen)
        pointing = _hand_behind(tip, view) if tip and tip.confidence >= _SURE_FINGER else None
        # Faces and furniture show false fingers, but still ones.
        finger_moves = bool(tip and _moves(moving, Box.around(view.from_frame(tip.xy), 5, view.size)))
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
        if track.follow(layers, moving, t):
            if _moves(moving, track.box) or not moving_hand(moving):
                self._active_at = t
            if t - self._active_at <= _ABANDONED_AFTER_S:
                return track
        elif not track.is_lost(t):
            return None
        self._track = None
        return None

    def _fingertip(
        self, frame: Frame, view: Reduced, search: Search, seen: HandTrack | None
    ) -> Fingertip | None:
        window = frame.box
        if seen:
            side_px = _FINGER_SEARCH_SIDES * seen.side_px / view.scale
            window = Box.around(view.to_frame(seen.centre), side_px, frame.size)
        tips = self._fingers.detect(frame, replace(search, window=window)).tips
        return tips[0] if tips and window.contains(tips[0].xy) else None


def _moves(moving: Image, box: Box) -> bool:
    return bool(box.crop(moving).mean() > _STILL_SHARE)


def _hand_behind(tip: Fingertip, view: Reduced) -> tuple[Point, float]:
    assert tip.width_px and tip.direction
    x, y = (tip.xy[axis] - _TIP_TO_CENTRE_WIDTHS * tip.width_px * tip.direction[axis] for axis in (0, 1))
    return view.from_frame((x, y)), _HAND_SIDE_WIDTHS * tip.width_px * view.scale
