"""Gaussian mixtures over colours, in a space where a change of light mostly moves one axis."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from vision.frame import Image

Floats = NDArray[Any]
Triple = tuple[float, float, float]

# Added before the logarithm, so that sensor noise in dark pixels is not read as strong colour.
_DARK_LEVEL = 24.0
_LOG_LEVEL = np.log(np.arange(256) + _DARK_LEVEL).astype(np.float32)
_TO_FEATURES = np.array([[1 / 3, 0, -1], [1 / 3, -1, 1], [1 / 3, 1, 0]], np.float32)
# A component with a smaller share than this describes stray pixels.
_MIN_WEIGHT = 0.005
_PIXELS_A_COMPONENT = 400


def colour_features(bgr: Image) -> Floats:
    """Rows of `(brightness, redness, yellowness) = (mean log level, log R/G, log G/B)`, one a pixel."""
    return _LOG_LEVEL.take(bgr.reshape(-1, 3)) @ _TO_FEATURES


@dataclass(frozen=True)
class Component:
    """One Gaussian over `colour_features`."""

    weight: float
    mean: tuple[float, ...]
    covariance: tuple[tuple[float, ...], ...]

    @classmethod
    def of(cls, weight: float, mean: Floats, covariance: Floats) -> "Component":
        return cls(float(weight), tuple(mean.tolist()), tuple(map(tuple, covariance.tolist())))


Mixture = tuple[Component, ...]


def weighted(mixture: Mixture, share: float) -> Mixture:
    """The mixture with its weights scaled, to be joined to another."""
    return tuple(replace(part, weight=part.weight * share) for part in mixture)


def widened(mixture: Mixture, spread: Triple) -> Mixture:
    """The mixture blurred by `spread` standard deviations along each axis."""
    blur = np.diag(np.square(spread))
    return tuple(Component.of(part.weight, np.array(part.mean), part.covariance + blur) for part in mixture)


@compiled
def _likeliest(
    features: Floats, weights: Floats, means: Floats, precisions: Floats, peaks: Floats
) -> tuple[Floats, NDArray[np.int64]]:
    best = np.full(len(features), -np.inf, np.float32)
    which = np.zeros(len(features), np.int64)
    for k in range(len(weights)):
        (xx, xy, xz), (_, yy, yz), (_, _, zz) = precisions[k]
        mean_x, mean_y, mean_z = means[k]
        peak = math.log(weights[k] * peaks[k])
        for i in range(len(features)):
            x, y, z = features[i, 0] - mean_x, features[i, 1] - mean_y, features[i, 2] - mean_z
            squared = x * (xx * x + 2 * (xy * y + xz * z)) + y * (yy * y + 2 * yz * z) + zz * z * z
            if peak - 0.5 * squared > best[i]:
                best[i], which[i] = peak - 0.5 * squared, k
    return best, which


def _assign(features: Floats, weights: Floats, means: Floats, covariances: Floats) -> tuple[Floats, Floats]:
    peaks = 1 / np.sqrt((2 * np.pi) ** 3 * np.linalg.det(covariances))
    return _likeliest(features, weights, means, np.linalg.inv(covariances), peaks)


def log_density(mixture: Mixture, features: Floats) -> Floats:
    """`max_k log(weight_k · N(x; mean_k, covariance_k))` for each row x: within log K of the true sum."""
    weights = np.array([part.weight for part in mixture])
    means = np.array([part.mean for part in mixture])
    return _assign(features, weights, means, np.array([part.covariance for part in mixture]))[0]


@compiled
def _moments(features: Floats, labels: NDArray[np.int64], count: int) -> tuple[Floats, Floats, Floats]:
    sizes, means, covariances = np.zeros(count), np.zeros((count, 3)), np.zeros((count, 3, 3))
    for i, k in enumerate(labels):
        sizes[k] += 1
        for a in range(3):
            means[k, a] += features[i, a]
            for b in range(3):
                covariances[k, a, b] += np.float64(features[i, a]) * features[i, b]
    for k in range(count):
        size = max(sizes[k], 1)
        for a in range(3):
            for b in range(3):
                covariances[k, a, b] = (covariances[k, a, b] - means[k, a] * means[k, b] / size) / size
        for a in range(3):
            means[k, a] /= size
    return sizes / len(labels), means, covariances


def fit_mixture(features: Floats, count: int, spread: Triple, steps: int = 4) -> Mixture:
    """Fit up to `count` components to one or more rows; none is narrower than `spread`.

    The widest cluster is halved again and again, so there is no seed. Then each of `steps` gives every
    colour to its likeliest component and fits them anew.
    """
    features = np.ascontiguousarray(features[:: max(1, len(features) // (count * _PIXELS_A_COMPONENT))])
    variances = np.square(spread)
    labels = np.zeros(len(features), np.int64)
    for label in range(1, count):
        weights, means, covariances = _moments(features, labels, label)
        widths = covariances.diagonal(axis1=1, axis2=2) / variances * np.sqrt(weights)[:, None]
        cluster, axis = divmod(int(widths.argmax()), 3)
        labels[(labels == cluster) & (features[:, axis] > means[cluster, axis])] = label
    for step in range(steps + 1):
        weights, means, covariances = _moments(features, labels, count)
        kept = weights > _MIN_WEIGHT
        weights, means, covariances = weights[kept], means[kept], covariances[kept] + np.diag(variances)
        if step < steps:
            labels = _assign(features, weights, means, covariances)[1]
    return tuple(map(Component.of, weights, means, covariances))
