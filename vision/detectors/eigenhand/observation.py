"""Where skin moves: the cue that starts a track and that the filter observes."""

import math

import cv2
import numpy as np

from vision.frame import Box, Image, Point
from vision.skin.fingers import filled, outlines

# Above sensor and compression noise, out of 255.
_MOTION_LEVEL = 11
_MEMORY_S = 0.12
# The moving outline of a hand is thickened by this much, to cover its even inside too.
_MOTION_REACH_PX = 7
_MIN_MOVING_AREA_PX = 120
# More change than this is the camera or the light, and tells nothing about the hand.
_MAX_MOVING_SHARE = 0.5
_MIN_PALM_RADIUS_PX = 3.0
_SIDE_IN_PALM_RADII = 3.6


class SkinMotion:
    """Compares each picture with a fading average of earlier ones, so that a slow hand shows too."""

    def __init__(self, image: Image, t: float) -> None:
        self._average, self._t = image.astype(np.float32), t

    def fits(self, image: Image) -> bool:
        return bool(self._average.shape == image.shape)

    def update(self, image: Image, skin: Image, t: float) -> Image:
        """A 0/1 mask of the skin at or beside pixels that have changed."""
        blue, green, red = cv2.split(cv2.absdiff(image, self._average.astype(np.uint8)))
        changed = (cv2.max(cv2.max(blue, green), red) > _MOTION_LEVEL).astype(np.uint8)
        upheaval = changed.mean() > _MAX_MOVING_SHARE
        cv2.accumulateWeighted(
            image, self._average, 1 if upheaval else 1 - math.exp(-abs(t - self._t) / _MEMORY_S)
        )
        self._t = t
        if upheaval:
            return np.zeros_like(skin)
        return cv2.dilate(changed, np.ones((_MOTION_REACH_PX,) * 2, np.uint8)) * (skin > 127)


def centroid(weights: Image, box: Box) -> Point | None:
    """The centre of mass inside a box, if there is any."""
    moments = cv2.moments(np.ascontiguousarray(box.crop(weights)))
    if moments["m00"] <= 0:
        return None
    return box.x + moments["m10"] / moments["m00"], box.y + moments["m01"] / moments["m00"]


def moving_hand(moving: Image) -> Box | None:
    """Roughly where the hand is: at the free end of the largest piece of moving skin."""
    largest = max(outlines(moving), key=cv2.contourArea, default=None)
    if largest is None or cv2.contourArea(largest) < _MIN_MOVING_AREA_PX:
        return None
    depth = _depth(filled(largest, moving.shape))
    radius_px = float(depth.max())
    if radius_px < _MIN_PALM_RADIUS_PX:
        return None
    # An arm comes from an edge of the picture, most often the lower one.
    on_edge = largest[((largest == 0) | (largest == np.array(moving.shape[::-1]) - 1)).any(axis=1)]
    root = on_edge.mean(axis=0) if len(on_edge) else largest[largest[:, 1].argmax()]
    rows, columns = np.nonzero(depth > 0.6 * radius_px)
    end = int(np.hypot(columns - root[0], rows - root[1]).argmax())
    size = moving.shape[1], moving.shape[0]
    return Box.around((columns[end], rows[end]), 4 * radius_px, size)


def palm_in(skin: Image, box: Box) -> tuple[Point, float]:
    """The centre and side of a window on the thickest skin in a box: motion shows only a hand's edges."""
    depth = _depth((skin > 127).astype(np.uint8))
    _, radius_px, _, (x, y) = cv2.minMaxLoc(box.crop(depth))
    return (box.x + x, box.y + y), _SIDE_IN_PALM_RADII * max(radius_px, _MIN_PALM_RADIUS_PX)


def _depth(mask: Image) -> Image:
    return cv2.distanceTransform(np.pad(mask, 1), cv2.DIST_L2, 3)[1:-1, 1:-1]
