"""Gaussian mixtures over colours, in a space where a change of light moves one axis only."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from vision.frame import Image

Floats = NDArray[np.floating]
Triple = tuple[float, float, float]

# Added before the logarithm, so that sensor noise in dark pixels is not read as strong colour.
_DARK_LEVEL = 24.0
_LOG_LEVEL = np.log(np.arange(256) + _DARK_LEVEL).astype(np.float32)
_TO_FEATURES = np.array([[1 / 3, 0, -1], [1 / 3, -1, 1], [1 / 3, 1, 0]], np.float32)
_FIT_STEPS = 10
_FIT_PIXELS = 3000
# A component with a smaller share than this describes stray pixels.
_MIN_WEIGHT = 0.005


def colour_features(bgr: Image) -> Floats:
    """Rows of `(brightness, redness, yellowness) = (mean log level, log R/G, log G/B)`, one a pixel."""
    return _LOG_LEVEL[bgr.reshape(-1, 3)] @ _TO_FEATURES


@dataclass(frozen=True)
class Component:
    """One Gaussian over `colour_features`."""

    weight: float
    mean: tuple[float, ...]
    covariance: tuple[tuple[float, ...], ...]

    @classmethod
    def of(cls, weight: float, mean: Floats, covariance: Floats) -> "Component":
        return cls(float(weight), tuple(mean.tolist()), tuple(map(tuple, covariance.tolist())))

    def widened(self, spread: Triple, share: float) -> "Component":
        """A copy with `spread` more standard deviation along each axis, and `share` of the weight."""
        covariance = np.array(self.covariance) + np.diag(np.square(spread))
        return Component.of(self.weight * share, np.array(self.mean), covariance)

    def density(self, features: Floats) -> Floats:
        """`weight · N(features; mean, covariance)`."""
        root = np.linalg.cholesky(np.array(self.covariance))
        whitened = np.linalg.inv(root).astype(np.float32) @ (features - np.array(self.mean, np.float32)).T
        peak = float(self.weight / ((2 * np.pi) ** 1.5 * np.prod(np.diag(root))))
        # The cap keeps the result out of the denormal range, where arithmetic is very slow.
        return peak * np.exp(-0.5 * np.minimum(np.square(whitened).sum(axis=0), 120))


Mixture = tuple[Component, ...]


def density(mixture: Mixture, features: Floats) -> Floats:
    """The mixture's density at each row of `features`."""
    total = np.zeros(len(features), np.float32)
    for component in mixture:
        total += component.density(features)
    return total


def fit_mixture(features: Floats, count: int, spread: Triple) -> Mixture:
    """Fit up to `count` components by expectation-maximisation; none is narrower than `spread`.

    The first split halves the widest cluster along its main axis, again and again, so there is no seed.
    """
    features = features[:: max(1, len(features) // _FIT_PIXELS)]
    floor = np.diag(np.square(spread))
    shares = _first_split(features / np.array(spread), count)
    for _ in range(_FIT_STEPS):
        mixture = tuple(_fitted(features, share, floor) for share in shares if share.mean() > _MIN_WEIGHT)
        densities = np.array([component.density(features) for component in mixture])
        shares = densities / densities.sum(axis=0)
    return mixture


def _fitted(features: Floats, share: Floats, floor: Floats) -> Component:
    mean = share @ features / share.sum()
    centred = features - mean
    covariance = (centred.T * share) @ centred / share.sum()
    return Component.of(share.mean(), mean, (covariance + covariance.T) / 2 + floor)


def _first_split(features: Floats, count: int) -> Floats:
    labels = np.zeros(len(features), int)
    for label in range(1, count):
        clusters = [np.flatnonzero(labels == earlier) for earlier in np.unique(labels)]
        widest = max(clusters, key=lambda rows: features[rows].var(axis=0).sum() * np.sqrt(len(rows)))
        centred = features[widest] - features[widest].mean(axis=0)
        axis = np.linalg.eigh(centred.T @ centred)[1][:, -1]
        labels[widest[centred @ axis > 0]] = label
    return np.eye(count)[labels].T
