import numpy as np
import pytest

from trackers.trajectory import Trajectory


@pytest.fixture
def loops():
    """Makes noisy ellipses, as a hand would draw them at 30 frames a second."""

    def make(count, seed=0, noise_px=0.7):
        random, t = np.random.default_rng(seed), np.arange(60) / 30
        paths = []
        for index in range(count):
            angle = random.uniform(2.5, 5) * t + random.uniform(0, 6) + 0.3 * np.sin(4 * t)
            xy = (320, 240) + random.uniform(80, 160, 2) * np.column_stack([np.cos(angle), np.sin(angle)])
            paths.append(Trajectory(f"loop-{index}", t, xy + random.normal(0, noise_px, xy.shape)))
        return paths

    return make
