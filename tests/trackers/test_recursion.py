"""The compiled step against two results computed another way."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.linalg import inv

from trackers import recursion
from trackers.motion_model import PAPER_MOTION, FilterDesign, Perturbation

DESIGNS = {
    "2001": PAPER_MOTION.robust_cv,
    "2006": PAPER_MOTION.robust,
    "full": FilterDesign(
        (2, 1, 0.5), 1.5, Perturbation((1, 2, 3, 0, 1, 0), (0.1, 0, 1, 2, 0.3, 4), (1, 0.2, 0, 3, 1, 2))
    ),
    "per-axis": FilterDesign((2, 1, 0.5), 1.5, Perturbation((0.4, 1, 0), (0, 0.1, 0.7), (0.5, 1, 3), True)),
}


def nominal(design):
    n = design.states
    f = np.kron(np.array([[1, 1, 0.5], [0, 1, 1], [0, 0, 1]])[: n // 2, : n // 2], np.eye(2))
    return f, np.eye(2, n), np.diag(np.repeat(design.q, 2)).astype(float), design.r * np.eye(2)


def perturbed(design):
    model, (_, h, _, r) = design.perturbation, nominal(design)
    m, ef, eg = (np.kron([v], np.eye(2 if model.per_axis else 1)) for v in (model.m, model.ef, model.eg))
    lam = (1 + model.alpha) * np.linalg.norm(m @ h.T @ inv(r) @ h @ m.T, 2)
    return ef, eg, lam, r - h @ m.T @ m @ h.T / lam


def stepped(design, steps=8):
    """Yields the state and covariance before a step of one frame, the measurement, and both after."""
    random = np.random.default_rng(0)
    s, p = random.normal(size=design.states), np.eye(design.states)
    for z in random.normal(0, 10, (steps, 2)):
        before = s.copy(), p.copy()
        recursion.step(s, p, *recursion.matrices_of(design), 1.0, *z)
        yield *before, z, s, p


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_robust_step_solves_the_regularised_least_squares_problem(design):
    (f, h, q, _), (ef, eg, lam, r_hat), n = nominal(design), perturbed(design), design.states
    a, ea = h @ np.hstack([f, np.eye(n)]), np.hstack([ef, eg])
    for s, p, z, new_s, _ in stepped(design):
        weights = np.block([[inv(p), np.zeros((n, n))], [np.zeros((n, n)), inv(q)]])
        x = np.linalg.solve(
            weights + lam * ea.T @ ea + a.T @ inv(r_hat) @ a,
            a.T @ inv(r_hat) @ (z - h @ f @ s) - lam * ea.T @ ef @ s,
        )
        assert new_s == pytest.approx(f @ (s + x[:n]) + x[n:], abs=1e-6)


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_robust_step_is_table_1_of_the_2001_paper(design):
    (f, h, q, _), (ef, eg, lam, r_hat), eye = nominal(design), perturbed(design), np.eye(design.states)
    for s, p, z, new_s, new_p in stepped(design):
        q_hat = inv(inv(q) + lam * eg.T @ inv(np.eye(len(ef)) + lam * ef @ p @ ef.T) @ eg)
        p_hat = inv(inv(p) + lam * ef.T @ ef)
        g_hat = eye - lam * f @ p_hat @ ef.T @ eg
        ahead = (f - lam * g_hat @ q_hat @ eg.T @ ef) @ (eye - lam * p_hat @ ef.T @ ef) @ s
        prior = f @ p_hat @ f.T + g_hat @ q_hat @ g_hat.T
        posterior = prior - prior @ h.T @ inv(r_hat + h @ prior @ h.T) @ h @ prior
        assert new_p == pytest.approx(posterior, abs=1e-6)
        assert new_s == pytest.approx(ahead + posterior @ h.T @ inv(r_hat) @ (z - h @ ahead), abs=1e-6)


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_it_is_the_kalman_filter_when_lambda_is_zero(design):
    no_m = replace(design.perturbation, m=(0.0,) * len(design.perturbation.m))
    f, h, q, r = nominal(design)
    for s, p, z, new_s, new_p in stepped(replace(design, perturbation=no_m)):
        prior = f @ p @ f.T + q
        gain = prior @ h.T @ inv(h @ prior @ h.T + r)
        assert new_s == pytest.approx(f @ s + gain @ (z - h @ f @ s))
        assert new_p == pytest.approx(prior - gain @ h @ prior)
