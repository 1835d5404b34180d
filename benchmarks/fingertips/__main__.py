"""Prints the fingertip figures beside those of MediaPipe Hands, as Markdown tables."""

import argparse
import json
from collections import defaultdict
from collections.abc import Mapping
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path

import cv2
import numpy as np

from benchmarks.fingertips.contenders import Contender, Fused, MediaPipe, WholeTrack
from benchmarks.fingertips.footage import (
    Clip,
    darkest_tenth,
    read_frames,
    stills,
    unseen_clips,
    with_other_skin,
)
from benchmarks.fingertips.measures import ClipScore, entry_delays_s, jitter_px, stills_right
from benchmarks.fingertips.strangers import strangers
from vision.frame import Frame

Contenders = Mapping[str, Contender]
Scores = dict[tuple[str, str], ClipScore]
_LIGHTS = (0.4, 1.6)
_SENSOR_NOISE = 4.0
_PROMPT_S = 0.25


def _heading(title: str, contenders: Contenders) -> None:
    print(f"\n| {title} | Samples | {' | '.join(contenders)} |\n|---|{'---:|' * (len(contenders) + 1)}")


def _row(name: str, samples: int, values: list[float]) -> None:
    print(f"| {name} | {samples} | {' | '.join(f'{value:.3f}' for value in values)} |", flush=True)


def _clip_rows(scores: Scores, condition: str, contenders: Contenders, *figures: str) -> None:
    own = [scores[condition, name] for name in contenders]
    for figure in figures:
        _row(f"{condition}: {figure}", own[0].count(figure), [score[figure] for score in own])


def _add(scores: Scores, condition: str, contenders: Contenders, clip: Clip) -> None:
    for name, contender in contenders.items():
        scores[condition, name].add(contender, clip)


def _stills(data: Path, contenders: Contenders) -> None:
    for kind, pictures in strangers(data).items():
        _row(kind, len(pictures), [stills_right(each, pictures) for each in contenders.values()])


def _clips(data: Path, contenders: Contenders) -> None:
    scores: Scores = defaultdict(ClipScore)
    for title, data_set, figures in (
        ("EgoGestAR", "egogestar", ("loop_right", "stroke_refused")),
        ("TI1K clips", "ti1k", ()),
    ):
        for clip in unseen_clips(data, data_set):
            _add(scores, title, contenders, clip)
        _clip_rows(scores, title, contenders, "tip_hit", "tip_wrong", *figures, "cpu_ms")
    label = json.loads((data / "clips" / "egogestar" / "circlecc_3.json").read_text())
    _add(scores, "A plaster", contenders, Clip(read_frames(data / "cases" / "plaster.mp4"), label))
    _clip_rows(scores, "A plaster", contenders, "tip_hit")


def _hardships(data: Path, contenders: Contenders) -> None:
    scores: Scores = defaultdict(ClipScore)
    colours, random = darkest_tenth(data), np.random.default_rng(0)
    for clip in unseen_clips(data, "egogestar"):
        for gain in _LIGHTS:
            _add(scores, f"Light x{gain}", contenders, clip.changed(partial(cv2.convertScaleAbs, alpha=gain)))
        plain, dark = with_other_skin(clip, colours[random.integers(len(colours))])
        _add(scores, "Every third frame, own skin", contenders, plain)
        _add(scores, "The same, darkest tenth", contenders, dark)
    for condition in dict.fromkeys(condition for condition, _ in scores):
        _clip_rows(scores, condition, contenders, "tip_hit", "tip_wrong")


def _unlabelled(data: Path, contenders: Contenders) -> None:
    scores: Scores = defaultdict(ClipScore)
    for title, name in (
        ("A fist and a face", "fist_past_face.mp4"),
        ("A finger on wood", "ee332_finger-texture.avi"),
    ):
        _add(scores, title, contenders, Clip(read_frames(data / "clips" / "assorted" / name), {}))
        _clip_rows(scores, title, contenders, "no_tip", "cpu_ms")
    image, random = next(unseen_clips(data, "egogestar")).frames[20].image, np.random.default_rng(0)
    noisy = [
        np.clip(image + random.normal(0, _SENSOR_NOISE, image.shape), 0, 255).astype(np.uint8)
        for _ in range(60)
    ]
    still = Clip([Frame(picture, index / 30, index) for index, picture in enumerate(noisy)], {})
    _row(
        "One frame with noise: step in px",
        len(noisy),
        [jitter_px(each, still) for each in contenders.values()],
    )


def _searching(data: Path, contenders: Contenders) -> None:
    desk = cv2.resize(stills(data, "no-hand")[0][0], (640, 480))
    for title, step_px in (("still", 0), ("moving", 4)):
        frames = [Frame(np.roll(desk, step_px * index, axis=1), index / 30, index) for index in range(90)]
        costs = [[1000 * result.cpu_s for result in each.track(frames)] for each in contenders.values()]
        _row(f"An empty view, {title}: mean cpu_ms", len(frames), [float(np.mean(each)) for each in costs])
        _row(f"An empty view, {title}: most cpu_ms", len(frames), [max(each) for each in costs])
    labelled = [clip for clip in unseen_clips(data, "egogestar") if any(clip.label.get("tip", ()))]
    delays = [
        [s for clip in labelled for s in entry_delays_s(each, clip, desk)] for each in contenders.values()
    ]
    shares = [float(np.mean(np.less_equal(each, _PROMPT_S))) for each in delays]
    _row(f"A finger enters: reported within {_PROMPT_S} s", len(delays[0]), shares)


def _windows_and_sizes(data: Path, weights: Path | None) -> None:
    contenders = {window: Fused(weights, window) for window in ("predicted", "previous", "full")}
    scores: Scores = defaultdict(ClipScore)
    for clip in unseen_clips(data, "egogestar"):
        _add(scores, "480p", contenders, clip)
        large = clip.changed(partial(cv2.resize, dsize=(1440, 1080)))
        scores["1080p", "predicted"].add(contenders["predicted"], large)
    _heading("Search window", contenders)
    _clip_rows(scores, "480p", contenders, "tip_hit", "cpu_ms")
    cost = {key: score["cpu_ms"] for key, score in scores.items()}
    predicted = cost["480p", "predicted"]
    print(f"\nThe predicted window saves {1 - predicted / cost['480p', 'full']:.0%} of `full`", end="")
    print(f" and {1 - predicted / cost['480p', 'previous']:.0%} of `previous`.", end=" ")
    print(f"1080p costs {cost['1080p', 'predicted'] / predicted:.2f} times 480p.")


_PARTS = {
    "stills": _stills,
    "clips": _clips,
    "hardships": _hardships,
    "unlabelled": _unlabelled,
    "searching": _searching,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--only", action="append", choices=[*_PARTS, "windows"], help="one part; may be repeated"
    )
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument(
        "--weights", type=Path, help="a folder of both networks, in place of the shipped ones"
    )
    parser.add_argument("--mediapipe", type=Path, default=Path(".venv-mediapipe"), help="its environment")
    parser.add_argument("--alone", action="store_true", help="leave MediaPipe out")
    args = parser.parse_args()
    if not (args.data / "clips").is_dir():
        raise SystemExit(f"{args.data} does not hold the data sets. Give their folder with --data.")
    cv2.setNumThreads(1)
    with ExitStack() as stack:
        contenders: dict[str, Contender] = {"Encircle": WholeTrack(args.weights, anchored=False)}
        if not args.alone:
            contenders["MediaPipe"] = stack.enter_context(closing(MediaPipe(args.mediapipe)))
        for part in args.only or [*_PARTS, "windows"]:
            if part == "windows":
                _windows_and_sizes(args.data, args.weights)
                continue
            anchored = (
                {"Encircle, anchored": WholeTrack(args.weights, anchored=True)} if part == "clips" else {}
            )
            _heading(part.capitalize(), contenders | anchored)
            _PARTS[part](args.data, contenders | anchored)


if __name__ == "__main__":
    main()
