"""Asaari's adaptive Kalman filter: constant velocity, with Q and R that follow the acceleration.

    |a_x| or |a_y| > T_a:   Q = σ_w² I         R = σ_v² I / T_a       (trust the measurement)
    otherwise:              Q = σ_w² I / T_a   R = σ_v² I             (trust the prediction)

The acceleration is the last step's change in estimated velocity. Units are the paper's: frames of
1/25 s, and pixels of a 352x288 picture.
"""

import math

import numpy as np

from trackers import recursion
from trackers.tracker import Point, Size, TimedFilter

_FRAME_S = 1 / 25
_PAPER_DIAGONAL_PX = math.hypot(352, 288)
_THRESHOLD = 10.0  # T_a, in px/frame²
_MEASUREMENT_VARIANCE = 0.25  # σ_v²
_PROCESS_VARIANCE = 10.0  # σ_w², which the paper omits; this predicts real fingertips best

_Q, _R = (_PROCESS_VARIANCE,) * 4, _MEASUREMENT_VARIANCE * np.eye(2)
_CALM = (_PROCESS_VARIANCE / _THRESHOLD,) * 4, _R
_ACCELERATING = _Q, _R / _THRESHOLD
_NO_PERTURBATION = np.zeros((0, 2, 4))


class AdaptiveTracker(TimedFilter):
    """Smooths a calm hand, and follows the measurements closely after a jerk."""

    def __init__(self, frame_size: Size) -> None:
        super().__init__(frame_size, states=4)
        self._threshold_px = _THRESHOLD * self._diagonal_px / _PAPER_DIAGONAL_PX
        self.accelerating = False

    def _begin(self, x: float, y: float) -> None:
        recursion.begin(self.state, self.covariance, _Q, _R, x, y)
        self.accelerating = False

    def _extrapolate(self, elapsed_s: float) -> Point:
        x, y, vx, vy = self.state.tolist()
        return x + vx * elapsed_s / _FRAME_S, y + vy * elapsed_s / _FRAME_S

    def _step(self, x: float, y: float, elapsed_s: float) -> float:
        q, r = _ACCELERATING if self.accelerating else _CALM
        frames = elapsed_s / _FRAME_S
        vx, vy = self.state[2], self.state[3]
        miss_px = recursion.step(self.state, self.covariance, q, r, _NO_PERTURBATION, frames, x, y)
        if frames > 0:
            change = max(abs(self.state[2] - vx), abs(self.state[3] - vy))
            self.accelerating = bool(change > self._threshold_px * frames)
        return miss_px
