"""CPU time of the filters, the switch and the search, and the filters' health over a million steps."""

import time
from pathlib import Path

import numpy as np

from benchmarks.filters.common import VGA, print_table, sensor_paths
from trackers.catalogue import TRACKER_NAMES, make_tracker
from trackers.genetic import SearchEffort
from trackers.replay import Replay
from trackers.tracker import TimedFilter
from trackers.tuning import perturbation_space, search, tune_motion
from vision.following.head_motion import MotionSwitch, shipped_motion
from vision.frame import Frame

_CHECK_EVERY = 100


def endure(name: str, steps: int) -> tuple[float, float]:
    """Run one unbroken track with uneven times, repeated times, gaps and wild points.

    Returns the CPU seconds a step, and the covariance's smallest eigenvalue as a share of its largest.
    """
    random = np.random.default_rng(0)
    choices = random.choice([0, 1e-6, 0.003, 1 / 30, 0.1, 0.45], steps, p=[0.01, 0.01, 0.03, 0.9, 0.04, 0.01])
    t = np.cumsum(choices * random.uniform(0.5, 1.1, steps))
    xy = 240 + 150 * np.column_stack([np.cos(3 * t), np.sin(2 * t)]) + random.standard_t(2, (steps, 2))
    tracker = make_tracker(name, VGA, shipped_motion("standing"))
    assert isinstance(tracker, TimedFilter)
    for moment in (-2 / 30, -1 / 30):  # compiles
        tracker.update((390, 240), moment)
        tracker.predict(moment)
    times, points, covariances = t.tolist(), xy.tolist(), []
    began = time.process_time()
    for index, (moment, point) in enumerate(zip(times, points, strict=True)):
        tracker.predict(moment)
        tracker.update(point, moment)
        if index % _CHECK_EVERY == 0:
            covariances.append(tracker.covariance.copy())
    step_s = (time.process_time() - began) / steps
    if not np.isfinite([*tracker.state, *tracker.predict(times[-1])]).all():
        raise ArithmeticError(f"{name} did not stay finite")
    values = np.linalg.eigvalsh(np.array(covariances))
    return step_s, float(np.min(values[:, 0] / values[:, -1]))


def _switch_s(height: int, width: int) -> float:
    images = np.random.default_rng(0).integers(0, 256, (7, height, width, 3), np.uint8)
    frames, switch = [Frame(images[i % 7], i / 30) for i in range(6000)], MotionSwitch()
    began = time.process_time()
    for frame in frames:
        switch.update(frame)
    return (time.process_time() - began) / len(frames)


def report(data: Path) -> None:
    results = {name: endure(name, 1_000_000) for name in TRACKER_NAMES}
    print_table(
        ["Filter", "µs a predict and update", "Smallest eigenvalue / largest"],
        ([name, f"{step_s * 1e6:.1f}", f"{ratio:.0e}"] for name, (step_s, ratio) in results.items()),
    )
    for height, width in ((480, 640), (1080, 1920)):
        print(f"Switch at {height}p: {_switch_s(height, width) * 1e6:.0f} µs a frame")
    replay, effort = Replay(sensor_paths(data, "midair")[:80:4]), SearchEffort(patience=100)
    kalman = shipped_motion("standing").kalman
    print(f"Searching on {len(replay.steps)} paths, {replay.steps.sum():,} steps")
    tune_motion(replay, SearchEffort(4, 1), lambda *_: None)  # compiles
    for per_axis in (True, False):
        began = time.process_time()
        search(replay, perturbation_space(kalman, per_axis), effort, lambda _: None)
        print(f"One search, per axis {per_axis}: {time.process_time() - began:.1f} s")
    began = time.process_time()
    tune_motion(replay, effort, lambda *_: None)
    print(f"Mehra's test and all three searches: {time.process_time() - began:.1f} s")
