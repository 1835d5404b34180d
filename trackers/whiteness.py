"""Mehra's test: a Kalman filter is optimal only if its innovations are white. It chooses Q and R.

    ρ_k = Σ e_i e_{i−k} / Σ e_i²

For white innovations, `ρ_k` is normal with variance `1/N`. They pass at 95% confidence if at most 5% of
the `ρ_k` lie outside `±1.96/√N`.
"""

import itertools
from dataclasses import dataclass

import numpy as np

from trackers.motion_model import FilterDesign
from trackers.recursion import Array
from trackers.replay import Replay

_LAGS = 20  # most of a second; a fingertip's errors have no longer memory
_BAND = 1.96
_ALLOWED_OUTSIDE = 0.05
_RATIOS = tuple(10.0 ** (half / 2) for half in range(-6, 7))  # of each process variance to R
_TINY = 1e-12  # a path that never moves has no innovations to divide by
_R_RANGE = 1e-3, 1e3  # keeps paths in odd units within what a model file may hold


@dataclass(frozen=True)
class Whiteness:
    """The test's result over several paths."""

    outside: float
    """The share of autocorrelations outside the 95% band."""
    statistic: float
    """The mean of `N ρ²`: about 1 for white innovations, and more for coloured ones."""

    @property
    def white(self) -> bool:
        return self.outside <= _ALLOWED_OUTSIDE


def _standardised(replay: Replay, design: FilterDesign) -> Array:
    errors, variance = replay.innovations(design)
    return errors / np.sqrt(variance)[:, None]


def whiteness(replay: Replay, design: FilterDesign) -> Whiteness:
    """Test the innovations of each path and axis."""
    errors = _standardised(replay, design)
    path_of = np.repeat(np.arange(len(replay.steps)), replay.steps)
    energy = np.add.reduceat(errors**2, replay.first_steps) + _TINY
    scores = []
    for lag in range(1, min(_LAGS, replay.steps.max() - 1) + 1):
        products = np.zeros_like(errors)
        products[lag:] = errors[lag:] * errors[:-lag] * (path_of[lag:] == path_of[:-lag])[:, None]
        rho = np.add.reduceat(products, replay.first_steps) / energy
        scores.append((rho * np.sqrt(replay.steps)[:, None])[replay.steps > lag])
    z = np.concatenate(scores)
    return Whiteness(float(np.mean(np.abs(z) > _BAND)), float(np.mean(z**2)))


def whitest_design(replay: Replay, states: int) -> FilterDesign:
    """The Kalman filter with the whitest innovations.

    Whiteness settles only the ratio of Q to R. Both are then scaled so that, on the median path, the
    innovations are as large as the filter expects.
    """
    designs = (FilterDesign(q, 1.0) for q in itertools.product(_RATIOS, repeat=states // 2))
    best = min(designs, key=lambda design: whiteness(replay, design).statistic)
    variance = np.median(replay.path_means(np.mean(_standardised(replay, best) ** 2, axis=1)))
    r = float(f"{np.clip(variance, *_R_RANGE):.2g}")
    return FilterDesign(tuple(float(f"{r * ratio:.2g}") for ratio in best.q), r)
