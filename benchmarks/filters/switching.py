"""How often the switch says "walking", on real clips and on the same clips with a simulated gait."""

from pathlib import Path

import cv2
import numpy as np

from benchmarks.filters.common import clip_frames
from training.motion_paths import clip_scenes, gait
from vision.following.head_motion import MotionSwitch
from vision.frame import Frame

_SETTLING_S = 1.5


def report(data: Path) -> None:
    random = np.random.default_rng(0)
    verdicts = []
    for clip in clip_scenes(data)[1]:
        plain, shaken, seed = MotionSwitch(), MotionSwitch(), random.integers(2**32)
        for frame in clip_frames(clip):
            shift = gait(np.array([frame.t]), frame.size[0], np.random.default_rng(seed))
            matrix = np.hstack([np.eye(2), shift.T])
            moved = cv2.warpAffine(
                frame.image, matrix, frame.size, None, cv2.INTER_NEAREST, cv2.BORDER_REFLECT
            )
            plain.update(frame)
            shaken.update(Frame(moved, frame.t))
            if frame.t >= _SETTLING_S:
                verdicts.append((plain.walking, shaken.walking))
    as_recorded, with_gait = np.mean(verdicts, axis=0)
    print(f"Walking, of {len(verdicts):,} frames: {as_recorded:.1%} as recorded, {with_gait:.1%} with a gait")
