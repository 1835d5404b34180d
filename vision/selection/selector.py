"""Keeps the path and the loop on the scene, from the first point to the snap."""

import math

from vision.errors import VisionError
from vision.following.observation import Observation
from vision.frame import Frame, Point, Size
from vision.selection.anchor import Anchor
from vision.selection.best_frame import best_frame
from vision.selection.flow import SmallGrey
from vision.selection.hand_area import NO_HAND, HandArea
from vision.selection.history import History
from vision.selection.loop import has_closed, loop_from_path
from vision.selection.object_lock import ObjectLock
from vision.selection.polyline import Polyline
from vision.selection.snap import OUT_OF_VIEW, Snap, cut_snap
from vision.selection.trail import Trail
from vision.similarity import Points, Similarity, as_complex, as_pairs, as_rows, filled, onto_square

MAX_PATH_POINTS = 1000  # over half a minute of steady drawing
_RECENT_POINTS = 120  # two seconds at 60 frames a second: the longest that "start" takes to be recognised
_MIN_STEP = 0.004  # of the frame's shorter side
_CLOSURE_CHECK_S = 0.06
_IN_VIEW_SHARES = (0.5, 0.7)  # of the loop: out below the first, back above the second, so it cannot flicker


class Selector:
    """The selection in progress. All that it returns is in the newest frame's pixels.

    With `anchored` the path and the loop move with the scene; without it they stay on the screen.
    Without `snaps` no past frames are kept, which saves time and memory: only the loop's own can be cut.
    One thread at a time may use it.
    """

    def __init__(self, anchored: bool = True, *, snaps: bool = True) -> None:
        self.anchored, self._snaps = anchored, snaps
        self._frame: Frame | None = None
        self._hand_area = HandArea()
        self._hand = NO_HAND
        self._recent = Trail(_RECENT_POINTS)
        self._anchor: Anchor | None = None
        self._history = History()
        self.clear()

    def clear(self) -> None:
        """Forget the path and the loop."""
        self._path = Trail(MAX_PATH_POINTS)
        self._loop: Points | None = None
        self._lock: ObjectLock | None = None
        self._closed, self._checked_t = False, -math.inf
        self._in_view = True

    def begin(self, t: float) -> None:
        """Start a new path with what the finger has done since `t`."""
        self.clear()
        self._path = self._recent.between(t, math.inf, MAX_PATH_POINTS)

    def update(self, frame: Frame, observation: Observation, drawing: bool) -> None:
        """Take the next frame. While `drawing`, and until there is a loop, its tip extends the path."""
        before, self._frame = self._frame, frame
        if before is not None and before.size != frame.size:
            self._move(_resizing(before.size, frame.size))
            self._anchor = None
        if before is not None and frame.t < before.t:  # another source, with its own clock
            self._recent = Trail(_RECENT_POINTS)
            self._path.times += frame.t - before.t
            self._checked_t, self._anchor = -math.inf, None
        if self.anchored or self._snaps:
            self._hand = self._hand_area.update(observation, frame.size)
        if drawing or self._loop is not None or len(self._path.points):
            if self.anchored and (step := self._scene_step(frame)):
                self._move(step)
            elif before is not None:  # as on a blank wall: everything stays where it is on the screen
                self._history.lose_track(abs(frame.t - before.t))
            if self._snaps:
                self._history.add(frame, self._hand)
            self._check_view(frame.size)
        else:
            self._anchor = None
            self._history.frames.clear()
        if observation.tip is not None:
            tip = complex(*observation.tip)
            self._recent.add(tip, frame.t)
            if drawing and self._loop is None:
                self._path.add(tip, frame.t, _MIN_STEP * min(frame.size))

    def finish(self, t: float) -> bool:
        """Make the loop from the path as it was at `t`. If there is none, keep the path and return False."""
        drawn = self._path.between(-math.inf, t, MAX_PATH_POINTS)
        if not self._adopt(drawn.points):
            return False
        self._path = drawn
        return True

    def set_loop(self, points: tuple[Point, ...] | list[Point]) -> bool:
        """Make the loop from points drawn another way, as with a mouse. False if they encircle nothing."""
        if not self._adopt(as_complex(points)):
            return False
        self._path = Trail(MAX_PATH_POINTS)
        return True

    def set_outline(self, outline: tuple[Point, ...], frame: Frame) -> None:
        """Take as the loop an outline that was found in a recent `frame`, and hold it on its thing."""
        self.clear()
        self._loop, self._closed = as_complex(outline), True
        self._lock = ObjectLock(SmallGrey.of(frame.image), self._loop, self._hand)

    def snap(self) -> Snap:
        """Cut the loop from the best recent frame. Raises VisionError if none shows it."""
        if self._loop is None:
            raise VisionError("There is no loop. Circle a thing first.")
        best = best_frame(self._history.frames, self._loop)
        if best is None:
            raise VisionError(OUT_OF_VIEW)
        return cut_snap(best.frame.image, as_pairs(best.to_now.inverse()(self._loop)))

    @property
    def path(self) -> tuple[Point, ...]:
        return as_pairs(self._path.points)

    @property
    def polyline(self) -> Polyline:
        """`path`, for those who take it in every frame."""
        return Polyline(self._path.points)

    @property
    def loop(self) -> tuple[Point, ...] | None:
        return None if self._loop is None else as_pairs(self._loop)

    @property
    def closed(self) -> bool:
        """Whether the path has met itself. It stays true until the path is cleared."""
        times = self._path.times
        grown = len(times) and times[-1] > self._checked_t
        if grown and not self._closed and self._frame and self._frame.t - self._checked_t >= _CLOSURE_CHECK_S:
            self._closed, self._checked_t = has_closed(self._path.points, self._frame.size), self._frame.t
        return self._closed

    @property
    def in_view(self) -> bool:
        """False while most of the loop is outside the picture."""
        return self._in_view

    def _adopt(self, points: Points) -> bool:
        frame = self._frame
        polygon = loop_from_path(points, frame.size) if frame else None
        if frame is None or polygon is None:
            return False
        self._loop, self._lock, self._closed = as_complex(polygon), None, True
        if not self._history.frames:
            self._history.add(frame, self._hand)
        self._check_view(frame.size)
        return True

    def _scene_step(self, frame: Frame) -> Similarity | None:
        self._anchor = self._anchor or Anchor()
        if self._loop is not None and self._lock is None:
            self._lock = self._new_lock(self._loop)
        return self._anchor.update(frame, self._hand, self._lock if self._in_view else None, self._loop)

    def _new_lock(self, loop: Points) -> ObjectLock | None:
        best = best_frame(self._history.frames, loop)
        if best is None:
            return None
        return ObjectLock(SmallGrey.of(best.frame.image), best.to_now.inverse()(loop), best.hand)

    def _move(self, step: Similarity) -> None:
        self._path.move(step)
        self._recent.move(step)
        self._history.move(step)
        if self._loop is not None:
            self._loop = step(self._loop)

    def _check_view(self, size: Size) -> None:
        if self._loop is not None:
            self._in_view = _share_in_view(self._loop, size) >= _IN_VIEW_SHARES[not self._in_view]


def _resizing(old: Size, new: Size) -> Similarity:
    """Cameras keep the centre and the height of their view when they change format."""
    zoom = new[1] / old[1]
    return Similarity(zoom, (complex(*new) - zoom * complex(*old)) / 2)


def _share_in_view(loop: Points, size: Size) -> float:
    corners = as_rows(loop)
    if corners.min() >= 0 and (corners < size).all():
        return 1.0
    to_grid, grid = onto_square(loop, 32), (32, 32)
    view = as_complex([(0, 0), (size[0], 0), size, (0, size[1])])
    return float((filled(to_grid(view), grid)[filled(to_grid(loop), grid) > 0] > 0).mean())
