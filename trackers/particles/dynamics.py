"""How a hand's pose changes from frame to frame (Nørgaard 2003, sections 3.5 and 4.6)."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
REFERENCE_STEP_S = 1 / 30
"""Parameters are given for a step of this length, and rescaled to the time that really passed."""
# A fit to a short, calm recording must not freeze a dimension.
_MAX_PERSISTENCE = 0.995


class Axis(IntEnum):
    """The seven dimensions of a state. Lengths are shares of the frame's shorter side.

    The thesis's two scales are `exp(LOG_SIZE ± LOG_ASPECT)`, so that a hand keeps its build as it
    comes closer. Size is the finger's width. THUMB is 1 in the point pose and 0 in the click pose.
    """

    X = 0
    Y = 1
    ROTATION = 2
    LOG_SIZE = 3
    LOG_ASPECT = 4
    SHEAR = 5
    THUMB = 6


@dataclass(frozen=True)
class Autoregression:
    """`xₜ = x̄ + a (xₜ₋₁ − x̄) + b w`, with unit noise `w` and `b = σ √(1 − a²)`."""

    mean: float
    persistence: float
    """`a`. Raise it for a dimension that changes more slowly."""
    spread: float
    """`σ`, the standard deviation in the long run."""

    def over(self, elapsed_s: float) -> tuple[float, float]:
        """`a` and `b` for a step of any length."""
        persistence = self.persistence ** (elapsed_s / REFERENCE_STEP_S)
        return persistence, self.spread * math.sqrt(1 - persistence**2)

    @classmethod
    def fitted(
        cls, before: Floats, after: Floats, elapsed_s: Floats, least_spread: float
    ) -> "Autoregression":
        """Fit to pairs of successive values, by `a = 1 − E[(xₜ − xₜ₋₁)²] / 2σ²`."""
        spread = max(float(after.std()), least_spread)
        persistence = max(1 - float(np.mean((after - before) ** 2)) / (2 * spread**2), 0.0)
        persistence **= REFERENCE_STEP_S / float(elapsed_s.mean())
        return cls(float(after.mean()), min(persistence, _MAX_PERSISTENCE), spread)


@dataclass(frozen=True)
class HandDynamics:
    """Constant velocity for the position, autoregression for the rest, and two modes for the thumb.

    The spreads of rotation and size are wider than the thesis's, which served one wearer and one camera.
    """

    position_noise: float = 0.25
    """The error of a constant-velocity step, in finger widths."""
    rotation: Autoregression = Autoregression(0.0, 0.995, 0.55)
    log_size: Autoregression = Autoregression(-2.85, 0.995, 0.3)
    log_aspect: Autoregression = Autoregression(0.0, 0.97, 0.09)
    shear: Autoregression = Autoregression(0.0, 0.96, 0.1)
    thumb_out: Autoregression = Autoregression(0.9, 0.91, 0.22)
    thumb_in: Autoregression = Autoregression(0.05, 0.83, 0.14)
    mode_change: float = 0.15
    """The share of particles that try the thumb's other mode in each step."""

    @property
    def pose(self) -> dict[Axis, Autoregression]:
        return {
            Axis.ROTATION: self.rotation,
            Axis.LOG_SIZE: self.log_size,
            Axis.LOG_ASPECT: self.log_aspect,
            Axis.SHEAR: self.shear,
        }
