"""Fits the motion model to the states of a tracked hand (Nørgaard 2003, section 4.6)."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from trackers.particles.dynamics import REFERENCE_STEP_S, Autoregression, Axis, Floats, HandDynamics

_FEWEST_STEPS = 8
# The least spreads. One calm recording must not rule out a hand that later turns or comes closer.
_LEAST_SPREADS = {
    Axis.ROTATION: 0.3,
    Axis.LOG_SIZE: 0.2,
    Axis.LOG_ASPECT: 0.04,
    Axis.SHEAR: 0.05,
    Axis.THUMB: 0.1,
}
_POSITION_NOISE_RANGE = (0.1, 3.0)
# Clicks are rare, but enough particles must try one in every step to catch it at once.
_LEAST_MODE_CHANGE = 0.08


def _position_noise(before: Floats, after: Floats, times: Floats, default: float) -> float:
    """The root mean square error of the constant-velocity prediction, scaled to the reference step."""
    elapsed_s = times[:, 1] - times[:, 0]
    velocities = (after - before)[:, :2] / elapsed_s[:, None]
    errors = np.diff(velocities, axis=0) * REFERENCE_STEP_S / np.exp(after[1:, Axis.LOG_SIZE, None])
    errors = errors[times[1:, 0] == times[:-1, 1]]
    if len(errors) < _FEWEST_STEPS:
        return default
    return float(np.clip(np.sqrt(np.mean(errors**2)), *_POSITION_NOISE_RANGE))


def fitted_dynamics(before: Floats, after: Floats, times: Floats, default: HandDynamics) -> HandDynamics:
    """Fit to `(n, 7)` states before and after `n` steps, whose `(n, 2)` times are in order.

    What the steps do not show, such as a thumb that never closes, stays as in `default`.
    """
    elapsed_s = times[:, 1] - times[:, 0]

    def process(axis: Axis, steps: slice | NDArray[np.bool_] = slice(None)) -> Autoregression:
        return Autoregression.fitted(
            before[steps, axis], after[steps, axis], elapsed_s[steps], _LEAST_SPREADS[axis]
        )

    between = (default.thumb_in.mean + default.thumb_out.mean) / 2
    was_out, is_out = before[:, Axis.THUMB] > between, after[:, Axis.THUMB] > between
    thumb_out, thumb_in = (
        process(Axis.THUMB, steps) if steps.sum() >= _FEWEST_STEPS else usual
        for steps, usual in ((was_out & is_out, default.thumb_out), (~was_out & ~is_out, default.thumb_in))
    )
    return replace(
        default,
        position_noise=_position_noise(before, after, times, default.position_noise),
        rotation=process(Axis.ROTATION),
        log_size=process(Axis.LOG_SIZE),
        log_aspect=process(Axis.LOG_ASPECT),
        shear=process(Axis.SHEAR),
        thumb_out=thumb_out,
        thumb_in=thumb_in,
        mode_change=max(float(np.mean(was_out != is_out)), _LEAST_MODE_CHANGE),
    )
