"""Draws particles: from the motion model's steady state, and from its step."""

import numpy as np

from trackers.compiled import compiled
from trackers.particles.dynamics import REFERENCE_STEP_S, Axis, Floats, HandDynamics
from trackers.particles.particle_set import Particles

# Hands rest, glide and jerk. Each particle takes one of these multiples of the position noise.
_NOISE_MIXTURE = np.array([0.4, 1.0, 1.0, 2.5])
# After a longer gap, the last velocity says nothing.
_LONGEST_STEP_S = 0.25
# What moves each axis's share of the outline by about a finger's width.
_SCATTER = np.array([1.0, 1.0, 0.22, 0.16, 0.16, 0.25, 0.6])
THUMB_LIMITS = (-0.1, 1.4)


@compiled
def _log_prior(states: Floats, means: Floats, spreads: Floats) -> Floats:
    logs = np.empty(len(states))
    for index in range(len(states)):
        # A hand may point any way, so an unusual rotation costs no more than three deviations.
        squares = min(((states[index, 2] - means[0]) / spreads[0]) ** 2, 9.0)
        for axis in range(1, len(means)):
            squares += ((states[index, 2 + axis] - means[axis]) / spreads[axis]) ** 2
        logs[index] = -0.5 * squares
    return logs


class Sampler:
    """The motion model, with a random generator."""

    def __init__(self, dynamics: HandDynamics, seed: int = 0) -> None:
        self.dynamics = dynamics
        self.random = np.random.default_rng(seed)
        self._means = np.array([process.mean for process in dynamics.pose.values()])
        self._spreads = np.array([process.spread for process in dynamics.pose.values()])
        modes = dynamics.thumb_in, dynamics.thumb_out
        self._thumb_means = np.array([mode.mean for mode in modes])
        self._thumb_spreads = np.array([mode.spread for mode in modes])
        self._last_step_s = REFERENCE_STEP_S

    def restart(self, seed: int) -> None:
        """Draw the same particles again, so that a run can be repeated."""
        self.random, self._last_step_s = np.random.default_rng(seed), REFERENCE_STEP_S

    def steady(self, places: Floats, template_count: int) -> Particles:
        """Particles of the prior: one at each place, in any usual pose."""
        count = len(places)
        states = self.random.standard_normal((count, len(Axis)))
        states[:, :2] = places
        states[:, Axis.ROTATION : Axis.THUMB] *= self._spreads
        states[:, Axis.ROTATION : Axis.THUMB] += self._means
        modes = np.arange(count) // template_count % 2
        states[:, Axis.THUMB] = self._thumb_means[modes] + self._thumb_spreads[modes] * states[:, Axis.THUMB]
        return Particles(states, np.arange(count) % template_count, modes == 1, np.full((count, 2), np.nan))

    def predicted(self, particles: Particles, elapsed_s: float) -> Particles:
        """Each particle, one random step of the motion model later."""
        dynamics, before, count = self.dynamics, particles.states, len(particles)
        step_s = min(max(elapsed_s, 1e-3), _LONGEST_STEP_S)
        states = self.random.standard_normal(before.shape)
        drift = (before[:, :2] - particles.origins) * min(step_s / self._last_step_s, 3.0)
        drift[np.isnan(drift)] = 0
        self._last_step_s = step_s
        noise = dynamics.position_noise * step_s / REFERENCE_STEP_S * np.exp(before[:, Axis.LOG_SIZE])
        noise *= _NOISE_MIXTURE[self.random.integers(len(_NOISE_MIXTURE), size=count)]
        states[:, :2] = before[:, :2] + drift + noise[:, None] * states[:, :2]
        for axis, process in dynamics.pose.items():
            a, b = process.over(step_s)
            states[:, axis] = process.mean + a * (before[:, axis] - process.mean) + b * states[:, axis]
        changed = self.random.random(count) < dynamics.mode_change
        thumb_out = particles.thumb_out ^ changed
        modes = thumb_out.astype(np.intp)
        kept, wander = np.array([dynamics.thumb_in.over(step_s), dynamics.thumb_out.over(step_s)])[modes].T
        mean, spread, draw = self._thumb_means[modes], self._thumb_spreads[modes], states[:, Axis.THUMB]
        thumb = mean + np.where(changed, spread * draw, kept * (before[:, Axis.THUMB] - mean) + wander * draw)
        states[:, Axis.THUMB] = thumb.clip(*THUMB_LIMITS)
        return Particles(states, particles.templates, thumb_out, before[:, :2].copy())

    def scattered(self, particles: Particles, finger_widths: float) -> Particles:
        """Each particle, moved a little within the same frame."""
        moves = self.random.standard_normal(particles.states.shape) * (finger_widths * _SCATTER)
        moves[:, :2] *= np.exp(particles.states[:, Axis.LOG_SIZE, None])
        return self.with_states(particles, particles.states + moves)

    def with_states(self, particles: Particles, states: Floats) -> Particles:
        """The same particles in other states. Each thumb takes the mode that is nearer."""
        states[:, Axis.THUMB] = states[:, Axis.THUMB].clip(*THUMB_LIMITS)
        thumb_out = states[:, Axis.THUMB] > self._thumb_means.mean()
        return Particles(states, particles.templates, thumb_out, particles.origins)

    @property
    def prior(self) -> Floats:
        """`(2, 7)`: the mean and the precision of each axis. Position, rotation and thumb are free."""
        prior = np.zeros((2, len(Axis)))
        prior[:, Axis.LOG_SIZE : Axis.THUMB] = self._means[1:], self._spreads[1:] ** -2.0
        return prior

    def log_prior(self, particles: Particles) -> Floats:
        """How usual each pose is. Without it, refinement would stretch the outline to fit any clutter."""
        return _log_prior(particles.states, self._means, self._spreads)
