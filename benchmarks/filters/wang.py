"""Table 2 of Wang's paper: the mean distance from prediction to measurement in four kinds of motion."""

from pathlib import Path

import numpy as np

from benchmarks.filters.common import VGA, print_table
from trackers.comparison import PAPER_BASELINE, compare_trackers
from trackers.trajectory import Trajectory
from training.motion_paths import clip_scenes, labelled_paths
from vision.following.head_motion import shipped_motion

_SHOWN = PAPER_BASELINE, "three-point", "adaptive", "robust"


def drawn_cases() -> dict[str, Trajectory]:
    """Like the paper's mouse paths: smooth, in whole pixels, at 20 frames a second."""
    t = np.arange(60) / 20

    def arc(angle: np.ndarray) -> np.ndarray:
        return 200 * np.column_stack([np.cos(angle), np.sin(angle)])

    shapes = {
        "Slow": arc(t),
        "Fast": arc(4 * t),
        "Change of speed": np.column_stack([200 * t - 50 * np.sin(4 * t), 10 * t]),
        "Change of direction": np.column_stack([150 * t, 120 * np.sin(6 * t)]),
    }
    return {name: Trajectory(name, t, xy.round()) for name, xy in shapes.items()}


def _real_cases(paths: list[Trajectory]) -> dict[str, np.ndarray]:
    """For each case, the quarter of all steps that shows it most."""
    velocity = [np.gradient(path.xy, path.t, axis=0) for path in paths]
    acceleration = np.vstack(
        [np.gradient(v, path.t, axis=0)[1:] for v, path in zip(velocity, paths, strict=True)]
    )
    (vx, vy), (ax, ay) = np.vstack([v[1:] for v in velocity]).T, acceleration.T
    speed = np.hypot(vx, vy) + 1e-9
    measures = -speed, speed, np.abs(vx * ax + vy * ay) / speed, np.abs(vx * ay - vy * ax) / speed
    return {name: m >= np.quantile(m, 0.75) for name, m in zip(drawn_cases(), measures, strict=True)}


def _distances(paths: list[Trajectory]) -> dict[str, np.ndarray]:
    errors = compare_trackers(paths, shipped_motion("standing"), VGA)
    return {name: np.linalg.norm(errors[name].position, axis=1) for name in _SHOWN}


def report(data: Path) -> None:
    drawn = {case: _distances([path]) for case, path in drawn_cases().items()}
    print_table(["Drawn", *drawn], ([n, *(f"{d[n].mean():.1f}" for d in drawn.values())] for n in _SHOWN))
    paths = labelled_paths(clip_scenes(data)[1])
    real, cases = _distances(paths), _real_cases(paths)
    print_table(
        ["Real", *cases], ([n, *(f"{real[n][s].mean():.1f}" for s in cases.values())] for n in _SHOWN)
    )
