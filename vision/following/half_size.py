"""Follows a wide finger in a frame's half-size preview, so that the whole need not be decoded."""

import math

from vision.detectors.detector import Detector, Search, Sighting
from vision.fingertip import Fingertip
from vision.following.observation import Observation
from vision.frame import Box, Frame, Point

# At half size such a finger still has twice the pixels across that the networks are shown.
_NARROWEST_FINGER_PX = 34
_STARTING_MARGIN = 1.2  # so that the picture does not flicker between its sizes
# The detector notes where a finger first was, and must have seen it leave before its pixels change size.
_MOVED_WIDTHS = 3.0
_HALF_PIXEL = 0.5  # the centre of the preview's first pixel lies between the frame's first two


def wide_enough(seen: Observation | None, so_far: bool) -> bool:
    """Whether half the size will do for the frame after `seen`. A short gap in the track changes nothing."""
    if seen is None or seen.finger is None:
        return so_far and seen is not None and seen.following
    return (seen.finger.width_px or 0) >= _NARROWEST_FINGER_PX * (1 if so_far else _STARTING_MARGIN)


class HalfSizeDetector:
    """Takes and gives the frame's own pixels. It serves a detector that gives only one tip, with a width.

    Narrow fingers, and every search of the whole frame, get the whole picture.
    """

    def __init__(self, detector: Detector) -> None:
        self._detector = detector
        self._first_xy: Point | None = None
        self._moved = False

    def reset(self) -> None:
        self._first_xy, self._moved = None, False
        self._detector.reset()

    def detect(self, frame: Frame, search: Search) -> Sighting:
        finger = self._wide_and_moved(search.expected)
        if finger is None or search.window == frame.box or frame.preview.shape[1] == frame.size[0]:
            return self._detector.detect(frame, search)
        window = Box(*(length // 2 for length in search.window))
        expected = _scaled(finger, 1 / 2, -_HALF_PIXEL / 2)
        seen = self._detector.detect(Frame(frame.preview, frame.t, frame.index), Search(window, expected))
        return Sighting(tuple(_scaled(tip, 2, _HALF_PIXEL) for tip in seen.tips))

    def _wide_and_moved(self, finger: Fingertip | None) -> Fingertip | None:
        if finger is None or finger.width_px is None:
            self._first_xy, self._moved = None, False
            return None
        self._first_xy = self._first_xy or finger.xy
        self._moved = self._moved or math.dist(finger.xy, self._first_xy) > _MOVED_WIDTHS * finger.width_px
        return finger if self._moved and finger.width_px >= _NARROWEST_FINGER_PX else None


def _scaled(tip: Fingertip, scale: float, shift: float) -> Fingertip:
    xy = tip.xy[0] * scale + shift, tip.xy[1] * scale + shift
    return Fingertip(xy, tip.confidence, tip.width_px and tip.width_px * scale, tip.direction)
