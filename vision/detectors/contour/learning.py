"""Learns motion and likelihood parameters from a recording (Nørgaard 2003, sections 4.5 to 4.7).

The hand is tracked with the model so far, and the parameters are fitted to the outlines that were found.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from trackers.particles.dynamics import Floats
from trackers.particles.learning import fitted_dynamics
from vision.detectors.contour.colour import Bins, fitted_colour
from vision.detectors.contour.detector import ContourDetector
from vision.detectors.contour.hand_model import HandModel
from vision.detectors.contour.likelihoods import features_of, fitted_edges
from vision.detectors.contour.normals import OFF_PICTURE
from vision.detectors.contour.tracker import ContourOptions, HandFit
from vision.detectors.detector import Detector, Search
from vision.errors import VisionError
from vision.frame import Frame
from vision.skin.profile import SkinProfile

_PARTICLES = 2000  # as in the thesis: learning need not keep up with a camera
_FEWEST_STEPS = 30


@dataclass(frozen=True, eq=False)
class _Record:
    t: float
    state: Floats
    template: int
    codes: NDArray[np.int32]
    colours: Bins


@dataclass(frozen=True)
class Learnt:
    model: HandModel
    frames_read: int
    frames_used: int


def _record(fit: HandFit, t: float) -> _Record:
    (codes,), (probes,) = fit.evidence.normals(fit.state[None], np.array([fit.template]))
    seen = codes != OFF_PICTURE
    return _Record(t, fit.state, fit.template, codes[seen], fit.evidence.colour_bins.ravel()[probes[seen, 0]])


def learn_hand_model(
    recordings: Iterable[Iterable[Frame]],
    model: HandModel,
    profile: SkinProfile | None = None,
    proposer: Detector | None = None,
) -> Learnt:
    """`model`, with the dynamics, edge statistics and colour of the hand in the recordings."""
    detector = ContourDetector(profile, model, proposer, ContourOptions(particles=_PARTICLES))
    steps: list[tuple[_Record, _Record]] = []
    frames_read = 0
    for recording in recordings:
        detector.reset()
        last = None
        for frame in recording:
            frames_read += 1
            seen = detector.detect(frame, Search(frame.box)).tips
            record = _record(detector.fit, frame.t) if seen and detector.fit else None
            # Each outline has its own origin and size, so a change of outline is not a movement.
            if last and record and last.template == record.template and record.t > last.t:
                steps.append((last, record))
            last = record
    if len(steps) < _FEWEST_STEPS:
        raise VisionError(
            f"A pointing hand was followed in only {len(steps)} of {frames_read} frames, and learning needs "
            f"{_FEWEST_STEPS}. Record some seconds of pointing and clicking against a plain wall."
        )
    before, after = (np.array([record.state for record in side]) for side in zip(*steps, strict=True))
    times = np.array([(first.t, second.t) for first, second in steps])
    learnt = replace(
        model,
        dynamics=fitted_dynamics(before, after, times, model.dynamics),
        edges=fitted_edges(features_of(np.concatenate([record.codes for _, record in steps]))),
        colour=fitted_colour(np.concatenate([record.colours for _, record in steps])),
    )
    return Learnt(learnt, frames_read, len(steps))
