"""Measures the ways in which a picture is like each taught object."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from vision.recognition.colour import grey_share
from vision.recognition.features import Features
from vision.recognition.keypoints import shared_keypoints
from vision.recognition.vectors import Vectors

Key = TypeVar("Key")
CUES = (
    "whitened",
    "nearest",
    "typical",
    "hues",
    "hues beyond grey",
    "shades",
    "same place",
    "keypoints",
    "printed",
    "many keypoints",
)
_EMBEDDING_NOISE, _COLOUR_NOISE = 0.05, 0.01  # added to distances: less than this means nothing
_GREY_NOISE = 0.1  # all that is white, grey or black has the same hues, so their agreeing means little
_SAME_PLACE = 0.7  # rims this close are the same background, which makes any two things look more alike
_CHANCE_KEYPOINTS = 1.2  # as ln(1 + k): any two pictures of fur or grass share two or three
_WHITENING_FLOOR = 0.001  # variances below this are left alone
_SHORTLIST_OBJECTS, _SHORTLIST_VIEWS = 14, 6  # these bound the time, however large the library is
_FINALISTS, _KEYPOINT_VIEWS = 7, 4  # keypoints are slow to compare


def shortlist(names: Sequence[str], cosines: Vectors) -> dict[str, list[int]]:
    """Given each view's object and its gist's cosine to the picture, pick the views worth a close look."""
    chosen: dict[str, list[int]] = {}
    for index in np.argsort(-cosines, kind="stable").tolist():
        if names[index] in chosen or len(chosen) < _SHORTLIST_OBJECTS:
            chosen.setdefault(names[index], []).append(index)
    return {name: views[:_SHORTLIST_VIEWS] for name, views in chosen.items()}


def _whitened_cosines(query: Vectors, objects: list[Vectors]) -> Vectors:
    """Cosines to each object's mean, with the directions in which its glimpses differ shrunk.

    For the scatter S = RᵀR, the inner product is xᵀ(I + S/λ)⁻¹y = xᵀy − (Rx)ᵀ(λI + RRᵀ)⁻¹Ry. R has far fewer
    rows than columns, so that is quick.
    """
    means = [views.mean(axis=(0, 1)) for views in objects]
    rows = np.concatenate(
        [np.concatenate(views[:, ::2]) - mean for views, mean in zip(objects, means, strict=True)]
    )
    rows /= math.sqrt(len(rows))
    vectors = np.stack([query.mean(axis=0), *means])
    along = rows @ vectors.T
    products = vectors @ vectors.T - along.T @ np.linalg.solve(
        rows @ rows.T + _WHITENING_FLOOR * np.eye(len(rows)), along
    )
    lengths = np.sqrt(np.maximum(products.diagonal(), 1e-12))
    return products[0, 1:] / lengths[0] / lengths[1:]


def _closeness(cosine: float, noise: float) -> float:
    return -math.log(max(0.0, 1 - cosine) + noise)


def measure_cues(
    query: Features,
    objects: Mapping[Key, Sequence[Features]],
    count_shared: Callable[[Vectors, Vectors], float] = shared_keypoints,
) -> dict[Key, Vectors]:
    """The `CUES` of the objects that have a chance."""
    stacks = [np.stack([view.embeddings for view in views]) for views in objects.values()]
    whitened, names, found = _whitened_cosines(query.embeddings, stacks), list(objects), {}
    hue_noise = _COLOUR_NOISE + _GREY_NOISE * grey_share(query.colours) ** 2
    for index in np.argsort(-whitened)[:_FINALISTS]:
        views = objects[names[index]]
        cosines = (stacks[index] @ query.embeddings.T).max(axis=(1, 2))
        hues, shades, rims = np.array([(view.colours * query.colours).sum(axis=1) for view in views]).T
        shared = max(
            count_shared(query.keypoints, views[k].keypoints) for k in np.argsort(-cosines)[:_KEYPOINT_VIEWS]
        )
        both = query, views[int(cosines.argmax())]
        found[names[index]] = np.array(
            [
                _closeness(whitened[index], _EMBEDDING_NOISE),
                _closeness(cosines.max(), _EMBEDDING_NOISE),
                sum(_closeness(own.typicality, _EMBEDDING_NOISE) for own in both) / 2,
                _closeness(hues.max(), _COLOUR_NOISE),
                _closeness(hues.max(), hue_noise),
                _closeness(shades.max(), _COLOUR_NOISE),
                min(_closeness(rims.min(), _EMBEDDING_NOISE), _SAME_PLACE),
                math.log1p(shared),
                query.printed,
                max(0.0, math.log1p(shared) - _CHANCE_KEYPOINTS),
            ]
        )
    return found
