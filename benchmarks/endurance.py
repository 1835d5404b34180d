"""Memory, threads and open files over a long run: `python -m benchmarks.endurance`.

The drawn scene is played as fast as it can be tracked, through the whole session and a real library.
First come rounds of circling and of asking, with the other commands between.
Then tracking is switched on, and left on.
"""

import argparse
import gc
import os
import tempfile
import time
from collections import Counter
from dataclasses import dataclass

import numpy as np
import psutil

from app.cues import Cue, parse_cues
from app.library.store import Library
from app.protocol import Command
from app.session.core.context import Subscriber
from app.session.core.launch_options import LaunchOptions
from app.session.session import Session
from app.settings.tables import Settings
from app.telling.demo_lessons import demo_lessons
from app.telling.teller import Teller
from speech.request import Request
from vision.sources.demo import DEMO_COMMANDS, DemoScene
from vision.sources.demo_script import ROUND_S, THINGS
from vision.sources.playback import Playback, TimedPictures

_FPS = 10  # enough to follow the drawn hand, and it keeps the run to minutes
_FRAMES_A_ROUND = round(ROUND_S * _FPS)
_SAMPLES = 10
_ASKING = "1.5:ask,3:ask,5:snap,9.5:reset"
_AFTERWARDS = (
    "7:more,7.2:repeat,7.4:colour,7.6:help,7.8:louder,8:quieter,8.2:teach,8.4:stop,8.6:calibrate,8.8:stop"
)


@dataclass(frozen=True)
class Sample:
    frame: int
    memory_mb: float
    threads: int
    files: int


def endless_demo(frames: int) -> TimedPictures:
    """The scene is drawn once, into a file: that is quick to replay, and adds nothing to the memory."""
    scene, period = DemoScene(), _FRAMES_A_ROUND * len(THINGS)
    with tempfile.TemporaryFile() as file:
        for index in range(period):
            np.save(file, scene.picture(index / _FPS))
        for index in range(frames):
            if index % period == 0:
                file.seek(0)
            yield np.load(file), index / _FPS


def cues_for(rounds: int) -> tuple[Cue, ...]:
    """Every second round asks by pointing, in place of a loop. Each uses the other commands too."""
    circling = [cue for cue in parse_cues(DEMO_COMMANDS) if cue.due_t < ROUND_S]
    kinds = [
        sorted([*cues, *parse_cues(_AFTERWARDS)], key=lambda cue: cue.due_t)
        for cues in (circling, parse_cues(_ASKING))
    ]
    return tuple(
        Cue(cue.due_t + number * ROUND_S, cue.command)
        for number in range(rounds)
        for cue in kinds[number % 2]
    )


def endure(title: str, frames: int, cues: tuple[Cue, ...]) -> None:
    options = LaunchOptions(
        source=Playback("endless", endless_demo(frames)),
        cues=cues,
        real_time=False,
        repeat=False,
        silent=True,
    )
    session, process = Session(Settings(), options), psutil.Process()
    samples: list[Sample] = []
    events: Counter[object] = Counter()
    longest_path = 0

    def watch() -> None:
        nonlocal longest_path
        view = session.view
        longest_path = max(longest_path, len(view.path))
        if view.frame and view.frame.index + 1 >= (len(samples) + 1) * frames / _SAMPLES:
            gc.collect()
            files = process.num_handles() if psutil.WINDOWS else process.num_fds()  # type: ignore[attr-defined]
            samples.append(
                Sample(view.frame.index + 1, process.memory_info().rss / 1e6, process.num_threads(), files)
            )
            print(
                "  frame {0.frame:7}: {0.memory_mb:4.0f} MB, {0.threads} threads, {0.files} files".format(
                    samples[-1]
                ),
                flush=True,
            )

    def count(row: dict[str, object]) -> None:
        events[row["event"]] += 1
        events["named"] += bool(row.get("object"))

    print(title)
    session.subscribe(Subscriber(changed=watch, event=count))
    began = time.process_time()
    session.start()
    while not session.wait(1.0):
        pass
    session.close()
    first, last = samples[0], samples[-1]
    print(
        f"  after the first tenth: {last.memory_mb - first.memory_mb:+.0f} MB, "
        f"{last.threads - first.threads:+} threads, {last.files - first.files:+} files\n"
        f"  {events['snap']} snaps, {events['tell']} answers, {events['named']} named, "
        f"{events['notice']} notices; longest path {longest_path} points; "
        f"{time.process_time() - began:.0f} s of CPU"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=80, help="rounds of circling or asking")
    parser.add_argument("--tracked", type=int, default=10_000, help="frames with tracking left on")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        os.environ["ENCIRCLE_HOME"] = home
        for lesson in demo_lessons():
            Teller(Library()).teach(lesson.name, lesson.views, lesson.about)
        if args.rounds:
            endure(f"{args.rounds} rounds", args.rounds * _FRAMES_A_ROUND, cues_for(args.rounds))
        if args.tracked:
            endure("tracking left on", args.tracked, (Cue(0, Request(Command.START)),))


if __name__ == "__main__":
    main()
