"""Decides how the selection moves from one frame to the next."""

import math

from vision.frame import Frame
from vision.selection.flow import SmallGrey
from vision.selection.object_lock import ObjectLock
from vision.selection.scene_motion import SceneMotion
from vision.similarity import Points, Similarity

_RETRY_S = 0.09  # a hidden thing is not looked for in every frame


class Anchor:
    """Follows the circled thing itself while it can be seen, and otherwise the background."""

    def __init__(self) -> None:
        self._background: SceneMotion | None = None
        self._previous: tuple[SmallGrey, Points, float] | None = None
        self._last_step = Similarity()
        self._tried_t = -math.inf

    def update(
        self, frame: Frame, hand: Points, lock: ObjectLock | None, loop: Points | None
    ) -> Similarity | None:
        """Return the move since the last frame, in which `loop` is given; None if nothing shows one."""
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
        self._previous, self._last_step = (small, hand, frame.t), step or Similarity()
        return step

    def _drift(self, loop: Points | None) -> complex:
        """How far the loop went in the last step: the best guess at this one."""
        if loop is None:
            return 0
        centre = loop.sum() / len(loop)
        return complex(self._last_step(centre) - centre)
