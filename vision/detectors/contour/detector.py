"""`--detector contour`: the hand's outline, its fingertip, and whether its thumb is pressing."""

import math

import numpy as np

from trackers.particles.dynamics import Axis
from vision.detectors.contour.hand_model import HandModel
from vision.detectors.contour.model_format import shipped_model
from vision.detectors.contour.press import PressFilter
from vision.detectors.contour.proposals import Proposal
from vision.detectors.contour.tracker import ContourOptions, ContourTracker, HandFit
from vision.detectors.detector import Detector, Search, Sighting
from vision.fingertip import Fingertip
from vision.frame import Box, Frame
from vision.skin.profile import SkinProfile, prior_profile

# A still has no next frame to settle in, so the filter takes this many steps on the one.
_STEPS_ON_A_STILL = 4
# A press outlives a loss of this length, so that a blurred frame drops nothing.
_PRESS_KEPT_S = 0.4


class ContourDetector:
    """Nørgaard's tracker. It works alone; a `proposer`'s fingertips make it lock sooner and slip less."""

    def __init__(
        self,
        profile: SkinProfile | None = None,
        hand_model: HandModel | None = None,
        proposer: Detector | None = None,
        options: ContourOptions | None = None,
    ) -> None:
        self._tracker = ContourTracker(
            hand_model or shipped_model(), profile or prior_profile(), options or ContourOptions()
        )
        self._proposer = proposer
        self._press = PressFilter()
        self._last_seen: tuple[float, Fingertip] | None = None
        self.fit: HandFit | None = None
        """The last frame's fit, for learning and diagnosis."""
        self._warm_up()

    def reset(self) -> None:
        self._tracker.reset()
        self._press.reset()
        self._last_seen = self.fit = None
        if self._proposer:
            self._proposer.reset()

    def detect(self, frame: Frame, search: Search) -> Sighting:
        """The particles are their own search window, so `search` serves the proposer only."""
        unit_px = min(frame.size)
        proposed = self._proposer.detect(frame, search) if self._proposer else Sighting()
        proposal = Proposal.of(proposed.tips[0], unit_px) if proposed.tips else None
        for _ in range(_STEPS_ON_A_STILL if search.still else 1):
            fit = self.fit = self._tracker.update(frame, proposal)
        if self._last_seen and frame.t - self._last_seen[0] > _PRESS_KEPT_S:
            self._press.reset()
            self._last_seen = None
        tip = self._fingertip(fit, unit_px)
        if not (fit.locked and tip.confidence and frame.box.contains(tip.xy)):
            return Sighting(pressed=self._press.pressed, skin=proposed.skin, heat=proposed.heat)
        thumb_outline = (self._tracker.templates.thumb(fit.state, fit.template) * unit_px).tolist()
        thumb, speed = float(fit.state[Axis.THUMB]), self._speed(tip, frame.t)
        pressed = self._press.update(
            thumb, speed, frame.t, in_view=all(map(frame.box.contains, thumb_outline))
        )
        self._last_seen = frame.t, tip
        outline = self._tracker.templates.outline(fit.state, fit.template) * unit_px
        corner, sides = outline.min(axis=0), np.ptp(outline, axis=0)
        hand = Box(*map(round, (*corner.tolist(), *sides.tolist()))).clipped(frame.size)
        points = tuple((x, y) for x, y in outline.tolist())
        return Sighting((tip,), hand, pressed, proposed.skin, proposed.heat, points)

    def _warm_up(self) -> None:
        """Compile now what only a frame with a hand in it would run, so that the first one is not late."""
        frame = Frame(np.zeros((48, 64, 3), np.uint8))
        self._tracker.update(frame, Proposal.of(Fingertip((32, 16)), min(frame.size)))
        self._tracker.reset()

    def _fingertip(self, fit: HandFit, unit_px: int) -> Fingertip:
        pad, direction = fit.pad, fit.direction
        (x, y), (dx, dy) = (pad * unit_px).tolist(), direction.tolist()
        confidence = fit.belief if self._proposer else 1.0
        return Fingertip((x, y), confidence, math.exp(fit.state[Axis.LOG_SIZE]) * unit_px, (dx, dy))

    def _speed(self, tip: Fingertip, t: float) -> float:
        """In finger widths a second."""
        if not (self._last_seen and tip.width_px and t > self._last_seen[0]):
            return 0.0
        then, before = self._last_seen
        return math.dist(tip.xy, before.xy) / tip.width_px / (t - then)
