"""How well the loop rule copes with untidy paths: `python -m benchmarks.loops`.

The paths are the fingertip labels of real clips, spoilt on purpose. A loop is right when its convex hull
overlaps the clean path's by 0.75 or more.
"""

import argparse
import json
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np

from vision.selection.loop import has_closed, loop_from_path
from vision.similarity import Points, as_complex, as_pairs, as_rows

FRAME_SIZE = (640, 480)
RIGHT_OVERLAP = 0.75
Spoiler = Callable[[Points, np.random.Generator], Points]


def hull_overlap(first: Points, second: Points) -> float:
    """Intersection over union of two convex hulls."""
    hulls = [cv2.convexHull(as_rows(points)) for points in (first, second)]
    shared, _ = cv2.intersectConvexConvex(hulls[0], hulls[1])
    return shared / max(1.0, sum(map(cv2.contourArea, hulls)) - shared)


def _anywhere(random: np.random.Generator) -> complex:
    return complex(*random.uniform((0, 0), FRAME_SIZE))


def noisy(path: Points, random: np.random.Generator) -> Points:
    return path + as_complex(random.normal(0, 5, (len(path), 2)))


def with_gap(path: Points, random: np.random.Generator) -> Points:
    missing = round(0.15 * len(path))
    start = random.integers(len(path) - missing + 1)
    return np.delete(path, slice(start, start + missing))


def with_strays(path: Points, random: np.random.Generator) -> Points:
    path = path.copy()
    for start in random.integers(len(path), size=3):
        path[start : start + random.integers(1, 2 + len(path) // 25)] = _anywhere(random)
    return path


def with_lead_in(path: Points, random: np.random.Generator) -> Points:
    """The finger comes from the bottom edge, and goes back to it."""
    entry, leaving = random.uniform(200, 500) + random.uniform(-40, 40, 2) + FRAME_SIZE[1] * 1j
    return np.concatenate([np.linspace(entry, path[0], 12), path, np.linspace(path[-1], leaving, 12)])


def twice(path: Points, random: np.random.Generator) -> Points:
    again = path.mean() + random.uniform(0.93, 1.05) * (path - path.mean()) + complex(*random.normal(0, 5, 2))
    return np.concatenate([path, again])


SPOILERS: dict[str, tuple[Spoiler, ...]] = {
    "as labelled": (),
    "noise of 5 px": (noisy,),
    "15% missing": (with_gap,),
    "three false runs": (with_strays,),
    "noise, gap and false runs": (with_gap, with_strays, noisy),
    "drawn twice": (twice,),
    "lead-in and lead-out": (with_lead_in,),
}


def labelled_paths(data: Path) -> dict[str, list[Points]]:
    """Loops, straight strokes and ticks."""
    paths = defaultdict(list)
    for file in sorted(data.glob("clips/egogestar/*.json")):
        label = json.loads(file.read_text())
        if tips := [tip for tip in label.get("tip", []) if tip]:
            paths["tick" if file.stem.startswith("tick") else label["gesture"]].append(as_complex(tips))
    return paths


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--trials", type=int, default=10, help="for each path")
    args = parser.parse_args()
    paths, random = labelled_paths(args.data), np.random.default_rng(args.seed)
    if not paths:
        parser.error(f"there are no labelled clips in {args.data}")
    print(f"{'':28}loops right  seen to close  strokes refused  ticks refused")
    for name, spoilers in SPOILERS.items():
        results = defaultdict(list)
        for kind, group in paths.items():
            for clean in group * args.trials:
                path = clean
                for spoil in spoilers:
                    path = spoil(path, random)
                loop = loop_from_path(as_pairs(path), FRAME_SIZE)
                if kind == "loop":
                    results[kind].append(
                        bool(loop and hull_overlap(as_complex(loop), clean) >= RIGHT_OVERLAP)
                    )
                    results["closed"].append(has_closed(path, FRAME_SIZE))
                else:
                    results[kind].append(loop is None)
        shares = (np.mean(results[column]) for column in ("loop", "closed", "stroke", "tick"))
        print(f"{name:28}" + "".join(f"{share:<15.3f}" for share in shares))


if __name__ == "__main__":
    main()
