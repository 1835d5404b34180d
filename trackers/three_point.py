"""Wang's filter, whose state is the last three positions.

    x_k = 3 x_{k−1} − 3 x_{k−2} + x_{k−3} + w

That is the parabola through three evenly spaced points. We take the parabola through the points at their
own times, whose Lagrange weights are `3, −3, 1` at a steady frame rate. The noise `w` is that parabola's
remainder, `jerk · Π(t − tᵢ) / 6`.
"""

import numpy as np

from trackers import recursion
from trackers.compiled import compiled
from trackers.recursion import Array
from trackers.tracker import Point, Size, TimedFilter

# The paper gives no Q or R. This ratio of jerk to measurement noise predicts real fingertips best.
_JERK_PER_NOISE_PER_S3 = 6e3
_SAME_INSTANT_S = 0.002  # closer measurements share a position: the parabola through them would be wild
_FIRST_SPACING_S = 1 / 30
_FIRST_TRAVEL_VARIANCE = 100.0  # in units of R: the first two points set the velocity
_R = np.eye(2)


@compiled
def _weights(near_s: float, far_s: float, ahead_s: float) -> tuple[float, float, float]:
    """Lagrange weights at time `ahead_s` for positions at times `0`, `−near_s` and `−far_s`."""
    return (
        (ahead_s + near_s) * (ahead_s + far_s) / (near_s * far_s),
        -ahead_s * (ahead_s + far_s) / (near_s * (far_s - near_s)),
        ahead_s * (ahead_s + near_s) / (far_s * (far_s - near_s)),
    )


@compiled
def _shift(v: Array, weights: tuple[float, float, float]) -> None:
    """`v ← F v`, for `v = [x_k, y_k, x_{k−1}, y_{k−1}, x_{k−2}, y_{k−2}]`."""
    for axis in range(2):
        newest = weights[0] * v[axis] + weights[1] * v[axis + 2] + weights[2] * v[axis + 4]
        v[axis + 4], v[axis + 2], v[axis] = v[axis + 2], v[axis], newest


@compiled
def _advance(s: Array, p: Array, near_s: float, far_s: float, ahead_s: float, jerk: float) -> None:
    weights = _weights(near_s, far_s, ahead_s)
    _shift(s, weights)
    for i in range(6):
        _shift(p[i], weights)
    for i in range(6):
        _shift(p[:, i], weights)
    for axis in range(2):
        p[axis, axis] += (jerk * ahead_s * (ahead_s + near_s) * (ahead_s + far_s) / 6) ** 2


class ThreePointTracker(TimedFilter):
    """Exact for constant acceleration, and quick to follow a turn, but it amplifies noise."""

    def __init__(self, frame_size: Size) -> None:
        super().__init__(frame_size, states=6)
        self._work = recursion.work_space()
        self._begin(0.0, 0.0)

    def _begin(self, x: float, y: float) -> None:
        self.state[:] = x, y, x, y, x, y
        age = np.arange(3.0)
        self.covariance[:] = np.kron(np.eye(3) + _FIRST_TRAVEL_VARIANCE * np.outer(age, age), _R)
        self._near_s, self._far_s = _FIRST_SPACING_S, 2 * _FIRST_SPACING_S
        self._unspent_s = 0.0

    def _extrapolate(self, elapsed_s: float) -> Point:
        ahead = self.state.copy()
        _shift(ahead, _weights(self._near_s, self._far_s, self._unspent_s + elapsed_s))
        return ahead[0], ahead[1]

    def _step(self, x: float, y: float, elapsed_s: float) -> float:
        self._unspent_s += elapsed_s
        if self._unspent_s >= _SAME_INSTANT_S:
            ahead_s, self._unspent_s = self._unspent_s, 0.0
            _advance(self.state, self.covariance, self._near_s, self._far_s, ahead_s, _JERK_PER_NOISE_PER_S3)
            self._near_s, self._far_s = ahead_s, ahead_s + self._near_s
        return recursion.correct(self.state, self.covariance, 6, _R, x, y, self._work)
