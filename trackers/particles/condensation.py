"""The CONDENSATION filter: select, predict, measure (Nørgaard 2003, section 3.1).

A likelihood over dozens of normals is so sharp that, in seven dimensions, one particle takes all the
weight. So each step ends with annealing: a few rounds that select by a softened likelihood and scatter
the survivors less and less widely. With no rounds, the filter is the thesis's.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trackers.particles.dynamics import Axis, Floats
from trackers.particles.particle_set import (
    Particles,
    best_of_each,
    joined,
    shared_weights,
    systematic_choice,
    weights_of,
)
from trackers.particles.sampling import Sampler

LogLikelihood = Callable[[Particles], Floats]
Improve = Callable[[Particles], Floats]


class Round(NamedTuple):
    """One round of annealing."""

    sharpness: float
    """The power to which the likelihood is raised for selection."""
    scatter: float
    """How far the survivors move, in finger widths."""


ANNEALING = (Round(0.15, 0.15), Round(0.3, 0.08))
# Each round measures this share of the particle count.
_ROUND_SHARE = 0.25
# Normals are not independent, so the raw product overstates certainty and would leave a single survivor.
_FINAL_SHARPNESS = 0.6
# This share of each selection is spread over all outlines, so that a better one can still overtake.
_RESERVE = 0.5
# Particles further than this from the best one, in finger widths, belong to another hypothesis.
_SAME_HAND = 2.0


@dataclass(frozen=True, eq=False)
class Estimate:
    """The weighted mean of the particles that agree with the best one."""

    state: Floats
    template: int


class Condensation:
    """Carries a weighted particle set from frame to frame."""

    def __init__(self, sampler: Sampler, count: int, annealing: tuple[Round, ...] = ANNEALING) -> None:
        self._sampler, self._count, self._annealing = sampler, count, annealing
        self._particles: Particles | None = None
        self._scores = np.empty(0)

    @property
    def started(self) -> bool:
        return self._particles is not None

    def reset(self) -> None:
        self._particles = None

    def step(
        self,
        elapsed_s: float,
        fresh: Particles,
        log_likelihood: LogLikelihood,
        improve: Improve | None = None,
    ) -> Estimate:
        """Advance by one frame. `fresh` particles take the place of old ones; the first step needs a full set."""
        sampler, particles = self._sampler, fresh
        if self._particles is not None and len(fresh) < self._count:
            survivors = self._selected(
                self._particles, self._scores, _FINAL_SHARPNESS, self._count - len(fresh)
            )
            particles = joined(sampler.predicted(survivors, elapsed_s), fresh)
        scores = log_likelihood(particles) + sampler.log_prior(particles)
        if improve:
            best = particles.take(
                best_of_each(
                    scores,
                    4 * particles.templates + 2 * particles.thumb_out + np.isnan(particles.origins[:, 0]),
                )
            )
            moved = sampler.with_states(best, improve(best))
            particles = joined(particles, moved)
            scores = np.concatenate([scores, log_likelihood(moved) + sampler.log_prior(moved)])
        for sharpness, scatter in self._annealing:
            count = max(round(_ROUND_SHARE * self._count), 1)
            moved = sampler.scattered(self._selected(particles, scores, sharpness, count), scatter)
            particles = joined(particles, moved)
            scores = np.concatenate([scores, log_likelihood(moved) + sampler.log_prior(moved)])
        self._particles, self._scores = particles, scores
        return weighted_mean(particles, weights_of(scores, _FINAL_SHARPNESS))

    def _selected(self, particles: Particles, scores: Floats, sharpness: float, count: int) -> Particles:
        weights = shared_weights(scores, particles.templates, sharpness, _RESERVE)
        return particles.take(systematic_choice(weights, count, self._sampler.random.random()))


def weighted_mean(particles: Particles, weights: Floats) -> Estimate:
    """`Σ πₙ sₙ`. States of different outlines or different hands have no meaningful mean, so they are left out."""
    states, best = particles.states, int(weights.argmax())
    distance = np.hypot(*(states[:, :2] - states[best, :2]).T)
    near = distance < _SAME_HAND * math.exp(states[best, Axis.LOG_SIZE])
    kept = weights * (near & (particles.templates == particles.templates[best]))
    return Estimate(kept @ states / kept.sum(), int(particles.templates[best]))
