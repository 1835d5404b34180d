import numpy as np
import pytest

from trackers.errors import TrackerError
from trackers.genetic import SearchEffort
from trackers.motion_model import PAPER_KALMAN
from trackers.replay import Replay
from trackers.trajectory import Trajectory
from trackers.tuning import MAX_STEPS, training_paths, tune_motion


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
