"""What every filter offers, and the bookkeeping that they share."""

import math
from abc import ABC, abstractmethod
from typing import Protocol

import numpy as np

from trackers.errors import TrackerError
from trackers.motion_model import MotionModel

Point = tuple[float, float]
Size = tuple[int, int]

HORIZON_S = 0.25  # a hand's motion says little about where it is later, so predictions hold from here on
RESTART_AFTER_S = 0.5  # after a longer gap the old velocity misleads
_ERROR_HALF_LIFE_S = 0.2  # a window that widened for a jerk stays wide for the next few frames
_FIRST_ERROR_OF_DIAGONAL = 0.02  # a typical frame's travel, while the velocity is still unknown


class Tracker(Protocol):
    """Filters and predicts one point, in source pixels. Times are in seconds, and may be uneven."""

    @property
    def error_px(self) -> float:
        """The largest recent one-step prediction error; old errors fade."""

    def start(self, xy: Point, t: float) -> None:
        """Forget everything, and begin at rest at `xy`."""

    def predict(self, t: float) -> Point:
        """Where the point should be at time `t`. This changes nothing."""

    def update(self, xy: Point, t: float) -> Point:
        """Take a measurement, and return the filtered position."""

    def use(self, motion: MotionModel) -> None:
        """Switch to another motion model and keep the track. Filters that take no model ignore it."""


class TimedFilter(ABC):
    """A `Tracker` that handles gaps, clocks and centring, and leaves the estimate to its subclass.

    Subclasses see coordinates about the frame's centre, as Dominguez's model requires, and elapsed
    times between 0 and `RESTART_AFTER_S`. The first two entries of `state` are the position.
    """

    def __init__(self, frame_size: Size, states: int) -> None:
        self.state = np.zeros(states)
        self.covariance = np.eye(states)
        self._centre = frame_size[0] / 2, frame_size[1] / 2
        self._diagonal_px = math.hypot(*frame_size)
        self._t: float | None = None
        self.error_px = _FIRST_ERROR_OF_DIAGONAL * self._diagonal_px

    def start(self, xy: Point, t: float) -> None:
        self._begin(*self._centred(xy, t))
        self._t = t
        self.error_px = _FIRST_ERROR_OF_DIAGONAL * self._diagonal_px

    def predict(self, t: float) -> Point:
        if self._t is None:
            return self._centre
        return self._uncentred(self._extrapolate(min(max(t - self._t, 0.0), HORIZON_S)))

    def update(self, xy: Point, t: float) -> Point:
        if self._t is None or not 0 <= t - self._t <= RESTART_AFTER_S:
            self.start(xy, t)
            return float(xy[0]), float(xy[1])
        elapsed_s = t - self._t
        miss_px = self._step(*self._centred(xy, t), elapsed_s)
        self._t = t
        self.error_px = max(miss_px, self.error_px * 0.5 ** (elapsed_s / _ERROR_HALF_LIFE_S))
        return self._uncentred((self.state[0], self.state[1]))

    def use(self, motion: MotionModel) -> None:  # noqa: B027
        """Only Dominguez's filters take a motion model."""

    def _centred(self, xy: Point, t: float) -> Point:
        if not math.isfinite(xy[0] + xy[1] + t):
            raise TrackerError(f"Cannot track the point {xy} at time {t}. Give finite numbers.")
        return float(xy[0]) - self._centre[0], float(xy[1]) - self._centre[1]

    def _uncentred(self, xy: Point) -> Point:
        return float(xy[0]) + self._centre[0], float(xy[1]) + self._centre[1]

    @abstractmethod
    def _begin(self, x: float, y: float) -> None:
        """Set the state to rest at a point."""

    @abstractmethod
    def _extrapolate(self, elapsed_s: float) -> Point:
        """The position so long after the last measurement."""

    @abstractmethod
    def _step(self, x: float, y: float, elapsed_s: float) -> float:
        """Move the state on and correct it. Return the distance by which the prediction missed."""
