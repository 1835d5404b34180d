"""Turns another detector's fingertip into particles, and into evidence."""

from dataclasses import dataclass

import numpy as np

from trackers.compiled import compiled
from trackers.particles.dynamics import Axis, Floats
from trackers.particles.particle_set import Indices, Particles
from vision.detectors.contour.templates import Templates, linear_part, thumb_level
from vision.detectors.detector import Fingertip

_USUAL_WIDTH = 0.058
# How far a proposed direction, in radians, and the log of a proposed width are usually out.
_DIRECTION_ERROR, _WIDTH_ERROR = 0.2, 0.17
# The log ratio that a sure sighting adds to an outline with its pad there, fading over this many widths.
_SUPPORT, _SUPPORT_REACH = 40.0, 0.8
_SUPPORTED_WIDTHS = 0.5
# Points on a finger, in widths behind the pad and across.
_ON_FINGER = np.array([(back, side) for back in np.linspace(0, 1.8, 10) for side in (-0.2, 0, 0.2)])


@compiled
def _fingers(states: Floats, templates: Indices, fingers: Floats) -> Floats:
    """`(n, 4)`: the pad and the direction of each state's finger."""
    placed = np.empty((len(states), 4))
    for index in range(len(states)):
        state = states[index]
        a, b, c, d = linear_part(state)
        u, v, du, dv = fingers[templates[index], thumb_level(state[6])]
        placed[index, 0], placed[index, 1] = state[0] + a * u + b * v, state[1] + c * u + d * v
        placed[index, 2], placed[index, 3] = a * du + b * dv, c * du + d * dv
    return placed


@dataclass(frozen=True, eq=False)
class Proposal:
    """A sighting, in the state's units."""

    pad: Floats
    direction: Floats
    width: float
    confidence: float

    @classmethod
    def of(cls, tip: Fingertip, unit_px: float) -> "Proposal":
        width = tip.width_px / unit_px if tip.width_px else _USUAL_WIDTH
        return cls(np.array(tip.xy) / unit_px, np.array(tip.direction or (0.0, -1.0)), width, tip.confidence)

    def finger_points(self) -> Floats:
        """Places that have the finger's colour."""
        x, y = self.direction
        return self.pad + self.width * _ON_FINGER @ np.array([[-x, -y], [y, -x]])

    def place(self, particles: Particles, templates: Templates, random: np.random.Generator) -> None:
        """Turn, scale and move particles so that their fingers lie on this one."""
        states, count = particles.states, len(particles)
        states[:, Axis.ROTATION] = 0
        x, y = _fingers(states, particles.templates, templates.fingers)[:, 2:].T
        turn = np.arctan2(self.direction[1], self.direction[0]) - np.arctan2(y, x)
        states[:, Axis.ROTATION] = (random.normal(turn, _DIRECTION_ERROR) + np.pi) % (2 * np.pi) - np.pi
        states[:, Axis.LOG_SIZE] = random.normal(np.log(self.width), _WIDTH_ERROR, count)
        states[:, :2] += self.pad - _fingers(states, particles.templates, templates.fingers)[:, :2]

    def support(self, states: Floats, chosen: Indices, templates: Templates) -> Floats:
        """What the sighting adds to each outline's log ratio."""
        offsets = _fingers(states, chosen, templates.fingers)[:, :2] - self.pad
        squares = (offsets**2).sum(axis=1) / (_SUPPORT_REACH * self.width) ** 2
        squares += ((states[:, Axis.LOG_SIZE] - np.log(self.width)) / _SUPPORTED_WIDTHS) ** 2
        return _SUPPORT * self.confidence / (1 + squares)
