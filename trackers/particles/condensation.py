"""The CONDENSATION filter: select, predict, measure (Nørgaard 2003, section 3.1).

A likelihood over dozens of normals is so sharp that, in seven dimensions, no particle of a few hundred lies
near its peak. So a step may end with a refinement: the best few particles are moved uphill, and more are
scattered about them. Without it, the filter is the thesis's.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from trackers.particles.dynamics import Axis, Floats
from trackers.particles.particle_set import (
    Indices,
    Particles,
    best_of_each,
    joined,
    shared_weights,
    systematic_choice,
    weights_of,
)
from trackers.particles.sampling import Sampler

Measure = Callable[[Floats, Indices], Floats]
"""Takes states and their templates."""

# Normals are not independent, so their product overstates certainty. Weights take it to these powers.
_SHARPNESS, _SCATTER_SHARPNESS = 0.6, 0.25
# This share of each selection is spread over all outlines, so that a better one can still overtake.
_RESERVE = 0.5
# How many are moved uphill: of the old particles, and again of the fresh ones, which start from behind.
_IMPROVED = 7
_SCATTERED_SHARE, _SCATTER_WIDTHS = 0.25, 0.1
# A hand does not swap sides between frames, so each outline carries over this share of how far it trails.
_MEMORY, _LONGEST_LEAD = 0.7, 15.0
# Particles further than this from the best one, in finger widths, belong to another hypothesis.
_SAME_HAND = 2.0


@dataclass(frozen=True, eq=False)
class Estimate:
    """The weighted mean of the particles that agree with the best one."""

    state: Floats
    template: int


class Condensation:
    """Carries a weighted particle set from frame to frame."""

    def __init__(self, sampler: Sampler, count: int, template_count: int) -> None:
        self._sampler, self._count = sampler, count
        self._particles: Particles | None = None
        self._scores = np.empty(0)
        self._standing = np.zeros(template_count)

    @property
    def started(self) -> bool:
        return self._particles is not None

    def reset(self) -> None:
        self._particles = None
        self._standing[:] = 0

    def step(
        self, elapsed_s: float, fresh: Particles, log_likelihood: Measure, improve: Measure | None = None
    ) -> Estimate:
        """Advance by one frame.

        `fresh` particles take the place of old ones; the first step needs a whole set of them.
        `improve` returns better states, and switches the refinement on.
        """
        sampler, particles, standing = self._sampler, fresh, self._standing

        def scored(ones: Particles) -> Floats:
            return (
                log_likelihood(ones.states, ones.templates)
                + sampler.log_prior(ones)
                + standing[ones.templates]
            )

        if self._particles is not None and len(fresh) < self._count:
            survivors = self._selected(self._particles, self._scores, _SHARPNESS, self._count - len(fresh))
            particles = joined(sampler.predicted(survivors, elapsed_s), fresh)
        scores = scored(particles)
        if improve:
            leaders = particles.take(_leaders(particles, scores, len(particles) - len(fresh)))
            moved = sampler.with_states(leaders, improve(leaders.states, leaders.templates))
            particles, scores = joined(particles, moved), np.concatenate([scores, scored(moved)])
            count = math.ceil(_SCATTERED_SHARE * self._count)
            moved = sampler.scattered(
                self._selected(particles, scores, _SCATTER_SHARPNESS, count), _SCATTER_WIDTHS
            )
            particles, scores = joined(particles, moved), np.concatenate([scores, scored(moved)])
        self._particles, self._scores = particles, scores
        best = best_of_each(scores, particles.templates)
        standing[particles.templates[best]] = _MEMORY * np.maximum(
            scores[best] - scores.max(), -_LONGEST_LEAD
        )
        return weighted_mean(particles, weights_of(scores, _SHARPNESS))

    def _selected(self, particles: Particles, scores: Floats, sharpness: float, count: int) -> Particles:
        weights = shared_weights(scores, particles.templates, sharpness, _RESERVE)
        return particles.take(systematic_choice(weights, count, self._sampler.random.random()))


def _leaders(particles: Particles, scores: Floats, first_fresh: int) -> Indices:
    """The best particle of each outline and mode, for the few outlines and modes that are doing best."""
    groups, leaders = 2 * particles.templates + particles.thumb_out, []
    for start, end in ((0, first_fresh), (first_fresh, len(scores))):
        if start < end:
            best = start + best_of_each(scores[start:end], groups[start:end])
            leaders.append(best[scores[best].argsort()[-_IMPROVED:]])
    return np.concatenate(leaders)


def weighted_mean(particles: Particles, weights: Floats) -> Estimate:
    """`Σ πₙ sₙ`, over the best particle's outline and hand: a mean of rival hypotheses would mean nothing."""
    states, best = particles.states, int(weights.argmax())
    squares = (states[:, Axis.X] - states[best, Axis.X]) ** 2 + (
        states[:, Axis.Y] - states[best, Axis.Y]
    ) ** 2
    near = squares < (_SAME_HAND * math.exp(states[best, Axis.LOG_SIZE])) ** 2
    kept = weights * (near & (particles.templates == particles.templates[best]))
    return Estimate(kept @ states / kept.sum(), int(particles.templates[best]))
