"""Gaussian mixtures over colours, in a space where a change of light mostly moves one axis."""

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
# A component with a smaller share than this describes stray pixels.
_MIN_WEIGHT = 0.005
_PIXELS_A_COMPONENT = 400


@compiled
def _features(pixels: Image, log_level: Floats) -> Floats:
    features = np.empty(pixels.shape, np.float32)
    for i in range(len(pixels)):
        blue, green, red = log_level[pixels[i, 0]], log_level[pixels[i, 1]], log_level[pixels[i, 2]]
        features[i, 0], features[i, 1], features[i, 2] = (blue + green + red) / 3, red - green, green - blue
    return features


def colour_features(bgr: Image) -> Floats:
    """Rows of `(brightness, redness, yellowness) = (mean log level, log R/G, log G/B)`, one a pixel."""
    return _features(np.ascontiguousarray(bgr).reshape(-1, 3), _LOG_LEVEL)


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
def _likeliest(features: Floats, terms: Floats) -> tuple[Floats, Floats]:
    # Single precision, one array an axis and no branches: that lets the compiler use vector instructions.
    xs, ys, zs = features[:, 0].copy(), features[:, 1].copy(), features[:, 2].copy()
    best, which = np.full(len(xs), -1e30, np.float32), np.zeros(len(xs), np.int32)
    for k in range(len(terms)):
        peak, mean_x, mean_y, mean_z, xx, xy, xz, _, yy, yz, _, _, zz = terms[k]
        for i in range(len(xs)):
            x, y, z = xs[i] - mean_x, ys[i] - mean_y, zs[i] - mean_z
            value = peak - x * (xx * x + xy * y + xz * z) - y * (yy * y + yz * z) - zz * z * z
            which[i] = np.int32(k) if value > best[i] else which[i]
            best[i] = max(value, best[i])
    return best, which


def _assign(features: Floats, weights: Floats, means: Floats, covariances: Floats) -> tuple[Floats, Floats]:
    """For each colour, the log density of its likeliest component, and that component's number."""
    peaks = np.log(weights / np.sqrt((2 * np.pi) ** 3 * np.linalg.det(covariances)))
    quadratic = (np.linalg.inv(covariances) * (1 - np.eye(3) / 2)).reshape(-1, 9)
    return _likeliest(features, np.column_stack([peaks, means, quadratic]).astype(np.float32))


def log_density(mixture: Mixture, features: Floats) -> Floats:
    """`max_k log(weight_k · N(x; mean_k, covariance_k))` for each row x: within log K of the true sum."""
    weights = np.array([part.weight for part in mixture])
    means = np.array([part.mean for part in mixture])
    return _assign(features, weights, means, np.array([part.covariance for part in mixture]))[0]


@compiled
def _moments(features: Floats, labels: NDArray[np.int32], count: int) -> tuple[Floats, Floats, Floats]:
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
    labels = np.zeros(len(features), np.int32)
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
