"""The contour tracker on real hands."""

import json
import math
from pathlib import Path
from statistics import fmean

from vision.following.follower import FingerFollower
from vision.following.observation import Observation
from vision.sources.opening import open_source
from vision.sources.source import frames

_HIT_PX = 25
# Model-labelled runs of frames in which the thumb is plainly in, or plainly out. The rest are in between.
THUMB_RUNS = {
    "translation_1": ((4, 15, True), (31, 36, False), (37, 38, True), (42, 47, False), (48, 49, True)),
    "translation_3": ((0, 49, True),),
    "rotation_1": ((0, 49, False),),
    "rotation_3": ((0, 49, False),),
}
# EgoGestAR clips that were looked at while the tracker was tuned.
_TUNED_ON = {"circlecc_1", "circlecc_20", "square_15", "tick_1", "tick_3", "up_14"}


def observed(follower: FingerFollower, clip: Path) -> list[Observation]:
    follower.reset()
    with open_source(str(clip)) as source:
        return [follower.update(frame) for frame in frames(source)]


def hits(observations: list[Observation], clip: Path) -> list[bool]:
    """For each labelled frame, whether the tip was found."""
    labels = json.loads(clip.with_suffix(".json").read_text(encoding="utf-8")).get("tip", [])
    pairs = zip(observations, labels, strict=False)
    return [seen.tip is not None and math.dist(seen.tip, xy) <= _HIT_PX for seen, xy in pairs if xy]


def thumb_right(observations: list[Observation], clip: Path, settled: int = 0) -> list[bool]:
    """Whether `pressed` is right, in each labelled frame but the first `settled` of its run."""
    return [
        seen.sighting.pressed == pressed
        for first, last, pressed in THUMB_RUNS[clip.stem]
        for seen in observations[first + settled : last + 1]
    ]


def report(data: Path, follower: FingerFollower) -> None:
    tuned: list[bool] = []
    for clip in sorted(data.glob("clips/ti1k/*.mp4")):
        observations = observed(follower, clip)
        tuned += hits(observations, clip)
        if clip.stem in THUMB_RUNS:
            every, settled = (thumb_right(observations, clip, frames) for frames in (0, 1))
            print(
                f"{clip.stem}: pressed is right in {sum(every)} of {len(every)} frames, "
                f"and in {sum(settled)} of {len(settled)} without the first of each run"
            )
    print(f"TI1K clips, tuned on: tip_hit {fmean(tuned):.3f}")
    clips = [clip for clip in sorted(data.glob("clips/egogestar/*.mp4")) if clip.stem not in _TUNED_ON][::3]
    unseen = [hit for clip in clips for hit in hits(observed(follower, clip), clip)]
    print(f"{len(clips)} EgoGestAR clips, not tuned on: tip_hit {fmean(unseen):.3f} of {len(unseen)} frames")
    fist = observed(follower, data / "clips/assorted/fist_past_face.mp4")
    print(f"a fist and a face: no tip in {fmean(seen.tip is None for seen in fist):.2f} of frames")
