"""Where skin moves: the cue that chooses among hands, and that the filter observes."""

import math

import cv2
import numpy as np

from vision.frame import Box, Image, Point

# Above sensor and compression noise, out of 255.
_MOTION_LEVEL = 11
_MEMORY_S = 0.12
# The moving outline of a hand is thickened by this much, to cover its even inside too.
_MOTION_REACH_PX = 7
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


def busiest(moving: Image, side_px: float) -> tuple[Point, float]:
    """The centre of the window that holds the most moving skin, and the share of it that moves."""
    window = (round(side_px) | 1,) * 2
    shares = cv2.blur(moving.astype(np.float32), window, borderType=cv2.BORDER_CONSTANT)
    # A second blur finds the middle of a patch that is smaller than the window, or larger.
    x, y = cv2.minMaxLoc(cv2.blur(shares, window, borderType=cv2.BORDER_CONSTANT))[3]
    return (x, y), float(shares[y, x])


def palm_in(skin: Image, box: Box) -> tuple[Point, float]:
    """The centre and side of a window on the thickest skin in a box."""
    depth = cv2.distanceTransform(np.pad(skin > 127, 1).astype(np.uint8), cv2.DIST_L2, 3)[1:-1, 1:-1]
    _, radius_px, _, (x, y) = cv2.minMaxLoc(box.crop(depth))
    return (box.x + x, box.y + y), _SIDE_IN_PALM_RADII * max(radius_px, _MIN_PALM_RADIUS_PX)
