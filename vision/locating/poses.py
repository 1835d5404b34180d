"""A pose is the 3×3 affine map from a thing's own plane to a picture's pixels.

The thing's plane has its origin in the middle of its view, and the view's area there is one.
"""

import cv2
import numpy as np

from vision.frame import Box, Image, Point
from vision.images import scaled
from vision.recognition.vectors import Vectors

Pose = Vectors


def pose_at(centre: Point, size_px: float, angle_rad: float = 0.0) -> Pose:
    cosine, sine = size_px * np.cos(angle_rad), size_px * np.sin(angle_rad)
    return np.array([(cosine, -sine, centre[0]), (sine, cosine, centre[1]), (0, 0, 1)])


def whole_pose(image: Image) -> Pose:
    """The pose of a view in its own pixels."""
    height, width = image.shape[:2]
    return pose_at(((width - 1) / 2, (height - 1) / 2), (width * height) ** 0.5)


def size_px(pose: Pose) -> float:
    return float(abs(pose[0, 0] * pose[1, 1] - pose[0, 1] * pose[1, 0]) ** 0.5)


def moved(pose: Pose, points: Vectors) -> Vectors:
    return points @ pose[:2, :2].T + pose[:2, 2]


def outline(pose: Pose, aspect: float) -> Vectors:
    """The corners of a view whose width is `aspect` times its height."""
    half = np.array([aspect**0.5, aspect**-0.5]) / 2
    return moved(pose, half * [(-1, -1), (1, -1), (1, 1), (-1, 1)]).astype(np.float32)


def box_of(corners: Vectors) -> Box:
    return Box(*cv2.boundingRect(corners.astype(np.float32)))


def overlap(first: Vectors, second: Vectors) -> float:
    """The area that two outlines share, over that of their union."""
    shared = max(cv2.intersectConvexConvex(first, second)[0], 0.0)
    return shared / max(cv2.contourArea(first) + cv2.contourArea(second) - shared, 1.0)


def resampled(image: Image, source: Pose, target: Pose, size: tuple[int, int], border: int) -> Image:
    """A new picture in which what has the pose `source` in `image` has the pose `target`."""
    back = source @ np.linalg.inv(target)
    if (step_px := size_px(back)) > 1.4:  # warping alone would alias
        reach = box_of(moved(back, np.array([(0, 0), (size[0], 0), size, (0, size[1])])))
        if min((part := reach.clipped((image.shape[1], image.shape[0])))[2:]) > 0:
            image = scaled(part.crop(image), 1 / step_px)
            across, down = image.shape[1] / part.w, image.shape[0] / part.h
            shrink = [(across, 0, (0.5 - part.x) * across - 0.5), (0, down, (0.5 - part.y) * down - 0.5)]
            back = np.array(shrink) @ back
    return cv2.warpAffine(
        image, back[:2], size, flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, borderMode=border
    )
