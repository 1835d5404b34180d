"""A hand shape while it is being edited, with undo. It knows nothing of Qt."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from app.errors import AppError
from trackers.particles.dynamics import Floats
from vision.detectors.contour.hand_model import MAX_CONTROL_POINTS, MIN_CONTROL_POINTS, HandShape
from vision.detectors.contour.templates import upright_poses
from vision.frame import Point, Size

POINT, CLICK = 0, 1
_UNDO_STEPS = 200
_FIRST_HEIGHT = 0.6  # of the picture
_FINGER_PX_RANGE = (2.0, 2000.0)


@dataclass(frozen=True, eq=False)
class _Version:
    poses: Floats
    """`(2, n, 2)`, in the hand's own frame."""
    placements: Floats
    """`(2, 2, 3)`: the affine map that lays each pose on its picture."""
    tip: int


class HandDraft:
    """Each pose lies on a picture of its own, so the hand may have moved between the two.

    Make each change through `edit`, or call `checkpoint` before a run of changes, such as a drag.
    """

    _now: _Version

    def __init__(self, shape: HandShape, picture_size: Size) -> None:
        self.pose = POINT
        self._past: list[_Version] = []
        self._future: list[_Version] = []
        self.start_from(shape, picture_size)
        self._saved = self._now

    @property
    def tip(self) -> int:
        return self._now.tip

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @property
    def unsaved(self) -> bool:
        return self._now is not self._saved

    def mark_saved(self) -> None:
        self._saved = self._now

    def points(self, pose: int | None = None) -> Floats:
        """A pose's control points, in pixels of the picture that is being edited."""
        placement = self._now.placements[self.pose]
        return self._now.poses[self.pose if pose is None else pose] @ placement[:, :2].T + placement[:, 2]

    def shape(self, name: str) -> HandShape:
        """Both poses, in pixels of the point pose's picture."""
        placement = self._now.placements[POINT]
        point, click = (self._now.poses @ placement[:, :2].T + placement[:, 2]).round(2).tolist()
        return HandShape(name, tuple(map(tuple, point)), tuple(map(tuple, click)), self.tip)

    def checkpoint(self) -> None:
        self._past = [*self._past[1 - _UNDO_STEPS :], self._now]
        self._future.clear()

    def edit(self, change: Callable[[], object]) -> None:
        """Run `change` as one step of undo. If it raises, no step is recorded."""
        before = self._now
        change()
        after, self._now = self._now, before
        self.checkpoint()
        self._now = after

    def undo(self) -> None:
        if self._past:
            self._future.append(self._now)
            self._now = self._past.pop()

    def redo(self) -> None:
        if self._future:
            self._past.append(self._now)
            self._now = self._future.pop()

    def start_from(self, shape: HandShape, picture_size: Size) -> None:
        """Lay a shape in the middle of the picture."""
        poses = upright_poses(shape)[::-1]
        scale = _FIRST_HEIGHT * picture_size[1] / np.ptp(poses[POINT, :, 1])
        placement = np.column_stack([scale * np.eye(2), np.array(picture_size) / 2])
        self._now = _Version(poses, np.array([placement, placement]), shape.tip)

    def rescale(self, old_size: Size, new_size: Size, both: bool) -> None:
        """Keep the outline in its place when a picture of another size is put behind one pose, or both."""
        placements, was_saved = self._now.placements.copy(), not self.unsaved
        zoom = min(new_size) / min(old_size)
        for pose in (POINT, CLICK) if both else (self.pose,):
            placements[pose] *= zoom
            placements[pose, :, 2] += (np.array(new_size) - zoom * np.array(old_size)) / 2
        self._now = replace(self._now, placements=placements)
        if was_saved:
            self.mark_saved()

    def move_point(self, index: int, xy: Point) -> None:
        """In the point pose, a point that both poses share moves in both: only the thumb is drawn twice."""
        poses, placement = self._now.poses.copy(), self._now.placements[self.pose]
        shared = self.pose == POINT and np.allclose(poses[POINT, index], poses[CLICK, index])
        poses[slice(None) if shared else self.pose, index] = np.linalg.solve(
            placement[:, :2], xy - placement[:, 2]
        )
        self._now = replace(self._now, poses=poses)

    def add_point(self, xy: Point) -> int:
        """Add a point to both poses, between the neighbours that it suits best, and return its index."""
        points = self.points()
        if len(points) >= MAX_CONTROL_POINTS:
            raise AppError(f"An outline has at most {MAX_CONTROL_POINTS} points. Remove one first.")
        distances = np.hypot(*(points - xy).T)
        index = int((distances[:-1] + distances[1:] - np.hypot(*np.diff(points, axis=0).T)).argmin()) + 1
        between = self._now.poses[:, index - 1 : index + 1].mean(axis=1)
        poses = np.insert(self._now.poses, index, between, axis=1)
        self._now = replace(self._now, poses=poses, tip=self.tip + (index <= self.tip))
        self.move_point(index, xy)
        return index

    def remove_point(self, index: int) -> None:
        if index == self.tip:
            raise AppError("This point is the fingertip. Mark another as the fingertip first.")
        if len(self.points()) <= MIN_CONTROL_POINTS:
            raise AppError(f"An outline needs at least {MIN_CONTROL_POINTS} points. Move this one instead.")
        poses = np.delete(self._now.poses, index, axis=1)
        self._now = replace(self._now, poses=poses, tip=self.tip - (index < self.tip))

    def mark_tip(self, index: int) -> None:
        self._now = replace(self._now, tip=index)

    def transform(
        self, shift: Point = (0, 0), zoom: float = 1, degrees: float = 0, mirror: bool = False
    ) -> None:
        """Move the whole outline on its picture, about its middle."""
        cos, sin = zoom * math.cos(math.radians(degrees)), zoom * math.sin(math.radians(degrees))
        turn = np.array([[cos, -sin], [sin, cos]]) * [-1 if mirror else 1, 1]
        points = self.points()
        middle = points.mean(axis=0)
        self.lay_on((points - middle) @ turn.T + middle + shift)

    def lay_on(self, points: Floats) -> None:
        """Take the affine map that brings the control points nearest to `points`."""
        own, placements = self._now.poses[self.pose], self._now.placements.copy()
        placement = np.linalg.lstsq(np.column_stack([own, np.ones(len(own))]), points)[0].T
        if _FINGER_PX_RANGE[0] ** 2 < abs(np.linalg.det(placement[:, :2])) < _FINGER_PX_RANGE[1] ** 2:
            # Until the click pose has been placed on its own, it keeps up with the point pose.
            together = self.pose == POINT and np.array_equal(*placements)
            placements[slice(None) if together else self.pose] = placement
            self._now = replace(self._now, placements=placements)
