from itertools import pairwise

import numpy as np
import pytest

from trackers.errors import TrackerError
from trackers.genetic import SearchEffort, evolve
from trackers.motion_model import FRAME_S, PAPER_KALMAN, FilterDesign
from trackers.replay import Replay
from trackers.trajectory import Trajectory
from trackers.tuning import MAX_STEPS, training_paths, tune_motion
from trackers.whiteness import whiteness, whitest_design

TARGET = ((0.3, 4.2), (1.0, 0.0, 2.5))


def closeness(genes):
    return -float(np.abs(np.concatenate(genes) - np.concatenate(TARGET)).sum())


def test_the_search_finds_a_known_optimum_on_the_papers_grid():
    tried = []
    generations = list(evolve(lambda genes: tried.append(genes) or closeness(genes), (2, 3), SearchEffort()))
    assert generations[-1].best == TARGET
    assert all(a.fitness <= b.fitness for a, b in pairwise(generations))
    assert {gene for genes in tried for vector in genes for gene in vector} == {n / 10 for n in range(51)}


def test_it_stops_at_the_goal_or_when_it_saturates():
    fitnesses = [g.fitness for g in evolve(closeness, (2, 3), SearchEffort(goal=-0.5))]
    assert fitnesses[-1] >= -0.5 > fitnesses[-2]
    assert len(list(evolve(lambda _: 0.0, (2,), SearchEffort(patience=5)))) == 6


def test_the_seed_decides_the_result():
    def run(seed):
        return list(evolve(closeness, (2, 3), SearchEffort(10, 5, seed=seed)))

    assert run(1) == run(1) != run(2)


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


@pytest.mark.parametrize("per_axis", [True, False])
def test_tuning_carries_over_to_unseen_paths(loops, per_axis):
    motion = tune_motion(Replay(loops(6)), SearchEffort(20, 10), lambda *_: None, per_axis)
    unseen = Replay(loops(6, seed=1))
    assert motion.robust.perturbation.per_axis is per_axis
    for design in (motion.robust, motion.robust_cv, motion.kalman_tuned):
        assert unseen.mse(design).mean() < 0.76 * unseen.mse(PAPER_KALMAN).mean()


def test_training_is_bounded_and_needs_motion(loops):
    assert sum(len(path.t) - 1 for path in training_paths(loops(400), seed=0)) == MAX_STEPS
    with pytest.raises(TrackerError, match="No path moves"):
        training_paths([Trajectory("", np.arange(9) / 30, np.ones((9, 2)))], seed=0)
