"""Fits a hand's outline to frame after frame, and says whether there is a hand at all."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trackers.particles.condensation import Condensation
from trackers.particles.dynamics import REFERENCE_STEP_S, Floats
from trackers.particles.particle_set import Indices, Particles
from trackers.particles.sampling import Sampler
from vision.detectors.contour.colour import ColourTerm
from vision.detectors.contour.evidence import Evidence
from vision.detectors.contour.fitting import fitted_states, tip_shift
from vision.detectors.contour.hand_model import HandModel
from vision.detectors.contour.likelihoods import log_ratio_table
from vision.detectors.contour.proposals import Proposal
from vision.detectors.contour.templates import Templates, thumb_level
from vision.frame import Frame
from vision.skin.profile import SkinProfile

# Log contour likelihood ratios. The best of a thousand outlines beats the background by chance, so the
# bar is well above the thesis's 0. A hand that is already held may fall lower, as blur makes it do.
_LOCKS_ABOVE, _HOLDS_ABOVE = 55.0, 35.0
# The share of particles that start afresh in each frame, with a hand held and without.
_FRESH_WHILE_LOCKED, _FRESH_WHILE_LOST = 0.3, 0.75
_TRUSTED_PROPOSAL = 0.5


@dataclass(frozen=True)
class ContourOptions:
    """The defaults are the best measured. The rest are there to compare with."""

    particles: int = 600
    likelihood: str = "ieos"
    """A key of `LIKELIHOODS`."""
    colour: bool = True
    refine: bool = True
    seed: int = 0


@dataclass(frozen=True, eq=False)
class HandFit:
    """The best outline in one frame."""

    state: Floats
    template: int
    pad: Floats
    direction: Floats
    log_ratio: float
    locked: bool
    evidence: Evidence


class ContourTracker:
    """CONDENSATION, the likelihoods and the colour term, joined."""

    def __init__(self, model: HandModel, profile: SkinProfile, options: ContourOptions) -> None:
        self.templates = Templates(model.shapes)
        self._options = options
        self._sampler = Sampler(model.dynamics, options.seed)
        self._filter = Condensation(self._sampler, options.particles)
        self._edge_table = log_ratio_table(options.likelihood, model.edges)
        self._colour = ColourTerm(profile, model.colour)
        self._locked = False
        self._t = 0.0

    def reset(self) -> None:
        """Forget earlier frames. The same frames then give the same fits."""
        self._filter.reset()
        self._colour.reset()
        self._sampler.random = np.random.default_rng(self._options.seed)
        self._locked = False

    def update(self, frame: Frame, proposal: Proposal | None) -> HandFit:
        """Fit the next frame."""
        evidence = Evidence(frame.image, self.templates)
        if not self._locked:
            self._colour.reset()
            if proposal and proposal.confidence > _TRUSTED_PROPOSAL:
                self._learn_colour(evidence, proposal.finger_points())
        colour_table = self._colour.log_ratios(evidence.colour_counts) * self._options.colour

        picture = evidence.green, evidence.colour_bins.reshape(evidence.green.shape), colour_table[0]

        def log_ratios(states: Floats, templates: Indices) -> Floats:
            ratios = evidence.log_ratios(states, templates, self._edge_table, colour_table)
            return ratios + proposal.support(states, templates, self.templates) if proposal else ratios

        def improve(states: Floats, templates: Indices) -> Floats:
            return fitted_states(picture, states, templates, self.templates.normals, self._sampler.prior)

        elapsed_s = frame.t - self._t if frame.t > self._t else REFERENCE_STEP_S
        fresh = self._fresh(evidence, colour_table[0], proposal)
        estimate = self._filter.step(elapsed_s, fresh, log_ratios, improve if self._options.refine else None)
        log_ratio = float(log_ratios(estimate.state[None], np.array([estimate.template]))[0])
        self._t, self._locked = frame.t, log_ratio > (_HOLDS_ABOVE if self._locked else _LOCKS_ABOVE)
        if self._locked:
            self._learn_colour(evidence, self.templates.outline(estimate.state, estimate.template, inset=0.5))
        level = estimate.template, thumb_level(estimate.state[6])
        pad, direction = self.templates.finger(estimate.state, estimate.template)
        pad += tip_shift(
            picture, estimate.state, self.templates.normals[level], self.templates.fingers[level]
        )
        return HandFit(estimate.state, estimate.template, pad, direction, log_ratio, self._locked, evidence)

    def _learn_colour(self, evidence: Evidence, points: Floats) -> None:
        if len(colours := evidence.colours_at(points)):
            self._colour.adapt(colours)

    def _fresh(self, evidence: Evidence, colour: NDArray[np.float32], proposal: Proposal | None) -> Particles:
        share = _FRESH_WHILE_LOCKED if self._locked else _FRESH_WHILE_LOST
        count = round(self._options.particles * (share if self._filter.started else 1))
        particles = self._sampler.steady(
            evidence.likely_places(colour, count, self._sampler.random), len(self.templates)
        )
        if proposal:
            proposal.place(particles, self.templates, self._sampler.random)
        return particles
