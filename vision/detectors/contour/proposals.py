"""Turns another detector's fingertip into particles, and into evidence."""

from dataclasses import dataclass

import numpy as np

from trackers.compiled import compiled
from trackers.particles.dynamics import Axis, Floats
from trackers.particles.particle_set import Indices
from vision.detectors.contour.colour import Limb
from vision.detectors.contour.templates import Templates, linear_part, thumb_level
from vision.fingertip import Fingertip

_USUAL_WIDTH = 0.058
# How far a proposed direction, in radians, and the log of a proposed width are usually out.
_DIRECTION_ERROR, _WIDTH_ERROR = 0.25, 0.22
# Agreement halves at this many finger widths.
_AGREEMENT_WIDTHS = 1.3
# In finger widths: the limb starts this far behind the pad, and is wide, as the palm may be on either side.
_PALM_DEPTH, _LIMB_RADIUS = 4.0, 6.0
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

    def limb(self) -> Limb:
        return Limb(
            self.pad - _PALM_DEPTH * self.width * self.direction, -self.direction, _LIMB_RADIUS * self.width
        )

    def place(
        self, states: Floats, chosen: Indices, templates: Templates, random: np.random.Generator
    ) -> None:
        """Turn, scale and move states in place, so that their fingers lie on this one."""
        states[:, Axis.ROTATION] = 0
        x, y = _fingers(states, chosen, templates.fingers)[:, 2:].T
        turn = np.arctan2(self.direction[1], self.direction[0]) - np.arctan2(y, x)
        states[:, Axis.ROTATION] = (random.normal(turn, _DIRECTION_ERROR) + np.pi) % (2 * np.pi) - np.pi
        states[:, Axis.LOG_SIZE] = random.normal(np.log(self.width), _WIDTH_ERROR, len(states))
        states[:, :2] += self.pad - _fingers(states, chosen, templates.fingers)[:, :2]

    def agreement(self, states: Floats, chosen: Indices, templates: Templates) -> Floats:
        """From 0 to the sighting's confidence: how near each outline's pad is to this one."""
        pads = _fingers(states, chosen, templates.fingers)
        squares = (pads[:, 0] - self.pad[0]) ** 2 + (pads[:, 1] - self.pad[1]) ** 2
        return self.confidence / (1 + squares / (_AGREEMENT_WIDTHS * self.width) ** 2)
