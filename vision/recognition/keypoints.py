"""RootSIFT keypoints, and how many of them two pictures share in the same arrangement."""

import cv2
import numpy as np

from vision.frame import Image
from vision.images import scaled
from vision.recognition.vectors import Vectors

KEYPOINT = np.dtype([("xy", "<c8"), ("pose", "<c8"), ("descriptor", "u1", 128)])
"""`xy` is x + iy from the picture's centre, and `pose` is size · e^(i·angle)."""

_SIDE_PX = 320  # every picture is brought to this square's area
_MAX_KEYPOINTS = 400
_CONTRAST = 0.02  # half of OpenCV's default, for plain things
_RIM = np.ones((7, 7), np.uint8)  # the loop's own edge is no feature of the thing
_DISTANCE_RATIO = 0.85  # Lowe's test, loose because the arrangement is checked too
_POSITION_SLACK, _POSE_SLACK = 0.3, 0.5  # relative; they allow for a change of viewpoint
_SAME_PLACE_PX = 3
_CENTRE_SIGMA_PX = 90  # matches at the rim are mostly on the background


def find_keypoints(pixels: Image, opacity: Image) -> Vectors:
    """Return an array of `KEYPOINT`."""
    factor = min(_SIDE_PX / opacity.size**0.5, 4 * _SIDE_PX / max(opacity.shape))
    grey = scaled(cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY), factor)
    mask = cv2.erode((scaled(opacity, factor) > 127).astype(np.uint8), _RIM)
    sift = cv2.SIFT.create(_MAX_KEYPOINTS, contrastThreshold=_CONTRAST)
    points, descriptors = sift.detectAndCompute(cv2.normalize(grey, grey, 0, 255, cv2.NORM_MINMAX), mask)
    keypoints = np.zeros(len(points), KEYPOINT)
    if points:
        centre = complex(grey.shape[1], grey.shape[0]) / 2
        keypoints["xy"] = [complex(*point.pt) - centre for point in points]
        keypoints["pose"] = [point.size * np.exp(1j * np.radians(point.angle)) for point in points]
        keypoints["descriptor"] = descriptors
    return keypoints[:_MAX_KEYPOINTS]


def _root(keypoints: Vectors) -> Vectors:
    descriptors = keypoints["descriptor"].astype(np.float32)
    return np.sqrt(descriptors / np.maximum(descriptors.sum(axis=1, keepdims=True), 1))


def _matches(query: Vectors, view: Vectors) -> tuple[Vectors, Vectors]:
    """Pairs that are each other's nearest, and clearly nearer than the next."""
    cosines = _root(query) @ _root(view).T
    rows, nearest = np.arange(len(query)), cosines.argmax(axis=1)
    best = cosines[rows, nearest]
    mutual = cosines.max(axis=0)[nearest] == best
    cosines[rows, nearest] = -1
    kept = mutual & (1 - best < _DISTANCE_RATIO**2 * (1 - cosines.max(axis=1)))
    return query[kept], view[nearest[kept]]


def shared_keypoints(query: Vectors, view: Vectors) -> float:
    """The size of the largest set of matches that one turn and zoom explains, counting the middle most.

    Each match proposes the similarity T = pose′/pose. Another agrees if its own T is close, and if its
    offset from the first, times T, is its offset in the view. Trying all is quick, and needs no random draw.
    """
    if min(len(query), len(view)) < 2:
        return 0.0
    ours, theirs = _matches(query, view)
    turn = (theirs["pose"] / ours["pose"])[:, None]
    our_offsets, their_offsets = (side["xy"] - side["xy"][:, None] for side in (ours, theirs))
    spans = np.abs(their_offsets)
    agree = np.abs(their_offsets - turn * our_offsets) < _POSITION_SLACK * spans + _SAME_PLACE_PX
    agree &= (np.abs(turn.T / turn - 1) < _POSE_SLACK) & (spans > _SAME_PLACE_PX)
    weights = np.exp(-0.5 * (np.abs(ours["xy"]) / _CENTRE_SIGMA_PX) ** 2)
    return float((agree @ weights).max(initial=0))
