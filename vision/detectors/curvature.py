"""The detector of Wang and Yuan: YCbCr skin, curvature, and the cross-product and distance filters."""

import math
from collections.abc import Iterator

import cv2
import numpy as np

from vision.detectors.detector import Layer, Search, Sighting
from vision.fingertip import Fingertip
from vision.frame import Frame, Image
from vision.skin.fingers import Finger, Outline, curvature, curvature_peaks, filled, outlines
from vision.skin.profile import SkinProfile, prior_profile
from vision.skin.reduced import Reduced

_WORKING_SIDE_PX = 400
_YCRCB_RANGE = (0, 133, 77), (255, 173, 127)
# Skin probabilities, out of 255. The prior is broad, so it needs stricter ones than a profile.
_PRIOR_LEVELS = (128, 190, 215, 235)
_PROFILE_LEVELS = (60, 128, 200)
# The paper's 5x5 element at 640x480, at our scale.
_ELEMENT = np.ones((3, 3), np.uint8)
_MIN_HAND_AREA_PX = 300
# Any angle under about 70° is a candidate.
_MIN_COSINE = 0.35
# These are in palm radii, so that they suit near and far hands.
_CURVATURE_STEPS = (0.5, 0.9)  # the paper's N: the short one parts close fingers, the long one finds thumbs
_FINGER_DEPTH = 0.35  # whatever is shallower than this in the distance transform is not palm or arm
_MIN_REACH = 0.58  # of a tip, beyond the palm
_CLUSTER_RADIUS = 0.35
# Shading frays a mask where there is no edge. A true tip has at least this share of the outline's contrast.
_MIN_TIP_CONTRAST = 0.5
# Fingers fan out within 120° of their mean direction. What points back is a piece of arm.
_MIN_FAN_COSINE = -0.5


class CurvatureDetector:
    """Finds up to five fingertips on the outline of the largest skin region.

    It needs the palm to size its filters, so it looks at the whole frame whatever the search window is.
    """

    def __init__(self, profile: SkinProfile | None = None, fingers: int = 1) -> None:
        self._profile = profile
        self._fingers = fingers

    def reset(self) -> None:
        """Nothing is kept between frames."""

    def detect(self, frame: Frame, search: Search) -> Sighting:
        view = Reduced.of(frame.image, _WORKING_SIDE_PX)
        edges = _edge_strength(view.image)
        regions = (_largest_region(mask) for mask in self._masks(view.image))
        hands = [(outline, _fingers(outline, edges)) for outline in regions if outline is not None]
        if not hands:
            return Sighting()
        # No one threshold suits every light: take the outline that follows real edges and parts the fingers.
        outline, fingers = max(hands, key=lambda hand: _contrast(edges, hand[0]) * (2 + min(len(hand[1]), 5)))
        tips = [finger.fingertip(view, 1.0) for finger in fingers]
        tips.sort(key=lambda tip: _distance(tip, search.expected))
        return Sighting(
            tuple(tips[: self._fingers]),
            skin=Layer(filled(outline, edges.shape), frame.box),
        )

    def _masks(self, image: Image) -> Iterator[Image]:
        if not self._profile:
            yield cv2.inRange(cv2.cvtColor(image, cv2.COLOR_BGR2YCrCb), *_YCRCB_RANGE)
        probability = (self._profile or prior_profile()).probability(image)
        for level in _PROFILE_LEVELS if self._profile else _PRIOR_LEVELS:
            yield cv2.threshold(probability, level, 255, cv2.THRESH_BINARY)[1]


def _distance(tip: Fingertip, expected: Fingertip | None) -> float:
    return math.dist(tip.xy, expected.xy) if expected else 0.0


def _edge_strength(image: Image) -> Image:
    blue, green, red = cv2.split(cv2.morphologyEx(image, cv2.MORPH_GRADIENT, _ELEMENT))
    return cv2.max(cv2.max(blue, green), red)


def _contrast(edges: Image, points: Outline) -> float:
    return float(np.sqrt(edges[points[:, 1], points[:, 0]].astype(np.float32)).mean() ** 2)


def _largest_region(mask: Image) -> Outline | None:
    # A majority vote fills pinholes as the paper's closing does, without joining fingers that lie close.
    majority = cv2.threshold(cv2.blur(mask, (5, 5)), 127, 255, cv2.THRESH_BINARY)[1]
    mask = cv2.morphologyEx(majority, cv2.MORPH_OPEN, _ELEMENT)
    largest = max(outlines(mask), key=cv2.contourArea, default=None)
    return largest if largest is not None and cv2.contourArea(largest) >= _MIN_HAND_AREA_PX else None


def _fingers(outline: Outline, edges: Image) -> list[Finger]:
    """The hand's fingers, the likeliest to be pointing first."""
    height, width = edges.shape
    corner = outline.min(axis=0) - 1
    local = outline - corner
    depth = cv2.distanceTransform(filled(local, tuple(local.max(axis=0)[::-1] + 2)), cv2.DIST_L2, 3)
    palm_px = float(depth.max())
    from_palm = cv2.distanceTransform((depth <= _FINGER_DEPTH * palm_px).astype(np.uint8), cv2.DIST_L2, 3)
    min_contrast = _MIN_TIP_CONTRAST * _contrast(edges, outline)
    found: list[Finger] = []
    for share in _CURVATURE_STEPS:
        step = max(4, round(share * palm_px))
        for peak in curvature_peaks(curvature(outline, step), _MIN_COSINE, step):
            x, y = outline[peak].tolist()
            reach_px = float(from_palm[y - corner[1], x - corner[0]]) - _FINGER_DEPTH * palm_px
            around = outline.take(np.arange(peak - step, peak + step + 1), axis=0, mode="wrap")
            if (
                1 < x < width - 2
                and 1 < y < height - 2
                and reach_px >= _MIN_REACH * palm_px
                and _contrast(edges, around) >= min_contrast
                and all(math.dist((x, y), other.end) > _CLUSTER_RADIUS * palm_px for other in found)
            ):
                dx, dy = (x, y) - (around[0] + around[-1]) / 2
                direction = dx / math.hypot(dx, dy), dy / math.hypot(dx, dy)
                width_px = min(max(math.dist(around[0], around[-1]), 0.3 * palm_px), 0.6 * palm_px)
                found.append(Finger((x, y), direction, width_px, reach_px))
    # Long and upward is more like an index finger than a thumb or a stray piece of arm.
    found.sort(key=lambda finger: finger.length_px * (finger.direction[1] - 2))
    fan = sum(finger.length_px * complex(*finger.direction) for finger in found)
    return [
        each
        for each in found
        if (complex(*each.direction) * fan.conjugate()).real >= _MIN_FAN_COSINE * abs(fan)
    ]
