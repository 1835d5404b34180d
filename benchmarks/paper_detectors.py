"""Accuracy and speed of `skin`, `curvature` and `eigenhand`, and of calibration's check for a hand."""

import argparse
import json
import math
import time
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from statistics import fmean
from unittest import mock

import numpy as np

from benchmarks.fingertips.contenders import Result
from benchmarks.fingertips.footage import Clip, clips, read_frames, stills
from benchmarks.fingertips.measures import ClipScore, stills_right
from benchmarks.hand_boxes import boxed_clips, hand_hits
from vision.calibration.profile_learning import learn_profile
from vision.detectors.eigenhand import keeper
from vision.errors import VisionError
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions
from vision.frame import Box, Frame, Image, Point
from vision.skin.profile import SkinProfile, prior_profile

# Model-labelled: frame, x and y of the fist in fist_past_face.mp4. It is interpolated in between.
_FIST = np.array(
    [(0, 633, 167), (22, 633, 170), (29, 627, 265), (36, 620, 377), (47, 620, 524), (55, 607, 558)]
)
_FIST_RADIUS_PX = 100


class PaperDetector:
    """A follower that also keeps the hand boxes of its last clip."""

    def __init__(self, name: str, profile: SkinProfile | None = None, fingers: int = 1) -> None:
        self.follower = FingerFollower(FollowerOptions(detector=name, profile=profile, fingers=fingers))
        self.follower.warm_up()
        self.hands: list[Box | None] = []

    def track(self, frames: Iterable[Frame]) -> list[Result]:
        self.follower.reset()
        results, self.hands = [], []
        for frame in frames:
            started = time.process_time()
            seen = self.follower.update(frame)
            results.append(Result(seen.tip, time.process_time() - started))
            self.hands.append(seen.sighting.hand)
        return results

    def detect(self, images: Iterable[Image]) -> list[Point | None]:
        return [next((tip.xy for tip in self.follower.detect(image)), None) for image in images]


def load_clip(data: Path, name: str) -> Clip:
    path = data / "clips" / f"{name}.mp4"
    return Clip(read_frames(path), json.loads(path.with_suffix(".json").read_text()))


def own_profile(clip: Clip) -> SkinProfile:
    sample = clip.label["skin_sample"]
    return learn_profile([(clip.frames[sample["frame"]].image, Box(*sample["box"]))])


def fist_kept(data: Path) -> tuple[float, float]:
    """The shares of frames in which the middle of the box of `eigenhand` is on the fist, and with no tip."""
    detector = PaperDetector("eigenhand")
    results = detector.track(read_frames(data / "clips" / "assorted" / "fist_past_face.mp4"))
    xs, ys = (np.interp(range(len(detector.hands)), _FIST[:, 0], _FIST[:, axis]) for axis in (1, 2))
    centres = zip(detector.hands, xs, ys, strict=True)
    kept = fmean(bool(hand and math.dist(hand.centre, (x, y)) < _FIST_RADIUS_PX) for hand, x, y in centres)
    return kept, fmean(result.tip is None for result in results)


def count_right(data: Path, held_out: bool | None) -> float:
    follower = PaperDetector("curvature", fingers=5).follower
    return fmean(
        len(follower.detect(image)) == label["fingers"] for image, label in stills(data, "hgr", held_out)
    )


def _side(held_out: bool) -> str:
    return "held out" if held_out else "tuning"


def _skin(data: Path) -> Iterator[str]:
    for held_out in (False, True):
        scores = {"calibrated": ClipScore(), "uncalibrated": ClipScore()}
        for clip in clips(data, "egogestar", held_out):
            if clip.label.get("skin_sample"):
                scores["calibrated"].add(PaperDetector("skin", own_profile(clip)), clip)
                scores["uncalibrated"].add(PaperDetector("skin"), clip)
        for name, score in scores.items():
            figures = ("tip_hit", "tip_wrong", "loop_right", "stroke_refused", "cpu_ms")
            told = ", ".join(f"{figure} {score[figure]:.3f} of {score.count(figure)}" for figure in figures)
            yield f"EgoGestAR, {_side(held_out)}, {name}: {told}"
    yield f"silent with no hand: {stills_right(PaperDetector('skin'), stills(data, 'no-hand')):.3f}"


def _curvature(data: Path) -> Iterator[str]:
    for held_out in (False, True):
        yield f"HGR, {_side(held_out)}: count_right {count_right(data, held_out):.3f}"
    score, detector = ClipScore(), PaperDetector("curvature")
    for clip in clips(data, "egogestar", held_out=True):
        score.add(detector, clip)
    yield f"EgoGestAR, held out, uncalibrated: tip_hit {score['tip_hit']:.3f}, cpu_ms {score['cpu_ms']:.1f}"


def _eigenhand(data: Path) -> Iterator[str]:
    detector = PaperDetector("eigenhand")
    for name, held_out in (("assorted", True), ("egogestar", True), ("ti1k", False)):
        score, hits = ClipScore(), []
        with mock.patch.object(keeper, "HandTrack", wraps=keeper.HandTrack) as starts:
            for clip in boxed_clips(data, name, held_out):
                score.add(detector, clip)
                hits.append(hand_hits(detector.hands, clip))
        every = list(chain(*hits))
        yield (
            f"{name}, {_side(held_out)}: hand_hit {fmean(every):.3f} of {len(every)} in {len(hits)} clips, "
            f"at worst {min(map(fmean, hits)):.3f}; {starts.call_count} starts in {score.count('cpu_ms')} "
            f"frames; cpu_ms {score['cpu_ms']:.1f}"
        ) + (f"; tip_hit {score['tip_hit']:.3f}" if score.count("tip_hit") else "")
    clip = load_clip(data, "warm-room/hand")
    detector.track(clip.frames)
    yield f"a skin-coloured room: hand_hit {fmean(hand_hits(detector.hands, clip)):.3f}"
    kept, silent = fist_kept(data)
    yield f"fist past a face: kept in {kept:.3f} of frames, no tip in {silent:.3f}"
    boxes = []
    for image, _ in stills(data, "no-hand"):
        detector.track([Frame(image)])
        boxes += detector.hands
    yield f"no box in hand-free photos: {boxes.count(None)} of {len(boxes)}"


def _is_accepted(image: Image, box: Box) -> bool:
    try:
        learn_profile([(image, box)])
    except VisionError:
        return False
    return True


def _calibration(data: Path) -> Iterator[str]:
    hands = [
        _is_accepted(clip.frames[sample["frame"]].image, Box(*sample["box"]))
        for held_out in (False, True)
        for clip in clips(data, "egogestar", held_out)
        if (sample := clip.label.get("skin_sample"))
    ]
    yield f"boxes on hands accepted: {sum(hands)} of {len(hands)}"
    frames = [Frame(image) for image, _ in stills(data, "no-hand")]
    others = [_is_accepted(f.image, Box.around(f.box.centre, 0.08 * max(f.size), f.size)) for f in frames]
    yield f"boxes in the middle of hand-free photos refused: {others.count(False)} of {len(others)}"
    people = np.load(data / "skin-colours.npz")["bgr"][::5]
    taken = (prior_profile().probability(people) > 127).mean(axis=1)[people.mean(axis=(1, 2)).argsort()]
    tenths = " ".join(f"{tenth.mean():.2f}" for tenth in np.array_split(taken, 10))
    yield f"skin pixels that the prior takes, from the darkest tenth to the lightest: {tenths}"


def main() -> None:
    parts = {"skin": _skin, "curvature": _curvature, "eigenhand": _eigenhand, "calibration": _calibration}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--only", choices=parts)
    args = parser.parse_args()
    for name in [args.only] if args.only else parts:
        for line in parts[name](args.data):
            print(f"{name}: {line}", flush=True)


if __name__ == "__main__":
    main()
