"""How well a loop stays on the scene, and at what cost: `python -m benchmarks.anchoring`.

A known pan, roll and zoom is laid over real clips. Their cameras drift as well, so that drift is measured
by another method, SIFT and a homography straight to the last frame, and added to the truth.
"""

import argparse
import cmath
import json
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np

from vision.fingertip import Fingertip
from vision.following.follower import FingerFollower
from vision.following.observation import Observation
from vision.following.options import FollowerOptions
from vision.frame import Frame, Image, Point
from vision.selection.loop import loop_from_path
from vision.selection.selector import Selector
from vision.similarity import Points, Similarity, as_complex, as_pairs, as_rows, filled
from vision.sources.opening import open_source
from vision.sources.source import frames

SIZE = (640, 480)
PAN_PX, ROLL_DEGREES, ZOOM = 130, 8, 0.1  # together they move the scene by about a quarter of the frame
MIN_MATCHES = 25  # a scene with fewer SIFT matches has too little texture to give a truth
RIGHT_ARM = np.array([-40 - 35j, 40 - 35j, 200 + 90j, 700 + 520j, 60 + 520j, -50 + 200j])  # from the tip
REGISTERED_FRAMES = 9
REVIEW_FRAMES = 15


def head_turn(count: int, random: np.random.Generator) -> list[Similarity]:
    """A smooth move from rest, one step for each frame."""
    pan = cmath.rect(PAN_PX, random.uniform(0, 2 * np.pi))
    turn = complex(*random.choice([-1, 1], 2) * (ZOOM, np.radians(ROLL_DEGREES)))
    centre = complex(*SIZE) / 2
    # Half of the move lies on either side of the clip's own view, which keeps the finger in the picture.
    shares = -np.cos(np.linspace(0, np.pi, count)) / 2
    return [Similarity(cmath.exp(s * turn), centre * (1 - cmath.exp(s * turn)) + s * pan) for s in shares]


def drift_removed(clip: Sequence[Frame], tips: Points) -> Points | None:
    """Each frame's tip in the last frame's pixels, or None if the scene is too plain to tell."""
    sift, matcher = cv2.SIFT.create(2500, contrastThreshold=0.012), cv2.BFMatcher()

    def features(index: int) -> tuple[Points, Image]:
        background = ~filled(tips[index] + RIGHT_ARM, SIZE[::-1])
        keys, descriptors = sift.detectAndCompute(clip[index].image, background)
        return as_complex([(key.pt[0], key.pt[1]) for key in keys]), descriptors

    last, last_descriptors = features(-1)
    chosen = np.linspace(0, len(clip) - 1, REGISTERED_FRAMES).astype(int)
    moved = np.zeros_like(tips)
    for index, weights in zip(chosen, np.eye(len(chosen)), strict=True):
        points, descriptors = features(index)
        if min(len(points), len(last)) < MIN_MATCHES:
            return None
        pairs = matcher.knnMatch(descriptors, last_descriptors, k=2)
        matches = np.array([(a.queryIdx, a.trainIdx) for a, b in pairs if a.distance < 0.8 * b.distance])
        if len(matches) < MIN_MATCHES:
            return None
        ends = as_rows(points[matches[:, 0]]), as_rows(last[matches[:, 1]])
        homography, agree = cv2.findHomography(*ends, cv2.RANSAC, 3.0)
        if homography is None or agree.sum() < MIN_MATCHES:
            return None
        there = as_complex(cv2.perspectiveTransform(as_rows(tips)[None], homography))
        moved += np.interp(np.arange(len(tips)), chosen, weights) * there
    return moved


def outline_distance(first: Sequence[Point], second: Sequence[Point]) -> float:
    """The mean distance from each outline's points to the other outline."""
    distances = [
        abs(cv2.pointPolygonTest(np.array(other, np.float32), point, True))
        for one, other in ((first, second), (second, first))
        for point in one
    ]
    return float(np.mean(distances))


def turned_clip(clip: Sequence[Frame], moves: Sequence[Similarity], zoom: float = 1) -> list[Frame]:
    size = (round(SIZE[0] * zoom), round(SIZE[1] * zoom))
    matrices = (move.then(Similarity(zoom)).matrix() for move in moves)
    return [
        Frame(cv2.warpAffine(frame.image, matrix, size, borderMode=cv2.BORDER_REFLECT), frame.t, frame.index)
        for frame, matrix in zip(clip, matrices, strict=True)
    ]


def labelled(clip: Sequence[Frame], tips: Points) -> list[Observation]:
    pairs = zip(clip, as_pairs(tips), strict=True)
    return [Observation(frame.index, frame.t, frame.box, Fingertip(tip)) for frame, tip in pairs]


def measure(
    clip: Sequence[Frame], seen: Sequence[Observation], truth: Points, anchored: bool
) -> dict[str, float]:
    """Draw the clip's loop, and then review it while the end of the clip plays backward."""
    selector, started = Selector(anchored), time.thread_time()
    for frame, observation in zip(clip, seen, strict=True):
        selector.update(frame, observation, drawing=True)
    figures = {"drawing ms": (time.thread_time() - started) * 1000 / len(clip)}
    first = next((observation.frame for observation in seen if observation.tip), None)
    expected = loop_from_path(truth, clip[0].size)
    figures["loops found"] = selector.finish(clip[-1].t)
    if first is None or expected is None or selector.loop is None:
        return figures
    figures["loop px"] = outline_distance(selector.loop, expected)
    figures["first point px"] = abs(complex(*selector.path[0]) - truth[first])
    drawn = as_complex(selector.loop)
    # There and back again: the loop should end where it began.
    order = [*range(-2, -REVIEW_FRAMES - 2, -1), *range(-REVIEW_FRAMES, 0)]
    for step, index in enumerate(order):
        if step == 1:  # the first frame also chooses a clear view, once
            started = time.thread_time()
        selector.update(Frame(clip[index].image, clip[-1].t + (step + 1) / 30), seen[index], drawing=False)
    figures["review ms"] = (time.thread_time() - started) * 1000 / (len(order) - 1)
    figures["review drift px"] = float(np.abs(as_complex(selector.loop) - drawn).mean())
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--clips", default="*", help="a pattern of names, such as 'square_*'")
    parser.add_argument("--detector", help="take the tips from this detector, and not from the labels")
    parser.add_argument("--zoom", type=float, default=1, help="enlarge the clips; 2.25 gives 1080 lines")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    cv2.setNumThreads(1)
    random, results = np.random.default_rng(args.seed), defaultdict(list)
    for file in sorted(args.data.glob(f"clips/egogestar/{args.clips}.json")):
        label = json.loads(file.read_text())
        if label["gesture"] != "loop" or "tip" not in label:
            continue
        with open_source(str(file.with_suffix(".mp4"))) as source:
            plain = list(frames(source))
        known = [index for index, tip in enumerate(label["tip"]) if tip]
        tips = np.interp(np.arange(len(plain)), known, as_complex([label["tip"][index] for index in known]))
        moves, settled = head_turn(len(plain), random), drift_removed(plain, tips)
        scene = "plain" if settled is None else "textured"
        if settled is None:  # the clip's own drift stays unknown, and counts as error
            settled = tips
        clip = turned_clip(plain, moves, args.zoom)
        if args.detector:
            follower = FingerFollower(FollowerOptions(detector=args.detector))
            seen = [follower.update(frame) for frame in clip]
        else:
            seen = labelled(
                clip, args.zoom * np.array([move(tips)[index] for index, move in enumerate(moves)])
            )
        for name, anchored in (("anchored", True), ("not anchored", False)):
            figures = measure(clip, seen, args.zoom * moves[-1](settled), anchored)
            print(
                f"{file.stem}, {scene}, {name}:",
                ", ".join(f"{key} {value:.1f}" for key, value in figures.items()),
            )
            for key, value in figures.items():
                results[f"{scene}, {name}, {key}"].append(value)
    for key, values in sorted(results.items()):
        print(f"{key:42} mean {np.mean(values):6.2f}   most {max(values):6.2f}   of {len(values)} clips")


if __name__ == "__main__":
    main()
