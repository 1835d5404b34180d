"""Decides how the selection moves from one frame to the next."""

import cmath
import math

from vision.frame import Frame
from vision.selection.flow import SmallGrey
from vision.selection.object_lock import ObjectLock
from vision.selection.scene_motion import SceneMotion
from vision.similarity import Points, Similarity

_RETRY_S = 0.09  # a hidden thing is not looked for in every frame
# While the head moves steadily, every second frame repeats the last move, and the next one corrects it.
_GUESSED_FOR_S = 0.045
_STEADY = 0.004  # of the frame's shorter side: the most by which two frames' moves differ


class Anchor:
    """Follows the circled thing itself while it can be seen, and otherwise the background."""

    def __init__(self) -> None:
        self._background: SceneMotion | None = None
        self._previous: tuple[SmallGrey, Points, float] | None = None
        self._last_step = Similarity()
        self._tried_t = self._t = -math.inf
        self._steady = False
        self._guessed: Similarity | None = None

    def update(
        self, frame: Frame, hand: Points, lock: ObjectLock | None, loop: Points | None
    ) -> Similarity | None:
        """Return the move since the last frame, in which `loop` is given; None if nothing shows one."""
        elapsed_s, self._t = frame.t - self._t, frame.t
        if lock is None and self._steady and self._guessed is None and 0 < elapsed_s < _GUESSED_FOR_S:
            self._guessed = self._last_step
            return self._guessed
        guessed, self._guessed = self._guessed, None
        measured_loop = loop if guessed is None or loop is None else guessed.inverse()(loop)
        step = self._measure(frame, hand, lock, measured_loop)
        if guessed is None:
            per_frame = step
        else:  # the measured move spans both frames
            per_frame, step = step and _half_of(step), step and guessed.inverse().then(step)
        self._steady = per_frame is not None and _is_near(per_frame, self._last_step, frame)
        self._last_step = per_frame or Similarity()
        return step

    def _measure(
        self, frame: Frame, hand: Points, lock: ObjectLock | None, loop: Points | None
    ) -> Similarity | None:
        small = SmallGrey.of(frame.image)

        def locked(expected: Similarity) -> Similarity | None:
            correction = None if lock is None or loop is None else lock.correction(small, expected(loop))
            return correction and expected.then(correction)

        # While the lock holds, the background is not looked at, which halves the cost.
        step = locked(Similarity(1, self._drift(loop))) if self._background is None else None
        if step is None:
            if self._background is None:
                self._background = SceneMotion()
                if self._previous is not None:
                    self._background.update(*self._previous)
            step = self._background.update(small, hand, frame.t)
            if frame.t - self._tried_t >= _RETRY_S:
                self._tried_t = frame.t
                if held := locked(step or Similarity()):
                    step, self._background = held, None
        self._previous = small, hand, frame.t
        return step

    def _drift(self, loop: Points | None) -> complex:
        """How far the loop went in the last step: the best guess at this one."""
        if loop is None:
            return 0
        centre = loop.sum() / len(loop)
        return complex(self._last_step(centre) - centre)


def _half_of(step: Similarity) -> Similarity:
    """The move that makes `step` when it is done twice."""
    root = cmath.sqrt(step.a)
    return Similarity(root, step.b / (1 + root))


def _is_near(step: Similarity, other: Similarity, frame: Frame) -> bool:
    turn, shift = step.a - other.a, step.b - other.b
    return max(abs(shift), abs(turn * complex(*frame.size) + shift)) < _STEADY * min(frame.size)
