"""The real paths that the shipped motion models are made from and measured on, and a simulated gait."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from trackers.recursion import Array
from trackers.trajectory import Trajectory, unbroken_trajectories
from vision.sources.backend import prepare_backends

# A walker's head turns by a degree or two, in a view some 60° wide. These are estimates, not recordings.
_SWAY_OF_WIDTH, _BOB_OF_WIDTH, _JOLT_OF_WIDTH = 0.03, 0.02, 0.004
_STEPS_PER_S = 1.5, 2.1


def clip_scenes(data: Path) -> tuple[list[Path], list[Path]]:
    """The first-person clips, as those to tune on and those to test on: every other scene, by name."""
    clips = sorted((data / "clips" / "egogestar").glob("*.mp4"))
    scene_of = {clip: json.loads(clip.with_suffix(".json").read_text())["scene"] for clip in clips}
    tuning = sorted(set(scene_of.values()))[::2]
    return [c for c in clips if scene_of[c] in tuning], [c for c in clips if scene_of[c] not in tuning]


def frame_rate(clip: Path) -> float:
    prepare_backends()  # FFmpeg reads its settings once, at the first video of the process
    capture = cv2.VideoCapture(str(clip))
    fps = capture.get(cv2.CAP_PROP_FPS)
    capture.release()
    return fps


def labelled_paths(clips: Sequence[Path]) -> list[Trajectory]:
    """The clips' `tip` labels."""
    paths = []
    for clip in clips:
        tips, fps = json.loads(clip.with_suffix(".json").read_text()).get("tip", []), frame_rate(clip)
        samples = np.array([(index / fps, *tip) for index, tip in enumerate(tips) if tip]).reshape(-1, 3)
        paths += unbroken_trajectories(clip.stem, samples)
    return paths


def with_noise(paths: Sequence[Trajectory], sigma_px: float, random: np.random.Generator) -> list[Trajectory]:
    """Labels are smoother than a detector's output."""
    return [replace(path, xy=path.xy + random.normal(0, sigma_px, path.xy.shape)) for path in paths]


def gait(t: Array, width_px: float, random: np.random.Generator) -> Array:
    """`(n, 2)` shifts of the picture: a sway each stride, and a bob and a heel's jolt each step."""
    phase = 2 * np.pi * (random.uniform(*_STEPS_PER_S) * t + random.uniform(0, 2))
    vertical = _BOB_OF_WIDTH * np.sin(phase) + _JOLT_OF_WIDTH * np.sin(3 * phase)
    return (
        width_px * random.uniform(0.7, 1.3) * np.column_stack([_SWAY_OF_WIDTH * np.sin(phase / 2), vertical])
    )


def with_gait(paths: Sequence[Trajectory], random: np.random.Generator) -> list[Trajectory]:
    """Paths in 640-pixel frames, as a walker's camera would see them."""
    return [replace(path, xy=path.xy + gait(path.t, 640, random)) for path in paths]
