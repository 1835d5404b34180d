"""One-step prediction on paths that the search did not see."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.filters.common import VGA, clip_frames, print_table, sensor_paths
from trackers.catalogue import make_tracker
from trackers.comparison import PAPER_BASELINE, Errors, compare_trackers, gain, tracker_errors
from trackers.motion_model import FRAME_S, PAPER_MOTION
from trackers.replay import Replay
from trackers.trajectory import Trajectory, unbroken_trajectories
from trackers.whiteness import whiteness
from training.motion_paths import clip_scenes, labelled_paths, with_gait, with_noise
from vision.following.follower import FingerFollower
from vision.following.head_motion import shipped_motion

_BY_COUNT = "kalman-paper, a step a sample"


def _detected_paths(clips: Sequence[Path]) -> list[Trajectory]:
    """What `encircle track` reports, wrong tips included."""
    follower, paths = FingerFollower(), []
    for clip in clips:
        follower.reset()
        seen = [(frame.t, *tip) for frame in clip_frames(clip) if (tip := follower.update(frame).tip)]
        paths += unbroken_trajectories(clip.stem, np.array(seen).reshape(-1, 3))
    return paths


def _errors(paths: Sequence[Trajectory]) -> dict[str, Errors]:
    # The paper's own filter ignores the clock. That is another reading of "the paper's constants".
    counted = [replace(path, t=np.arange(len(path.t), dtype=float) * FRAME_S) for path in paths]
    return compare_trackers(paths, shipped_motion("standing"), VGA) | {
        _BY_COUNT: tracker_errors(make_tracker("kalman-cv", VGA, PAPER_MOTION), counted),
        "robust, walking": tracker_errors(make_tracker("robust", VGA, shipped_motion("walking")), paths),
        "robust, paper": tracker_errors(make_tracker("robust", VGA, PAPER_MOTION), paths),
        "robust-cv, paper": tracker_errors(make_tracker("robust-cv", VGA, PAPER_MOTION), paths),
    }


def report(data: Path) -> None:
    random = np.random.default_rng(1)
    tuning_clips, test_clips = clip_scenes(data)
    labels = labelled_paths(test_clips)
    sets = {
        "Labels": labels,
        "Detector": _detected_paths(test_clips),
        "Mid-air": sensor_paths(data, "midair"),
        "Stylus": sensor_paths(data, "stylus.csv"),
        "TI1K": labelled_paths(sorted((data / "clips" / "ti1k").glob("*.mp4"))),
        "Noisy": with_noise(labels, 3.0, random),
        "Gait": with_gait(with_noise(labels, 1.0, random), random),
    }
    results = [_errors(paths) for paths in sets.values()]
    print({name: (len(paths), sum(len(path.t) - 1 for path in paths)) for name, paths in sets.items()})
    print_table(["MSE", *sets], ([name, *(f"{r[name].mse:.1f}" for r in results)] for name in results[0]))
    baselines = PAPER_BASELINE, _BY_COUNT, "kalman-tuned", "kalman"
    print_table(
        ["Gain of robust over", *sets],
        ([name, *(f"{gain(r['robust'], r[name]):.0%}" for r in results)] for name in baselines),
    )
    styles = {"displacement_mse": ".1f", "average_mse": ".1f", "max_error_px": ".0f", "left_window": ".1%"}
    print_table(
        ["Labels", *styles],
        (
            [name, *(format(results[0][name].figures(64)[key], style) for key, style in styles.items())]
            for name in ("robust", "kalman-tuned", PAPER_BASELINE, "last-position")
        ),
    )
    designs = {"Mehra's choice": shipped_motion("standing").kalman, "paper": PAPER_MOTION.kalman_cv}
    for scenes, paths in (("tuning", labelled_paths(tuning_clips)), ("test", labels)):
        replay = Replay(with_noise(paths, 1.0, random))
        for name, design in designs.items():
            print(f"Outside the 95% band, {scenes} scenes, {name}: {whiteness(replay, design).outside:.1%}")
