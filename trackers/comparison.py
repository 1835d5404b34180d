"""Runs every filter and baseline over the same paths, and scores their one-step predictions.

With `z` a measurement, `ẑ_{l|l−1}` its prediction and `ẑ_{l−1|l−1}` the filtered position before it:

    position error       z_l − ẑ_{l|l−1}
    displacement error   (z_l − z_{l−1}) − (ẑ_{l|l−1} − ẑ_{l−1|l−1})

The second bracket is the paper's `Δx̂ = v̂T`, in a form that every filter can give.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from trackers.catalogue import TRACKER_NAMES, make_tracker
from trackers.kinematic import KinematicTracker
from trackers.motion_model import PAPER_KALMAN, MotionModel
from trackers.recursion import Array
from trackers.tracker import Size, Tracker
from trackers.trajectory import Trajectory

PAPER_BASELINE = "kalman-paper"


@dataclass(frozen=True, eq=False)
class Errors:
    """A filter's errors at every point but each path's first, as `(steps, 2)` arrays."""

    position: Array
    displacement: Array

    @property
    def mse(self) -> float:
        """`(MSE_x + MSE_y) / 2`."""
        return float(np.mean(self.position**2))

    def figures(self, window_px: float) -> dict[str, float]:
        """The paper's measures. `left_window` is the share of tips outside a square about the prediction."""
        mse_x, mse_y = np.mean(self.position**2, axis=0).tolist()
        mse_dx, mse_dy = np.mean(self.displacement**2, axis=0).tolist()
        return {
            "mse": self.mse,
            "mse_x": mse_x,
            "mse_y": mse_y,
            "displacement_mse": (mse_dx + mse_dy) / 2,
            "mse_dx": mse_dx,
            "mse_dy": mse_dy,
            "average_mse": (mse_x + mse_y + mse_dx + mse_dy) / 4,
            "max_error_px": float(np.linalg.norm(self.position, axis=1).max()),
            "left_window": float(np.mean(np.abs(self.position).max(axis=1) > window_px / 2)),
        }


def tracker_errors(tracker: Tracker, paths: Sequence[Trajectory]) -> Errors:
    """Drive a filter as the application does: predict, then update."""
    rows = []
    for path in paths:
        times, points = path.t.tolist(), path.xy.tolist()
        tracker.start(points[0], times[0])
        filtered = points[0]
        for t, before, point in zip(times[1:], points, points[1:], strict=False):
            rows.append((*point, *tracker.predict(t), *before, *filtered))
            filtered = tracker.update(point, t)
    measured, predicted, earlier, earlier_filtered = np.hsplit(np.array(rows), 4)
    return Errors(measured - predicted, (measured - earlier) - (predicted - earlier_filtered))


def compare_trackers(paths: Sequence[Trajectory], motion: MotionModel, frame_size: Size) -> dict[str, Errors]:
    """The errors of the six filters, then of the three baselines."""
    trackers = {name: make_tracker(name, frame_size, motion) for name in TRACKER_NAMES}
    trackers["kalman-tuned"] = KinematicTracker(frame_size, motion, attrgetter("kalman_tuned"))
    trackers[PAPER_BASELINE] = KinematicTracker(frame_size, motion, lambda _: PAPER_KALMAN)
    moves = np.concatenate([np.diff(path.xy, axis=0) for path in paths])
    errors = {name: tracker_errors(tracker, paths) for name, tracker in trackers.items()}
    return errors | {"last-position": Errors(moves, moves)}


def gain(errors: Errors, baseline: Errors) -> float:
    """The share of the baseline's MSE that a filter removes; 0 where the baseline makes no error."""
    return 1 - errors.mse / baseline.mse if baseline.mse > 0 else 0.0
