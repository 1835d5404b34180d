"""Exploring and finding on drawn panels: `python -m benchmarks.touch accuracy`, or `live` on an idle machine.

The camera turns and leans in perspective, and a drawn hand with its arm and its shadow covers the buttons.
"""

import argparse
import contextlib
import math
import os
import resource
import statistics
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from unittest.mock import patch

import cv2
import numpy as np

from app.cues import parse_cues
from app.seeking.seeker import Seeker
from app.session.core.context import Subscriber
from app.session.core.launch_options import LaunchOptions
from app.session.session import Session
from app.settings.tables import Settings
from app.telling.demo_lessons import demo_lessons
from app.touching.survey import Look, Survey
from benchmarks.drawn_panels import CLEAR_S, FRAME_SIZE, GLIDE_S, STAY_S, Panel, drawn_panel, filmed
from speech.vocabulary import english_vocabulary
from vision.frame import Image

Row = dict[str, Any]
_TURN_S = GLIDE_S + STAY_S
_STOPS = 8
_ASKED_S = 0.3


def write_clip(path: Path, pictures: Iterator[Image], rate_hz: int) -> Path:
    video = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*"MJPG"), rate_hz, FRAME_SIZE)
    for picture in pictures:
        video.write(picture)
    video.release()
    return path


def chosen_buttons(panel: Panel, seed: int) -> list[tuple[str, complex]]:
    return [panel.buttons[i] for i in np.random.default_rng(seed).permutation(len(panel.buttons))[:_STOPS]]


def run(clip: Path, commands: str, real_time: bool, teach: bool = False) -> list[Row]:
    """A session's events and frames, each with the wall's and the processor's clock."""
    rows: list[Row] = []
    options = LaunchOptions(
        source=str(clip),
        cues=parse_cues(commands),
        real_time=real_time,
        repeat=False,
        silent=True,
        stream=True,
    )
    with contextlib.closing(Session(Settings(), options)) as session:
        for lesson in demo_lessons()[:teach]:
            session.library.add_views(lesson.name, lesson.views, lesson.about)
        session.subscribe(
            Subscriber(
                event=lambda row: rows.append(row | {"at": time.monotonic(), "cpu": time.process_time()})
            )
        )
        session.start()
        session.wait(3600)
    return rows


def of_kind(rows: Sequence[Row], event: str) -> list[Row]:
    return [row for row in rows if row["event"] == event]


def measure_accuracy(folder: Path, seeds: range, sway: float) -> None:
    """After the buttons the finger rests between four of them, from where it is guided to the first."""
    right = wrong = silent = guided = 0
    for seed in seeds:
        panel = drawn_panel(seed)
        buttons = chosen_buttons(panel, seed)
        between = (panel.buttons[9][1] + panel.buttons[14][1]) / 2
        stops = [*(place for _, place in buttons), between, between, buttons[0][1]]
        finding_t = CLEAR_S + (_STOPS + 1) * _TURN_S
        clip = write_clip(folder / "panel.avi", filmed(panel, stops, sway, 10), 10)
        rows = run(clip, f"{_ASKED_S}:explore,{finding_t}:find the {buttons[0][0]} button", real_time=False)
        touches = [((row["t"] - CLEAR_S) / _TURN_S, row["text"]) for row in of_kind(rows, "touch")]
        for index, (text, _) in enumerate(buttons):
            said = ["", *(said for turn, said in touches if index + 0.15 < turn < index + 1)][-1]
            right, wrong = right + (said == text), wrong + (said not in ("", text))
            if said != text:
                print(f"panel {seed}: {text!r} as {said!r}")
        silent += not any(turn > _STOPS + GLIDE_S / _TURN_S for turn, _ in touches)
        way, moves = stops[-1] - between, [row["move"] for row in of_kind(rows, "guide")]
        helpful = ("right" if way.real > 0 else "left", "down" if way.imag > 0 else "up")
        guided += bool(moves) and moves[0] in helpful and moves[-1] == "here"
    count = len(seeds)
    print(f"of {count * _STOPS} buttons: {right} right, {wrong} wrong")
    print(f"of {count} panels: silent between buttons on {silent}, guided on {guided}")


def report_cost(title: str, rows: Sequence[Row]) -> None:
    frames = [row for row in of_kind(rows, "pointer") if row["t"] > _ASKED_S]
    span_s, cpu_s = (frames[-1][clock] - frames[0][clock] for clock in ("at", "cpu"))
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    print(
        f"{title}: {len(frames) / span_s:.1f} frames a second, {cpu_s / span_s:.0%} of a core, "
        f"{peak_mb:.0f} MB at most"
    )


@contextlib.contextmanager
def timing_calls(kind: type, method: str) -> Iterator[list[float]]:
    times: list[float] = []
    real = getattr(kind, method)

    def timed(*args: object) -> object:
        times.append(time.monotonic())
        return real(*args)

    with patch.object(kind, method, timed):
        yield times


def measure_live(folder: Path, sway: float) -> None:
    """720p at 30 frames a second, played by the clock. The share of a core includes its decoding."""
    panel = drawn_panel(101)
    buttons = chosen_buttons(panel, 101)
    pictures = filmed(panel, [place for _, place in buttons], sway, 30)
    clip = write_clip(folder / "live.avi", pictures, 30)
    with timing_calls(Survey, "adopt") as times:
        rows = run(clip, f"{_ASKED_S}:explore", real_time=True)
    asked = next(row for row in rows if row.get("text") == english_vocabulary().reply("explore_begun"))
    print(f"from the request to the first labels: {min(times, default=math.nan) - asked['at']:.2f} s")
    delays_s = [
        row["t"] - (CLEAR_S + index * _TURN_S + GLIDE_S)
        for index, (text, _) in enumerate(buttons)
        for row in of_kind(rows, "touch")
        if row["text"] == text and 0 < row["t"] - CLEAR_S - index * _TURN_S < _TURN_S
    ]
    print(
        f"from the finger's stop to its label, for {len(delays_s)} of {_STOPS}: "
        f"median {statistics.median(delays_s or [math.nan]):+.2f} s, "
        f"at most {max(delays_s, default=math.nan):+.2f} s"
    )
    report_cost("exploring", rows)
    for words, kind, method in (("the oven button", Look, "read"), ("my compass", Seeker, "look")):
        with timing_calls(kind, method) as times:
            rows = run(clip, f"{_ASKED_S}:find {words}", real_time=True, teach=True)
        rate_hz = (len(times) - 2) / (times[-1] - times[1]) if len(times) > 2 else math.nan
        report_cost(f"finding {words}, which is absent: {rate_hz:.1f} looks a second", rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("accuracy", "live"))
    parser.add_argument("--panels", type=int, default=6)
    parser.add_argument("--seed", type=int, default=100, help="thresholds were chosen on those below 100")
    parser.add_argument("--sway", type=float, default=1.0)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        os.environ["ENCIRCLE_HOME"] = name
        if args.part == "live":
            measure_live(Path(name), args.sway)
        else:
            measure_accuracy(Path(name), range(args.seed, args.seed + args.panels), args.sway)


if __name__ == "__main__":
    main()
