"""Runs a filter design over many paths in one compiled call, as the searches need."""

from collections.abc import Sequence

import numpy as np

from trackers import recursion
from trackers.compiled import compiled
from trackers.motion_model import FRAME_S, FilterDesign, Vector
from trackers.recursion import Array
from trackers.trajectory import Trajectory

_NEW_PATH = -1.0


@compiled
def _replay(frames: Array, xy: Array, q: Vector, r: Array, e: Array, out: Array) -> None:
    s, p = np.empty(len(q)), np.empty((len(q), len(q)))
    work, row = recursion.work_space(), 0
    for i in range(len(frames)):
        x, y = xy[i, 0], xy[i, 1]
        if frames[i] == _NEW_PATH:
            recursion.begin(s, p, q, r, x, y)
            continue
        recursion.advance(s, p, q, e, frames[i], work)
        out[row, 0], out[row, 1], out[row, 2] = x - s[0], y - s[1], p[0, 0] + r[0, 0]
        recursion.correct(s, p, len(q), r, x, y, work)
        row += 1


class Replay:
    """Paths laid end to end. Every point but a path's first is a step."""

    def __init__(self, paths: Sequence[Trajectory]) -> None:
        self._frames = np.concatenate([np.append(_NEW_PATH, np.diff(path.t) / FRAME_S) for path in paths])
        self._xy = np.concatenate([path.xy - path.xy.mean(axis=0) for path in paths])
        self.steps = np.array([len(path.t) - 1 for path in paths])
        self.first_steps = np.cumsum(self.steps) - self.steps

    def innovations(self, design: FilterDesign) -> tuple[Array, Array]:
        """The `(steps, 2)` one-step prediction errors, and the `(steps,)` variance expected of each x."""
        out = np.empty((self.steps.sum(), 3))
        _replay(self._frames, self._xy, *recursion.matrices_of(design), out)
        return out[:, :2], out[:, 2]

    def path_means(self, values: Array) -> Array:
        """The mean over each path of a `(steps,)` array."""
        return np.add.reduceat(values, self.first_steps) / self.steps

    def mse(self, design: FilterDesign) -> Array:
        """Each path's `(MSE_x + MSE_y) / 2`."""
        errors, _ = self.innovations(design)
        return self.path_means(errors[:, 0] ** 2 + errors[:, 1] ** 2) / 2
