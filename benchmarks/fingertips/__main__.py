"""Prints the fingertip figures beside those of MediaPipe Hands, as Markdown tables."""

import argparse
from collections import defaultdict
from collections.abc import Mapping
from contextlib import closing
from functools import partial
from pathlib import Path

import cv2
import numpy as np

from benchmarks.fingertips.contenders import HELD_OUT_WEIGHTS, Contender, Fused, MediaPipe
from benchmarks.fingertips.footage import Clip, clips, darkest_tenth, read_frames, stills, with_other_skin
from benchmarks.fingertips.measures import ClipScore, jitter_px, stills_right
from vision.frame import Frame

Contenders = Mapping[str, Contender]
Scores = dict[tuple[str, str], ClipScore]
_LIGHTS = (0.4, 1.6)
_SENSOR_NOISE = 4.0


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


def _accuracy(data: Path, contenders: Contenders, held_out: bool) -> Scores:
    scores: Scores = defaultdict(ClipScore)
    for title, data_set, figures in (
        ("EgoGestAR", "egogestar", ("loop_right", "stroke_refused")),
        ("TI1K clips", "ti1k", ()),
    ):
        for clip in clips(data, data_set, held_out):
            _add(scores, title, contenders, clip)
        _clip_rows(scores, title, contenders, "tip_hit", "tip_wrong", *figures, "cpu_ms")
    pictures = stills(data, "ti1k", held_out)
    _row(
        "TI1K stills: tip_hit", len(pictures), [stills_right(each, pictures) for each in contenders.values()]
    )
    return scores


def _hardships(data: Path, contenders: Contenders) -> None:
    scores: Scores = defaultdict(ClipScore)
    colours, random = darkest_tenth(data), np.random.default_rng(0)
    for clip in clips(data, "egogestar", held_out=True):
        for gain in _LIGHTS:
            _add(scores, f"Light x{gain}", contenders, clip.changed(partial(cv2.convertScaleAbs, alpha=gain)))
        plain, dark = with_other_skin(clip, colours[random.integers(len(colours))])
        _add(scores, "Every third frame, own skin", contenders, plain)
        _add(scores, "The same, darkest tenth", contenders, dark)
    for condition in dict.fromkeys(condition for condition, _ in scores):
        _clip_rows(scores, condition, contenders, "tip_hit")


def _never_trained_on(data: Path, contenders: Contenders) -> None:
    photos = stills(data, "no-hand")
    _row("No hand: silent", len(photos), [stills_right(each, photos) for each in contenders.values()])
    scores: Scores = defaultdict(ClipScore)
    for title, name in (
        ("A fist and a face", "fist_past_face.mp4"),
        ("A finger on wood", "ee332_finger-texture.avi"),
    ):
        _add(scores, title, contenders, Clip(read_frames(data / "clips" / "assorted" / name), {}))
        _clip_rows(scores, title, contenders, "no_tip", "cpu_ms")
    image, random = next(clips(data, "egogestar", held_out=True)).frames[20].image, np.random.default_rng(0)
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


def _windows_and_sizes(data: Path, weights: Path) -> None:
    contenders = {window: Fused(weights, window) for window in ("predicted", "previous", "full")}
    scores: Scores = defaultdict(ClipScore)
    for clip in clips(data, "egogestar", held_out=True):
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--held-out-weights", type=Path, default=HELD_OUT_WEIGHTS)
    parser.add_argument("--mediapipe", type=Path, default=Path(".venv-mediapipe"), help="its environment")
    args = parser.parse_args()
    if not (args.data / "clips").is_dir():
        raise SystemExit(f"{args.data} does not hold the data sets. Give their folder with --data.")
    cv2.setNumThreads(1)
    with closing(MediaPipe(args.mediapipe)) as mediapipe:
        contenders: Contenders = {"Encircle": Fused(args.held_out_weights), "MediaPipe": mediapipe}
        _heading("Scenes left out of training", contenders)
        scores = _accuracy(args.data, contenders, held_out=True)
        _hardships(args.data, contenders)
        ratio = scores["EgoGestAR", "MediaPipe"]["cpu_ms"] / scores["EgoGestAR", "Encircle"]["cpu_ms"]
        print(f"\nOn EgoGestAR, Encircle takes 1/{ratio:.1f} of MediaPipe's CPU.")
        contenders = {"Encircle": Fused(), "MediaPipe": mediapipe}
        _heading("Shipped weights, footage never trained on", contenders)
        _never_trained_on(args.data, contenders)
        _heading("Shipped weights, training scenes", contenders)
        _accuracy(args.data, contenders, held_out=False)
    _windows_and_sizes(args.data, args.held_out_weights)


if __name__ == "__main__":
    main()
