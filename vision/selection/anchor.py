"""Decides how the selection moves from one frame to the next."""

import math

from vision.frame import Frame
from vision.selection.flow import SmallGrey
from vision.selection.object_lock import ObjectLock
from vision.selection.scene_motion import SceneMotion
from vision.similarity import Points, Similarity

_RETRY_S = 0.09  # a hidden thing is not looked for in every frame
# While the head moves steadily, frames repeat the last move for so long, and the next one corrects them.
_GUESSED_FOR_S, _GUESSED_AT_REST_S = 0.045, 0.078  # one frame and two, at the usual rate
_STEADY = 0.004  # of the frame's shorter side: the most by which two frames' moves differ


class Anchor:
    """Follows the circled thing itself while it can be seen, and otherwise the background."""

    def __init__(self) -> None:
        self._background: SceneMotion | None = None
        self._previous: tuple[SmallGrey, Points, float] | None = None
        self._last_step = Similarity()
        self._tried_t = self._measured_t = -math.inf
        self._may_guess_s = 0.0
        self._guessed, self._guesses = Similarity(), 0

    def update(
        self, frame: Frame, hand: Points, lock: ObjectLock | None, loop: Points | None
    ) -> Similarity | None:
        """Return the move since the last frame, in which `loop` is given; None if nothing shows one."""
        if lock is None and 0 < frame.t - self._measured_t < self._may_guess_s:
            self._guessed, self._guesses = self._guessed.then(self._last_step), self._guesses + 1
            return self._last_step
        undo, frames = self._guessed.inverse(), self._guesses + 1
        self._guessed, self._guesses, self._measured_t = Similarity(), 0, frame.t
        step = self._measure(frame, hand, lock, None if loop is None else undo(loop))
        per_frame = step and _root_of(step, frames)  # the measured move spans the guessed frames too
        self._may_guess_s = 0.0
        if per_frame and _is_near(per_frame, self._last_step, frame):
            at_rest = _is_near(per_frame, Similarity(), frame)
            self._may_guess_s = _GUESSED_AT_REST_S if at_rest else _GUESSED_FOR_S
        self._last_step = per_frame or Similarity()
        return step and undo.then(step)

    def _measure(
        self, frame: Frame, hand: Points, lock: ObjectLock | None, loop: Points | None
    ) -> Similarity | None:
        small = SmallGrey.of(frame.preview, frame.size)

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


def _root_of(step: Similarity, times: int) -> Similarity:
    """The move that makes `step` when it is done so many times."""
    root = step.a ** (1 / times)
    return Similarity(root, step.b / sum(root**power for power in range(times)))


def _is_near(step: Similarity, other: Similarity, frame: Frame) -> bool:
    turn, shift = step.a - other.a, step.b - other.b
    return max(abs(shift), abs(turn * complex(*frame.size) + shift)) < _STEADY * min(frame.size)
