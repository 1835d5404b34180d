"""Proposes poses from SIFT keypoints that a view and a picture share in one arrangement (Lowe, 2004)."""

from dataclasses import dataclass

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.images import scaled
from vision.locating.cutout import Cutout, well_exposed
from vision.locating.poses import Pose, moved, size_px, whole_pose
from vision.recognition.vectors import Vectors

_PICTURE_POINTS, _VIEW_POINTS = 4000, 400
_VIEW_AREAS_PX = (260**2, 130**2)  # a far thing shows only the coarse keypoints
_CONTRAST = 0.02
_DISTANCE_RATIO = 0.85  # Lowe's test, loose because the arrangement is checked too
_MAX_MATCHES = 500
_REACH = 1.6  # of the box in which a thing's middle is sought
_SLACK, _POSE_SLACK = 0.25, 0.45  # relative; they allow for a change of viewpoint
_FIT_SLACK = 0.05  # of the thing's size
_MIN_AGREEING, _MAX_POSES = 4, 3
_MAX_SQUASH = 2.5
_MIN_SPREAD = 0.06  # of the thing's size; matches along one line fix only a turn and a zoom


@dataclass(frozen=True, eq=False)
class Keypoints:
    places: Vectors
    """x + iy."""
    frames: Vectors
    """size · e^(i·angle)."""
    descriptors: Vectors


def _detect(pixels: Image, count: int) -> Keypoints:
    sift = cv2.SIFT.create(count, contrastThreshold=_CONTRAST)
    points, descriptors = sift.detectAndCompute(cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY), None)
    descriptors = descriptors if points else np.zeros((0, 128), np.float32)
    return Keypoints(
        np.array([complex(*point.pt) for point in points], np.complex64),
        np.array([point.size * np.exp(1j * np.radians(point.angle)) for point in points], np.complex64),
        np.sqrt(descriptors / np.maximum(descriptors.sum(axis=1, keepdims=True), 1)),
    )


def picture_keypoints(image: Image) -> Keypoints:
    return _detect(well_exposed(image), _PICTURE_POINTS)


def view_keypoints(cutout: Cutout) -> Keypoints:
    """In the thing's own plane."""
    parts = []
    for area in _VIEW_AREAS_PX:
        pixels = scaled(cutout.pixels, (area / cutout.weights.size) ** 0.5)
        found, pose = _detect(pixels, _VIEW_POINTS), whole_pose(pixels)
        size = size_px(pose)
        parts.append(((found.places - complex(*pose[:2, 2])) / size, found.frames / size, found.descriptors))
    return Keypoints(*map(np.concatenate, zip(*parts, strict=True)))


def _rows(places: Vectors) -> Vectors:
    return np.stack([places.real, places.imag], axis=-1).astype(np.float32)


class Matches:
    """Each of a picture's keypoints with its clear match in a view, so that several of the thing can show."""

    def __init__(self, view: Keypoints, picture: Keypoints, near: Box | None = None) -> None:
        if near:
            close = np.abs(picture.places - complex(*near.centre)) < _REACH * max(near.w, near.h)
            picture = Keypoints(picture.places[close], picture.frames[close], picture.descriptors[close])
        ours = theirs = np.zeros(0, int)
        if len(view.places) > 1 and len(picture.places):
            cosines = picture.descriptors @ view.descriptors.T
            nearest = cosines.argmax(axis=1)
            best = cosines[np.arange(len(nearest)), nearest]
            # The next best must be elsewhere on the thing: a keypoint is often found at both sizes.
            elsewhere = np.abs(view.places - view.places[:, None]) > _FIT_SLACK
            ratios = (1 - best) / (1.0001 - (cosines * elsewhere[nearest]).max(axis=1))
            theirs = np.argsort(ratios)[:_MAX_MATCHES]
            theirs = theirs[ratios[theirs] < _DISTANCE_RATIO**2]
            ours = nearest[theirs]
        self._ours, self._theirs = view.places[ours], picture.places[theirs]
        self._turns = picture.frames[theirs] / view.frames[ours]

    def poses(self) -> list[Pose]:
        """Each match proposes a turn and zoom. The largest groups that agree get an affine map."""
        turns = self._turns[:, None]
        predicted = turns * (self._ours - self._ours[:, None])
        error = np.abs(self._theirs - self._theirs[:, None] - predicted)
        agree = error < _SLACK * np.abs(predicted) + _FIT_SLACK * np.abs(turns)
        agree &= np.abs(turns.T / turns - 1) < _POSE_SLACK
        found = []
        for _ in range(_MAX_POSES if len(agree) else 0):
            group = agree[agree.sum(axis=1).argmax()].copy()
            if group.sum() < _MIN_AGREEING:
                break
            if (pose := self._fitted(group)) is not None:
                found.append(pose)
                group |= self._explained(pose)
            agree[group] = agree[:, group] = False
        return found

    def _fitted(self, group: Vectors) -> Pose | None:
        ends = _rows(self._ours[group]), _rows(self._theirs[group])
        size = float(np.median(np.abs(self._turns[group])))
        free = group.sum() >= 2 * _MIN_AGREEING and np.linalg.eigvalsh(np.cov(ends[0].T))[0] > _MIN_SPREAD**2
        for fit in (cv2.estimateAffine2D, cv2.estimateAffinePartial2D)[0 if free else 1 :]:
            move, _ = fit(*ends, ransacReprojThreshold=_FIT_SLACK * size, maxIters=200)
            if move is not None and np.isfinite(move).all() and np.linalg.det(move[:, :2]) > (size / 2) ** 2:
                longest, shortest = np.linalg.svd(move[:, :2], compute_uv=False)
                if longest < _MAX_SQUASH * min(shortest, size):
                    return np.vstack([move, (0, 0, 1)])
        return None

    def _explained(self, pose: Pose) -> Vectors:
        turn = complex(pose[0, 0] + pose[1, 1], pose[1, 0] - pose[0, 1]) / 2
        error = np.linalg.norm(moved(pose, _rows(self._ours)) - _rows(self._theirs), axis=1)
        return (error < 1.5 * _FIT_SLACK * size_px(pose)) & (np.abs(self._turns / turn - 1) < _POSE_SLACK)

    def support(self, pose: Pose) -> int:
        """How many places on the thing are matched as a pose has it."""
        return len(np.unique(np.round(self._ours[self._explained(pose)] * 50)))
