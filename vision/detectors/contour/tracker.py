"""Fits a hand's outline to frame after frame, and says whether there is a hand at all."""

import math
from dataclasses import dataclass

import numpy as np

from trackers.particles.condensation import Condensation, Estimate
from trackers.particles.dynamics import REFERENCE_STEP_S, Axis, Floats
from trackers.particles.particle_set import Indices, Particles
from trackers.particles.sampling import Sampler
from vision.detectors.contour.colour import ColourTerm, Limb, Table
from vision.detectors.contour.evidence import Evidence
from vision.detectors.contour.fitting import Picture, fitted_states, tip_shift, walked_pad
from vision.detectors.contour.hand_model import HandModel
from vision.detectors.contour.likelihoods import log_ratio_table
from vision.detectors.contour.proposals import Proposal
from vision.detectors.contour.templates import Templates, thumb_level
from vision.frame import Frame
from vision.skin.profile import SkinProfile

# Log contour likelihood ratios. The best of a thousand outlines beats the background by chance, so the
# bar is well above the thesis's 0. A hand that is already held may fall lower, as blur makes it do.
_LOCKS_ABOVE, _HOLDS_ABOVE = 62.0, 45.0
_OWED_TO_COLOUR = 45.0  # the part of these bars that a hand earns by its colour
# What a sure sighting at an outline's pad adds. It says more of whether there is a hand than of its pose.
_SUPPORT_IN_LOCKING, _SUPPORT_IN_CHOOSING = 30.0, 14.0
# The share of particles that start afresh in each frame, with a hand held and without.
_FRESH_WHILE_LOCKED, _FRESH_WHILE_LOST = 0.3, 0.75
_PROPOSED_SHARE = 0.7
_ADAPTING_EVERY_S = 0.09  # light changes slowly, and learning it costs a tenth of a frame
# A sighting within this many finger widths of an outline's centre vouches for it, for as long again as the
# finger has been in sight, up to this. So one false sighting on a fist does not outlast its frame.
_HAND_RADIUS, _VOUCHED_FOR_S = 7.5, 1.0
_IN_SIGHT_GAP_S = 0.25
# A face or a fist can fit well enough to lock, but seldom reaches this log ratio.
_VOUCHES_FOR_ITSELF = 92.0
# A sighting within this many finger widths of the outline's pad is of the same finger.
_SAME_FINGER = 1.8


@dataclass(frozen=True)
class ContourOptions:
    """The defaults are the best measured. The rest are there to compare with."""

    particles: int = 600
    likelihood: str = "ieos"
    """A key of `LIKELIHOODS`."""
    colour: bool = True
    refine: bool = True
    """False leaves out the least-squares steps, which the thesis does not have."""
    seed: int = 0


@dataclass(frozen=True, eq=False)
class HandFit:
    """The best outline in one frame. Lengths are shares of the frame's shorter side."""

    state: Floats
    template: int
    pad: Floats
    direction: Floats
    log_ratio: float
    locked: bool
    belief: float
    """1 if the fit is beyond doubt; else the confidence of a recent sighting of a finger on it, or 0."""
    evidence: Evidence


class ContourTracker:
    """CONDENSATION, the likelihoods and the colour term, joined."""

    def __init__(self, model: HandModel, profile: SkinProfile, options: ContourOptions) -> None:
        self.templates = Templates(model.shapes)
        self._options = options
        self._sampler = Sampler(model.dynamics, options.seed)
        self._filter = Condensation(self._sampler, options.particles, len(self.templates))
        self._edge_table = log_ratio_table(options.likelihood, model.edges)
        self._colour = ColourTerm(profile, model.colour)
        self._locked = False
        self._t = 0.0
        self._adapted_at = self._vouched_at = -math.inf
        self._vouched_since = self._vouching_confidence = 0.0

    def reset(self) -> None:
        """Forget earlier frames."""
        self._filter.reset()
        self._sampler.restart(self._options.seed)
        self._locked, self._vouched_at = False, -math.inf

    def update(self, frame: Frame, proposal: Proposal | None) -> HandFit:
        """Fit the next frame."""
        evidence = Evidence(frame.image, self.templates, hand_expected=self._locked and self._options.colour)
        if not self._locked:
            self._colour.reset()
            self._adapted_at = -math.inf
            if proposal:
                self._learn_colour(evidence, proposal.finger_points(), proposal.limb())
        colours = self._colour.table if self._options.colour else np.zeros_like(self._colour.table)
        picture = evidence.green, evidence.colour_bins, colours[0]

        def log_ratios(states: Floats, templates: Indices, support: float = _SUPPORT_IN_CHOOSING) -> Floats:
            ratios = evidence.log_ratios(states, templates, self._edge_table, colours)
            return (
                ratios + support * proposal.agreement(states, templates, self.templates)
                if proposal
                else ratios
            )

        def improve(states: Floats, templates: Indices) -> Floats:
            return fitted_states(picture, states, templates, self.templates.normals, self._sampler.prior)

        elapsed_s = frame.t - self._t if frame.t > self._t else REFERENCE_STEP_S
        fresh = self._fresh(evidence, colours[0], proposal)
        estimate = self._filter.step(elapsed_s, fresh, log_ratios, improve if self._options.refine else None)
        log_ratio = float(
            log_ratios(estimate.state[None], np.array([estimate.template]), _SUPPORT_IN_LOCKING)[0]
        )
        bar = (_HOLDS_ABOVE if self._locked else _LOCKS_ABOVE) - (
            0 if self._options.colour else _OWED_TO_COLOUR
        )
        self._t, self._locked = frame.t, log_ratio > bar
        if self._locked and not 0 <= frame.t - self._adapted_at < _ADAPTING_EVERY_S:
            self._adapted_at = frame.t
            self._learn_colour(evidence, *self._hand_and_limb(estimate))
        pad, direction = self._finger(picture, estimate, proposal)
        belief = max(self._vouching(estimate, proposal, frame.t), float(log_ratio > _VOUCHES_FOR_ITSELF))
        if proposal and not belief:  # a finger is in sight elsewhere, so this is a face or clutter
            self._locked = False
        return HandFit(
            estimate.state, estimate.template, pad, direction, log_ratio, self._locked, belief, evidence
        )

    def _vouching(self, estimate: Estimate, proposal: Proposal | None, t: float) -> float:
        reach = _HAND_RADIUS * math.exp(estimate.state[Axis.LOG_SIZE])
        if proposal and math.dist(proposal.pad, estimate.state[:2]) < reach:
            if not 0 <= t - self._vouched_at <= _IN_SIGHT_GAP_S:
                self._vouched_since = t
            self._vouched_at, self._vouching_confidence = t, proposal.confidence
        lasts_s = min(self._vouched_at - self._vouched_since, _VOUCHED_FOR_S)
        return self._vouching_confidence if 0 <= t - self._vouched_at <= lasts_s else 0.0

    def _fresh(self, evidence: Evidence, colours: Table, proposal: Proposal | None) -> Particles:
        share = _FRESH_WHILE_LOCKED if self._locked else _FRESH_WHILE_LOST
        count = math.ceil(self._options.particles * (share if self._filter.started else 1))
        random = self._sampler.random
        particles = self._sampler.steady(evidence.likely_places(colours, count, random), len(self.templates))
        if proposal:
            proposed = round(_PROPOSED_SHARE * count)
            proposal.place(
                particles.states[:proposed], particles.templates[:proposed], self.templates, random
            )
        return particles

    def _finger(
        self, picture: Picture, estimate: Estimate, proposal: Proposal | None
    ) -> tuple[Floats, Floats]:
        """The pad and direction, with the finger's end fitted on its own.

        Fingers differ in length and bend more than an affine map allows: the thesis's largest error.
        """
        pad, direction = self.templates.finger(estimate.state, estimate.template)
        if not self._options.refine:
            return pad, direction
        state, width = estimate.state.copy(), math.exp(estimate.state[Axis.LOG_SIZE])
        start = walked_pad(picture, pad, direction, width)
        if proposal and min(math.dist(proposal.pad, xy) for xy in (pad, start)) < _SAME_FINGER * width:
            start = proposal.pad
        state[:2] += start - pad
        level = estimate.template, thumb_level(state[Axis.THUMB])
        return start + tip_shift(
            picture, state, self.templates.normals[level], self.templates.fingers[level]
        ), direction

    def _learn_colour(self, evidence: Evidence, points: Floats, limb: Limb) -> None:
        if len(colours := evidence.colours_at(points)):
            self._colour.adapt(evidence.colour_bins, colours, limb)

    def _hand_and_limb(self, estimate: Estimate) -> tuple[Floats, Limb]:
        """Points on the hand, along its rim and across its palm, and where the hand and arm lie."""
        rim = self.templates.outline(estimate.state, estimate.template, inset=0.5)
        centre, wrist = estimate.state[:2], (rim[0] + rim[-1]) / 2
        palm = wrist + np.linspace(0, 0.5, 4)[:, None, None] * (rim[[0, 1, 2, -3, -2, -1]] - wrist)
        along = (wrist - centre) / (math.dist(wrist, centre) + 1e-9)
        return np.vstack([rim, *palm]), Limb(centre, along, float(np.hypot(*(rim - centre).T).max()))
