"""Dominguez's trackers: the Kalman filter and Sayed's robust filter, with four or six states."""

from collections.abc import Callable

from trackers import recursion
from trackers.motion_model import FRAME_S, FilterDesign, MotionModel
from trackers.tracker import Point, Size, TimedFilter


class KinematicTracker(TimedFilter):
    """Runs the design that `choose` picks from a motion model. See `trackers.recursion` for the step."""

    def __init__(
        self, frame_size: Size, motion: MotionModel, choose: Callable[[MotionModel], FilterDesign]
    ) -> None:
        super().__init__(frame_size, choose(motion).states)
        self._choose = choose
        self._design = choose(motion)
        self._q, self._r, self._e = recursion.matrices_of(self._design)

    def use(self, motion: MotionModel) -> None:
        design = self._choose(motion)
        if design is self._design:
            return
        # Only ratios of variances have meaning, so the covariance moves to the new model's scale.
        self.covariance *= design.r / self._design.r
        self._design = design
        self._q, self._r, self._e = recursion.matrices_of(design)

    def _begin(self, x: float, y: float) -> None:
        recursion.begin(self.state, self.covariance, self._q, self._r, x, y)

    def _extrapolate(self, elapsed_s: float) -> Point:
        return recursion.extrapolate(self.state, self.covariance, self._q, self._e, elapsed_s / FRAME_S)

    def _step(self, x: float, y: float, elapsed_s: float) -> float:
        frames = elapsed_s / FRAME_S
        return recursion.step(self.state, self.covariance, self._q, self._r, self._e, frames, x, y)
