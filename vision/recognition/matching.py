"""Decides which taught object a picture shows, and how sure that is.

An object's *likeness* is a log-odds, with dₑ and d꜀ the distances of embedding and colour, Dₑ and D꜀ their
usual values between two views of one thing, and k the shared keypoints:

    likeness = wₑ·ln(Dₑ/dₑ) + w꜀·ln(D꜀/d꜀) + wₖ·ln(1 + k) + w₀

To be named, it must pass its own *strictness*: the first two terms for its own views against each other,
scaled down while they are few. So a thing that always looks the same must be matched closely, and one that
varies need not be.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vision.recognition.features import Features
from vision.recognition.keypoints import shared_keypoints
from vision.recognition.labels import Verdict
from vision.recognition.vectors import Vectors, unit

# The four weights are a logistic regression on hand-held cartons and produce: see docs/figures/telling.md.
_EMBEDDING_WEIGHT, _COLOUR_WEIGHT, _KEYPOINT_WEIGHT, _BIAS = 5.0, 1.4, 0.3, 1.7
_USUAL_EMBEDDING_DISTANCE, _USUAL_COLOUR_DISTANCE = 0.35, 0.17
_EMBEDDING_NOISE, _COLOUR_NOISE = 0.05, 0.02  # added to distances: less than this means nothing
_OWN_SPREAD_SHARE = 0.75  # with many views; one view says nothing about spread
_MAX_STRICTNESS = 2.0  # views gathered in one spot agree closely, yet the thing must be known elsewhere
_NEAREST_VIEW_SHARE = 0.3  # the rest of the embedding's cosine is to the mean of the views
_WHITENING_FLOOR = 0.002  # variances below this are left alone
_CLEAR_LEAD = 0.3  # in likeness; a closer runner-up makes the answer "might be"
_GREY_HANDICAP = 2.5  # without colour, all things are more alike
_MAYBE_LIKENESS = -1.0
_AGREEMENT = 3.0  # what a label that agrees adds to the likeness
_FINALISTS, _WITHIN_REACH = 4, 2.0  # keypoints are slow to compare, and cannot make up a wider gap
_SHORTLIST_OBJECTS, _SHORTLIST_VIEWS = 10, 12  # these bound the time, however large the library is


@dataclass(frozen=True)
class Match:
    """The likeliest object. Unless it is `sure`, it only might be that."""

    name: str
    sure: bool


def shortlist(names: Sequence[str], cosines: Vectors) -> dict[str, list[int]]:
    """Given each view's object and its gist's cosine to the picture, pick the views worth a close look."""
    chosen: dict[str, list[int]] = {}
    for index in np.argsort(-cosines, kind="stable").tolist():
        if names[index] in chosen or len(chosen) < _SHORTLIST_OBJECTS:
            chosen.setdefault(names[index], []).append(index)
    return {name: views[:_SHORTLIST_VIEWS] for name, views in chosen.items()}


def _whitened(query: Vectors, objects: list[Vectors]) -> list[Vectors]:
    """Shrink the directions in which views of one object differ: x ↦ (I + S/λ)^(−½) x, to unit length.

    The scatter S = RᵀR has far fewer rows than dimensions, so its axes come from the small matrix RRᵀ.
    """
    residuals = np.concatenate([views - views.mean(axis=0) for views in objects])
    residuals /= math.sqrt(len(residuals))
    variances, mixes = np.linalg.eigh(residuals @ residuals.T)
    variances = np.maximum(variances, 1e-9)
    axes = mixes.T @ residuals / np.sqrt(variances)[:, None]
    shrink = 1 - np.sqrt(_WHITENING_FLOOR / (_WHITENING_FLOOR + variances))
    return [unit(vectors - (vectors @ axes.T * shrink) @ axes) for vectors in (query, *objects)]


def _closeness(embedding_cosine: float, colour_overlap: float) -> float:
    embedding = math.log(_USUAL_EMBEDDING_DISTANCE / (1 - embedding_cosine + _EMBEDDING_NOISE))
    colour = math.log(_USUAL_COLOUR_DISTANCE / (1 - colour_overlap + _COLOUR_NOISE))
    return _EMBEDDING_WEIGHT * embedding + _COLOUR_WEIGHT * colour


def _strictness(views: Sequence[Features]) -> float:
    """How much closer than is usual each of an object's views lies to its others."""
    if len(views) < 2:
        return 0.0
    gists, colours = np.stack([view.gist for view in views]), np.stack([view.colour for view in views])
    cosine = (gists * unit(gists.sum(axis=0) - gists)).sum(axis=1).mean()
    overlap = (colours @ colours.T - np.eye(len(views))).max(axis=1).mean()
    return min(_OWN_SPREAD_SHARE * (1 - 1 / len(views)) * _closeness(cosine, overlap), _MAX_STRICTNESS)


def _likenesses(query: Features, objects: Mapping[str, Sequence[Features]]) -> dict[str, float]:
    stacks = [np.concatenate([view.embeddings for view in views]) for views in objects.values()]
    asked, *taught = _whitened(query.embeddings, stacks)
    rough = {}
    for (name, views), vectors in zip(objects.items(), taught, strict=True):
        nearest, mean = (asked @ vectors.T).max(), unit(asked.mean(axis=0)) @ unit(vectors.mean(axis=0))
        cosine = _NEAREST_VIEW_SHARE * nearest + (1 - _NEAREST_VIEW_SHARE) * mean
        rough[name] = _closeness(cosine, max(float(query.colour @ view.colour) for view in views)) + _BIAS
    likenesses, reach = {}, max(rough.values()) - _WITHIN_REACH
    for name in sorted((name for name in rough if rough[name] > reach), key=rough.__getitem__)[-_FINALISTS:]:
        shared = max(shared_keypoints(query.keypoints, view.keypoints) for view in objects[name])
        likenesses[name] = rough[name] + _KEYPOINT_WEIGHT * math.log1p(shared)
    return likenesses


def rank(query: Features, objects: Mapping[str, Sequence[Features]], grey: bool = False) -> dict[str, float]:
    """The likeness of each object that has a chance, the likeliest first."""
    found = _likenesses(query, objects) if objects else {}
    return {
        name: found[name] - _GREY_HANDICAP * grey for name in sorted(found, key=lambda name: -found[name])
    }


def decide(likenesses: Mapping[str, float]) -> Match | None:
    """The object that the picture shows or might show, or None if it is none of them."""
    if not likenesses:
        return None
    name, *rivals = sorted(likenesses, key=lambda name: -likenesses[name])
    lead = likenesses[name] - likenesses[rivals[0]] if rivals else math.inf
    if likenesses[name] > 0 and lead > _CLEAR_LEAD:
        return Match(name, sure=True)
    return Match(name, sure=False) if likenesses[name] > _MAYBE_LIKENESS else None


def judge(likenesses: Mapping[str, float], verdicts: Mapping[str, Verdict]) -> Match | None:
    """As `decide`, with each object's label weighed too."""
    nearest = max(likenesses, key=likenesses.__getitem__)
    # Where the likeliest is refuted, a second best is worth naming only on its label's word.
    allowed = (
        {Verdict.AGREES} if verdicts[nearest] is Verdict.CONTRADICTS else {*Verdict} - {Verdict.CONTRADICTS}
    )
    match = decide(
        {
            name: likeness + _AGREEMENT * (verdicts[name] is Verdict.AGREES)
            for name, likeness in likenesses.items()
            if verdicts[name] in allowed
        }
    )
    return Match(match.name, sure=False) if match and verdicts[match.name] is Verdict.UNCONFIRMED else match


def best_match(
    query: Features, objects: Mapping[str, Sequence[Features]], grey: bool = False
) -> Match | None:
    """The object that the picture shows or might show, or None if it is none of them."""
    if not objects:
        return None
    likenesses = _likenesses(query, objects)
    name = max(likenesses, key=likenesses.__getitem__)
    likeness = likenesses.pop(name)
    lead = likeness - max(likenesses.values(), default=-math.inf)
    likeness -= _GREY_HANDICAP * grey
    if likeness > _strictness(objects[name]) and lead > _CLEAR_LEAD:
        return Match(name, sure=True)
    return Match(name, sure=False) if likeness > _MAYBE_LIKENESS else None
