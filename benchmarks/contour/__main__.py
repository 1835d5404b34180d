"""Prints the contour tracker's figures. Every hand is rendered, except in the part named `footage`."""

import argparse
import math
import statistics
from collections.abc import Callable
from pathlib import Path

from benchmarks.contour import footage, speed, trials
from benchmarks.contour.stages import stages
from vision.detectors.contour.detector import ContourDetector
from vision.detectors.contour.likelihoods import LIKELIHOODS
from vision.detectors.contour.tracker import ContourOptions
from vision.detectors.fused.detector import FusedDetector
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions

_KINDS = ("plain", "clutter")
_ENTRIES = ((220, 15), (320, 0), (430, -20))
_CLICKS_A_STAGE = 10


def _follower(args: argparse.Namespace) -> FingerFollower:
    detector = ContourDetector(proposer=None if args.alone else FusedDetector())
    return FingerFollower(FollowerOptions(detector="contour"), detector)


def _precision(args: argparse.Namespace) -> None:
    follower = _follower(args)
    for kind in _KINDS:
        scenes = stages(args.data, args.split, kind)
        errors = [error for stage in scenes for error in trials.tip_errors(follower, stage, 4)]
        seen = [error for error in errors if math.isfinite(error)]
        locks = [trials.frames_to_lock(follower, stage, *entry) for stage in scenes for entry in _ENTRIES]
        print(
            f"{kind}: mean tip error {statistics.fmean(seen):.1f} px, "
            f"seen in {len(seen)} of {len(errors)} frames; "
            f"locks in {statistics.fmean(locks):.1f} frames on average, "
            f"{max(locks)} at worst, of {len(locks)} entries"
        )


def _clicks(args: argparse.Namespace) -> None:
    follower = _follower(args)
    scenes = [stage for kind in _KINDS for stage in stages(args.data, args.split, kind)]
    found, extra = zip(
        *(trials.clicks_found(follower, stage, _CLICKS_A_STAGE) for stage in scenes), strict=True
    )
    print(f"clicks: {sum(found)} of {_CLICKS_A_STAGE * len(scenes)} found, {sum(extra)} extra")
    presses = sum(trials.false_presses(follower, stage, 60 / len(scenes)) for stage in scenes)
    print(f"false presses in a minute of fast motion: {presses}")


def _likelihoods(args: argparse.Namespace) -> None:
    scenes = stages(args.data, args.split, "clutter")
    for colour in (False, True):
        for name in LIKELIHOODS:
            options = ContourOptions(likelihood=name, colour=colour, refine=False)
            errors = [error for stage in scenes for error in trials.outline_errors(options, stage, 3)]
            held = statistics.fmean(error <= trials.HELD_PX for error in errors)
            print(
                f"{name}, {'with' if colour else 'no'} colour: "
                f"tip within {trials.HELD_PX} px in {held:.2f} of frames in clutter, "
                f"mean error {statistics.fmean(errors):.0f} px"
            )


_PARTS: dict[str, Callable[[argparse.Namespace], None]] = {
    "precision": _precision,
    "clicks": _clicks,
    "likelihoods": _likelihoods,
    "speed": lambda args: speed.report(stages(args.data, args.split, "clutter")[0]),
    "footage": lambda args: footage.report(args.data, _follower(args)),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=_PARTS, action="append", help="run this part; may be repeated")
    parser.add_argument("--data", type=Path, default=Path(__file__).resolve().parents[3] / "shared" / "data")
    parser.add_argument("--split", choices=("held-out", "tuning"), default="held-out")
    parser.add_argument("--alone", action="store_true", help="take no proposals from the fused detector")
    args = parser.parse_args()
    for part in args.only or _PARTS:
        _PARTS[part](args)


main()
