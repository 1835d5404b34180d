import numpy as np
import pytest

from trackers.particles.condensation import Condensation
from trackers.particles.dynamics import Autoregression, Axis, HandDynamics
from trackers.particles.learning import fitted_dynamics
from trackers.particles.particle_set import shared_weights, systematic_choice
from trackers.particles.sampling import Sampler


def test_selection_follows_the_weights():
    chosen = systematic_choice(np.array([0.5, 0.0, 0.3, 0.2]), 100, 0.4)
    assert np.bincount(chosen).tolist() == [50, 0, 30, 20]


def test_a_trailing_outline_keeps_its_reserve():
    weights = shared_weights(np.array([0.0, 0.0, -900.0]), np.array([0, 0, 2]), 1.0, 0.5)
    assert weights == pytest.approx([0.375, 0.375, 0.25])


def test_the_thesis_table_of_motion_is_reproduced():
    assert Autoregression(-0.029, 0.97, 0.14).over(1 / 30) == pytest.approx((0.97, 0.035), abs=0.002)


@pytest.mark.parametrize("fps", [10, 60])
def test_prediction_keeps_the_steady_state_at_any_frame_rate(fps):
    dynamics = HandDynamics()
    sampler = Sampler(dynamics)
    particles = sampler.steady(np.zeros((4000, 2)), 2)
    for _ in range(fps):
        particles = sampler.predicted(particles, 1 / fps)
    assert particles.states[:, Axis.SHEAR].std() == pytest.approx(dynamics.shear.spread, rel=0.06)
    assert particles.states[particles.thumb_out, Axis.THUMB].mean() == pytest.approx(0.9, abs=0.03)
    assert particles.states[~particles.thumb_out, Axis.THUMB].mean() == pytest.approx(0.08, abs=0.05)


def test_the_filter_follows_a_moving_target_through_a_click_and_ignores_a_weaker_one():
    sampler = Sampler(HandDynamics())
    condensation = Condensation(sampler, 600, 2)
    for step in range(30):
        x, thumb = 0.2 + 0.02 * step, float(step < 27)

        def log_likelihood(states, templates, x=x, thumb=thumb):
            target = -((states[:, 0] - x) ** 2 + (states[:, 1] - 0.5) ** 2) / 0.02**2
            decoy = -((states[:, 0] - 0.9) ** 2 + (states[:, 1] - 0.1) ** 2) / 0.02**2 - 25
            return np.maximum(target, decoy) - ((states[:, 6] - thumb) / 0.2) ** 2 - 5 * templates

        fresh = sampler.steady(sampler.random.random((100 if step else 600, 2)), 2)
        estimate = condensation.step(1 / 30, fresh, log_likelihood)
    assert estimate.state[:2] == pytest.approx([x, 0.5], abs=0.015)
    assert estimate.state[Axis.THUMB] < 0.2 and estimate.template == 0


def test_learning_recovers_the_dynamics_that_made_the_states():
    true = HandDynamics(position_noise=0.5, shear=Autoregression(0.2, 0.8, 0.15), mode_change=0.2)
    sampler, count = Sampler(true), 3000
    particles = [sampler.steady(np.zeros((1, 2)), 1)]
    for _ in range(count):
        particles.append(sampler.predicted(particles[-1], 1 / 15))
    states, times = np.vstack([one.states for one in particles]), np.arange(count + 1) / 15
    learnt = fitted_dynamics(
        states[:-1], states[1:], np.column_stack([times[:-1], times[1:]]), HandDynamics()
    )
    assert vars(learnt.shear) == pytest.approx(vars(true.shear), abs=0.025)
    assert learnt.mode_change == pytest.approx(0.2, abs=0.04)
    assert learnt.thumb_out.mean == pytest.approx(0.9, abs=0.05)
    assert learnt.position_noise == pytest.approx(
        0.5 * 1.45, rel=0.15
    )  # the noise mixture's root mean square
