import numpy as np
import pytest

from vision.skin.mixture import Component, fit_mixture, log_density


def test_density_is_the_gaussian_formula():
    random = np.random.default_rng(1)
    root, mean = random.normal(size=(3, 3)), random.normal(size=3)
    covariance, points = root @ root.T + np.eye(3), random.normal(size=(20, 3)).astype(np.float32)
    squares = np.einsum("ij,ji->i", points - mean, np.linalg.solve(covariance, (points - mean).T))
    expected = np.log(0.5) - (squares + np.linalg.slogdet(2 * np.pi * covariance)[1]) / 2
    assert log_density((Component.of(0.5, mean, covariance),), points) == pytest.approx(expected, abs=1e-4)


def test_fitting_recovers_two_clusters():
    random = np.random.default_rng(2)
    points = np.concatenate([random.normal(0, 0.1, (600, 3)), random.normal(2, 0.1, (200, 3))])
    large, small = sorted(fit_mixture(points.astype(np.float32), 2, (0.01,) * 3), key=lambda c: -c.weight)
    assert (large.weight, *large.mean, *small.mean) == pytest.approx((0.75, 0, 0, 0, 2, 2, 2), abs=0.03)
