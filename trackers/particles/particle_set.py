"""A set of particles, and selection from it by weight."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from trackers.particles.dynamics import Floats

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Particles:
    """`n` guesses at a hand."""

    states: Floats
    """`(n, 7)`, in the order of `Axis`."""
    templates: Indices
    """Which outline, of which hand, each one stands for."""
    thumb_out: NDArray[np.bool_]
    """The thumb's mode."""
    origins: Floats
    """`(n, 2)`: where each was in the frame before, which gives its velocity. NaN for a fresh one."""

    def __len__(self) -> int:
        return len(self.states)

    def take(self, chosen: Indices) -> "Particles":
        """Copies of the chosen particles."""
        states, origins = self.states.take(chosen, axis=0), self.origins.take(chosen, axis=0)
        return Particles(states, self.templates[chosen], self.thumb_out[chosen], origins)


def joined(*sets: Particles) -> Particles:
    return Particles(
        np.concatenate([one.states for one in sets]),
        np.concatenate([one.templates for one in sets]),
        np.concatenate([one.thumb_out for one in sets]),
        np.concatenate([one.origins for one in sets]),
    )


def weights_of(log_likelihoods: Floats, sharpness: float) -> Floats:
    """Weights that sum to 1, in proportion to the likelihoods raised to the power `sharpness`."""
    weights = np.exp(sharpness * (log_likelihoods - log_likelihoods.max()))
    return weights / weights.sum()


@compiled
def shared_weights(log_likelihoods: Floats, groups: Indices, sharpness: float, reserve: float) -> Floats:
    """As `weights_of`, but the share `reserve` is split evenly among the groups, so that none dies out."""
    best = np.full(groups.max() + 1, -np.inf)
    for index, group in enumerate(groups):
        best[group] = max(best[group], log_likelihoods[index])
    weights, totals = np.empty(len(groups)), np.zeros(len(best))
    for index, group in enumerate(groups):
        weights[index] = np.exp(sharpness * (log_likelihoods[index] - best[group]))
        totals[group] += weights[index]
    merits = totals * np.exp(sharpness * (best - best.max()))
    shares = (1 - reserve) * merits / merits.sum() + reserve / np.count_nonzero(totals)
    for index, group in enumerate(groups):
        weights[index] *= shares[group] / totals[group]
    return weights


@compiled
def best_of_each(scores: Floats, groups: Indices) -> Indices:
    """The index of the highest score in each group."""
    best = np.full(groups.max() + 1, -1)
    for index, group in enumerate(groups):
        if best[group] < 0 or scores[index] > scores[best[group]]:
            best[group] = index
    return best[best >= 0]


def systematic_choice(weights: Floats, count: int, offset: float) -> Indices:
    """Choose `count` indices, each in proportion to its weight, with one random `offset` in [0, 1)."""
    return np.minimum(
        np.searchsorted(weights.cumsum(), (np.arange(count) + offset) / count), len(weights) - 1
    )
