"""The thesis's three edge likelihoods (sections 3.3.1 to 3.3.3), as ratios to the background's.

A normal has length 1 and runs from inside the hand, at −½, to outside. It is read in CELLS cells, so its
features are the bits of one number, and a likelihood is a table of log ratios that this number indexes.
"""

import itertools
import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from trackers.particles.dynamics import Floats
from vision.detectors.contour.hand_model import EdgeModel

CELLS = 14
POSITIONS = (np.arange(CELLS) + 0.5) / CELLS - 0.5
Features = NDArray[np.bool_]
"""`(normals, CELLS)`: where each normal has a feature."""
_INTERIOR = POSITIONS < 0
# Features are local maxima, so half a normal holds from none to this many, less one.
_POSSIBLE_COUNTS = (CELLS // 2 + 1) // 2 + 1
_FACTORIALS = np.array([math.factorial(count) for count in range(CELLS + 1)], np.float64)
_SPREAD_CHOICES = (0.08, 0.1, 0.12, 0.15, 0.18, 0.22, 0.27, 0.33)
_MISS_CHOICES = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.55)
_INTERIOR_CHOICES = (0.1, 0.15, 0.2, 0.3, 0.45, 0.65, 0.9, 1.3)


def features_of(codes: NDArray[np.integer]) -> Features:
    return (codes[:, None] >> np.arange(CELLS)) & 1 == 1


def most_central(features: Features) -> NDArray[np.intp]:
    """The cell of `ν`. It means nothing for a normal with no features."""
    return np.where(features, np.abs(POSITIONS), 1).argmin(axis=1)


def _boundary_density(edges: EdgeModel) -> Floats:
    """`G`, the truncated Gaussian, in each cell."""
    density = np.exp(-0.5 * (POSITIONS / edges.spread) ** 2) + 1e-12
    return density / density.mean()


def simple_ratio(features: Features, edges: EdgeModel) -> Floats:
    """`q₀ + (1 − q₀) G(ν)`. Dense clutter always has a feature near the middle, and so deceives it."""
    found = _boundary_density(edges)[most_central(features)] * features.any(axis=1)
    return edges.miss + (1 - edges.miss) * found


def interior_exterior_ratio(features: Features, edges: EdgeModel) -> Floats:
    """Features are Poisson, of density `μ` inside and `λ` outside, and any of them may be the outline's.

    With the outline at `d` and `c` features before it, `r(d) = G(d) (μ/λ)ᶜ exp((λ − μ)(d + ½))`.
    The ratio is `q₀ ∫ r + (1 − q₀) Σ r(νᵢ) / λ`.
    """
    inside, outside = 2 * edges.interior_features, 2 * edges.exterior_features
    before = features.cumsum(axis=1) - features
    at = _boundary_density(edges) * (inside / outside) ** before
    at *= np.exp((outside - inside) * (POSITIONS + 0.5))
    return edges.miss * at.mean(axis=1) + (1 - edges.miss) * (at * features).sum(axis=1) / outside


def central_density(others: NDArray[np.integer], cells: NDArray[np.intp], edges: EdgeModel) -> Floats:
    """The density of `ν` when the outline gave a feature and `k` others lie anywhere.

    It is `G(ν) uᵏ + S(|ν|) k uᵏ⁻¹`, with `u = 1 − 2|ν|` and `S(d)` the mass of `G` beyond `±d`.
    """
    density, distance = _boundary_density(edges), np.abs(POSITIONS)
    beyond = np.heaviside(np.round(distance - distance[:, None], 9), 0.5) @ density / CELLS
    u = 1 - 2 * distance[cells]
    return density[cells] * u**others + beyond[cells] * others * u ** (others - 1.0)


def ieos_ratio(features: Features, edges: EdgeModel) -> Floats:
    """The interior-exterior order statistic: `ν`, and the counts of the other features on each side.

    Counts are Poisson inside and uniform outside, since nothing is known of the background. There, and
    when the outline is missed, `ν` has the density `(k + 1) uᵏ` and counts for the side that it is on.
    """

    def count_ratio(count: NDArray[np.integer]) -> Floats:
        mean = edges.interior_features
        return math.exp(-mean) * mean**count / _FACTORIALS[count] * _POSSIBLE_COUNTS

    cells, total, interior = most_central(features), features.sum(axis=1), features[:, _INTERIOR].sum(axis=1)
    others = np.maximum(total - 1, 0)
    background = (others + 1) * (1 - 2 * np.abs(POSITIONS[cells])) ** others
    found = count_ratio(np.maximum(interior - _INTERIOR[cells], 0)) * central_density(others, cells, edges)
    return edges.miss * count_ratio(interior) + (1 - edges.miss) * (total > 0) * found / background


LIKELIHOODS: dict[str, Callable[[Features, EdgeModel], Floats]] = {
    "ieos": ieos_ratio,
    "interior-exterior": interior_exterior_ratio,
    "simple": simple_ratio,
}


@lru_cache(maxsize=8)
def log_ratio_table(likelihood: str, edges: EdgeModel) -> NDArray[np.float32]:
    """The log ratio for every pattern of features."""
    return np.log(LIKELIHOODS[likelihood](features_of(np.arange(2**CELLS)), edges)).astype(np.float32)


def fitted_edges(features: Features) -> EdgeModel:
    """Fit to the features of normals that lay on a hand's outline, by maximum likelihood of the IEOS."""
    patterns, counts = np.unique(features, axis=0, return_counts=True)
    exterior = max(float(features[:, ~_INTERIOR].sum(axis=1).mean()), _INTERIOR_CHOICES[0])
    choices = itertools.product(_SPREAD_CHOICES, _MISS_CHOICES, _INTERIOR_CHOICES, [exterior])
    return max(
        itertools.starmap(EdgeModel, choices), key=lambda edges: counts @ np.log(ieos_ratio(patterns, edges))
    )
