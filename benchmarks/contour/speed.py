"""CPU time a frame, by the number of particles."""

import time

import numpy as np

from benchmarks.contour.scripts import clicking, filmed
from benchmarks.contour.stages import Stage
from vision.detectors.contour.detector import ContourDetector
from vision.detectors.contour.tracker import ContourOptions
from vision.detectors.fused.detector import FusedDetector
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions
from vision.frame import Frame

_COUNTS = (150, 300, 600, 1200, 2400)


def _ms_a_frame(detector: ContourDetector, frames: list[Frame]) -> float:
    follower = FingerFollower(FollowerOptions(detector="contour"), detector)
    for frame in frames[:10]:
        follower.update(frame)
    started = time.process_time()
    for frame in frames[10:]:
        follower.update(frame)
    return (time.process_time() - started) / len(frames[10:]) * 1000


def report(stage: Stage) -> None:
    frames = [frame for frame, _ in filmed(clicking(), 4, *stage)]
    times = [_ms_a_frame(ContourDetector(options=ContourOptions(particles=n)), frames) for n in _COUNTS]
    print("ms a frame:", ", ".join(f"{ms:.2f} with {n}" for n, ms in zip(_COUNTS, times, strict=True)))
    slope, fixed = np.polyfit(_COUNTS, times, 1)
    print(
        f"{fixed:.2f} ms + {slope * 1000:.2f} µs a particle, R² {np.corrcoef(_COUNTS, times)[0, 1] ** 2:.3f}"
    )
    proposed_ms = _ms_a_frame(ContourDetector(proposer=FusedDetector()), frames)
    print(f"600 with the fused detector's proposals: {proposed_ms:.2f} ms")
