"""Whether fingers keep their ids, with the clips' landmarks standing in for a detector."""

import json
from collections import Counter
from pathlib import Path

import numpy as np

from benchmarks.filters.common import clip_frames, print_table
from trackers.association import Associator
from trackers.catalogue import make_tracker
from trackers.tracker import Point
from training.motion_paths import frame_rate
from vision.following.head_motion import shipped_motion

_WRIST, _LITTLE_KNUCKLE, _THUMB_TIP = 0, 17, 4


def _raised(landmarks: list[list[float]] | None) -> dict[int, Point]:
    """The tips that reach well beyond their own finger's middle joint."""
    if not landmarks:
        return {}
    points, tips = np.array(landmarks), {}
    for tip in range(_THUMB_TIP, 21, 4):
        base = points[_LITTLE_KNUCKLE if tip == _THUMB_TIP else _WRIST]
        if np.linalg.norm(points[tip] - base) > 1.15 * np.linalg.norm(points[tip - 2] - base):
            tips[tip] = points[tip, 0], points[tip, 1]
    return tips


def count_changes(clip: Path, tracker: str, missed: float) -> Counter[str]:
    """How often a finger that stayed up was seen again, and how often under another id."""
    random, fps = np.random.default_rng(0), frame_rate(clip)
    size = next(clip_frames(clip)).size
    associator = Associator(size, 5, lambda: make_tracker(tracker, size, shipped_motion("standing")))
    counts: Counter[str] = Counter()
    ids: dict[int, int] = {}
    for index, landmarks in enumerate(json.loads(clip.with_suffix(".json").read_text())["landmarks"]):
        raised = _raised(landmarks)
        ids = {finger: number for finger, number in ids.items() if finger in raised}
        seen = [int(finger) for finger in random.permutation(list(raised)) if random.random() >= missed]
        numbered = associator.update([raised[finger] for finger in seen], index / fps)
        for finger, (number, _) in zip(seen, numbered, strict=True):
            counts["seen"] += finger in ids
            counts["changed"] += ids.get(finger, number) != number
            ids[finger] = number
    return counts


def report(data: Path) -> None:
    folder = data / "clips" / "assorted"
    counting = folder / "count_1to5.mp4"
    others = [clip for clip in sorted(folder.glob("*.mp4")) if clip.with_suffix(".json").exists()]
    others.remove(counting)
    rows = []
    for name, clips in ((counting.name, [counting]), (f"{len(others)} other clips", others)):
        for missed in (0.0, 0.1):
            cells = []
            for tracker in ("three-point", "robust"):
                total = sum((count_changes(clip, tracker, missed) for clip in clips), Counter[str]())
                cells.append(f"{total['changed']} of {total['seen']:,}")
            rows.append([name, f"{missed:.0%}", *cells])
    print_table(["Changes of id", "Tips withheld", "three-point", "robust"], rows)
