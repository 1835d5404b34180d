"""Fits the rule's two sets of weights to trials, and counts how it does."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from training.matching.trials import LARGE, Trial
from vision.recognition.cues import CUES
from vision.recognition.matching import Match, Rule, leader
from vision.recognition.vectors import Vectors

_RANK_CUES = ("whitened", "nearest", "hues", "shades", "keypoints")
# The whitened cosine is left out here, since its scale depends on the library.
_EVIDENCE_CUES = ("nearest", "typical", "hues beyond grey", "same place", "many keypoints", "printed")
_BAR = 0.35  # log-odds; higher loses too many of a large library's plain things, and lower names strangers
_RIDGE, _NEWTON_STEPS, _LONGEST_STEP = 3e-4, 16, 4.0


def _importance(trials: Sequence[Trial]) -> Vectors:
    """Each source counts the same, and so do its lone, small and large libraries, taught and untaught."""
    kinds = [
        (t.source, t.size == 1, t.size == LARGE, t.akin and t.size == 1, t.truth is None) for t in trials
    ]
    counts = Counter(kinds)
    return np.array([1 / counts[kind] / len(counts) for kind in kinds])


def _choice_weights(options: Vectors, offered: Vectors, chosen: Vectors, importance: Vectors) -> Vectors:
    """A conditional logit by Newton's method: `options` is `(questions, options, cues)`."""
    weights, picked = np.zeros(options.shape[-1]), options[np.arange(len(options)), chosen]
    for _ in range(_NEWTON_STEPS):
        scores = np.where(offered, options @ weights, -np.inf)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        chances = odds / odds.sum(axis=1, keepdims=True)
        expected = (chances[..., None] * options).sum(axis=1)
        spread = np.vstack((options - expected[:, None]) * np.sqrt(chances * importance[:, None])[..., None])
        curvature = spread.T @ spread + _RIDGE * np.eye(len(weights))
        step = np.linalg.solve(curvature, importance @ (picked - expected) - _RIDGE * weights)
        weights += step / max(1, np.abs(step).max() / _LONGEST_STEP)
    return weights


def _named(cues: Sequence[str], weights: Vectors) -> dict[str, float]:
    return dict(zip(cues, weights.round(3).tolist(), strict=True))


def _ranking(trials: Sequence[Trial]) -> Rule:
    known = [trial for trial in trials if trial.truth in trial.cues and trial.size > 1]
    sizes, columns = np.array([len(trial.cues) for trial in known]), [CUES.index(cue) for cue in _RANK_CUES]
    options = np.zeros((len(known), sizes.max(), len(CUES)))
    for row, trial in zip(options, known, strict=True):
        row[: len(trial.cues)] = list(trial.cues.values())
    chosen = np.array([list(trial.cues).index(str(trial.truth)) for trial in known])
    weights = _choice_weights(
        options[..., columns], np.arange(sizes.max()) < sizes[:, None], chosen, _importance(known)
    )
    return Rule(_named(_RANK_CUES, weights), {}, 0, 0)


def fit_rule(trials: Sequence[Trial]) -> Rule:
    rule, rows, right = _ranking(trials), [], []
    for trial in trials:
        name, lead = leader({name: rule.likeness(cues) for name, cues in trial.cues.items()})
        rows.append([*(trial.cues[name][CUES.index(cue)] for cue in _EVIDENCE_CUES), lead, 1])
        right.append(name == trial.truth)
    options, importance = np.stack([np.zeros_like(rows), rows], axis=1), _importance(trials)
    weights = _choice_weights(options, np.ones(options.shape[:2], bool), np.array(right, int), importance)
    return replace(
        rule,
        evidence_weights=_named(_EVIDENCE_CUES, weights[:-2]),
        evidence_bias=round(float(weights[-1] - _BAR), 3),
        lead_weight=round(float(weights[-2]), 3),
    )


def shares(answers: Sequence[tuple[str | None, Match | None]]) -> tuple[float, float, float]:
    """From each truth and its match: of the taught, named right and wrong; of the untaught, refused."""
    named = [(truth, match.name if match and match.sure else None) for truth, match in answers]
    taught = [(name == truth, name not in (None, truth)) for truth, name in named if truth]
    right, wrong = np.mean(taught, axis=0).tolist()
    return right, wrong, float(np.mean([name is None for truth, name in named if not truth]))
