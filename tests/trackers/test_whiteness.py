import numpy as np
import pytest

from trackers.motion_model import FRAME_S, FilterDesign
from trackers.replay import Replay
from trackers.trajectory import Trajectory
from trackers.whiteness import whiteness, whitest_design


def simulated(q, r):
    """Paths that obey the four-state model exactly."""
    random, paths = np.random.default_rng(0), []
    for _ in range(10):
        velocity = np.cumsum(random.normal(0, q[1] ** 0.5, (300, 2)), axis=0)
        position = np.cumsum(velocity + random.normal(0, q[0] ** 0.5, (300, 2)), axis=0)
        paths.append(Trajectory("", np.arange(300) * FRAME_S, position + random.normal(0, r**0.5, (300, 2))))
    return Replay(paths)


def test_mehras_test_passes_the_true_filter_and_fails_wrong_ones():
    replay = simulated((4, 0.4), 4)
    true = whiteness(replay, FilterDesign((4, 0.4), 4))
    assert true.outside < 0.07 and true.statistic == pytest.approx(1, abs=0.15)
    assert not whiteness(replay, FilterDesign((4, 0.001), 4)).white
    assert not whiteness(replay, FilterDesign((4, 400), 4)).white


def test_mehras_test_recovers_q_and_r():
    design = whitest_design(simulated((4, 0.4), 4), states=4)
    assert (*design.q, design.r) == pytest.approx((4, 0.4, 4), rel=0.2)
