"""From a request to its answer's first sound: `xvfb-run -a python -m benchmarks.answers`.

The application runs with its window and its voice, and a clip shows it the pictures of the tasks in turn.
"""

import argparse
import json
import os
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import cv2

from benchmarks.application import Application, running
from benchmarks.voice_live import first_sound, report
from tests.support.virtual_audio import VirtualAudio, wait_until
from vision.frame import Image
from vision.images import read_image
from vision.sources.recording import Recorder

_SIZE, _RATE_HZ = (1280, 960), 10
_LOADING_S, _TURN_S, _ASKED_S, _RESET_S = 15, 9, 2, 7


def fitted(image: Image) -> Image:
    scale = min(_SIZE[0] / image.shape[1], _SIZE[1] / image.shape[0])
    image = cv2.resize(image, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC)
    right, below = _SIZE[0] - image.shape[1], _SIZE[1] - image.shape[0]
    borders = below // 2, below - below // 2, right // 2, right - right // 2
    return cv2.copyMakeBorder(image, *borders, cv2.BORDER_CONSTANT, value=cv2.mean(image))


def chosen(data: Path, count: int) -> list[tuple[Path, str]]:
    """Pictures and what is asked of them, evenly spaced through each task."""
    tasks = []
    for file in sorted(data.glob("tasks/*/labels.json")):
        labels = list(json.loads(file.read_text(encoding="utf-8")).items())
        spaced = labels[:: max(1, len(labels) // count)][:count]
        tasks += [(file.parent / name, label["ask"]) for name, label in spaced]
    return tasks


def write_clip(path: Path, files: list[Path]) -> Path:
    with Recorder(path, _RATE_HZ) as recorder:
        for index, file in enumerate(files):
            picture = fitted(read_image(file)[..., :3])
            for _ in range((_TURN_S + _LOADING_S * (index == 0)) * _RATE_HZ):
                recorder.write(picture)
    return path


def delay_s(application: Application, asked_t: float) -> float:
    """The tones that come before an answer's words are not counted as its sound."""
    wait_until(lambda: application.source_t >= asked_t, 300)
    asked_at = time.monotonic()
    wait_until(lambda: application.said_at > asked_at - 1 / _RATE_HZ)
    with first_sound() as sounded_at:
        pass
    return (sounded_at[0] if sounded_at else time.monotonic()) - asked_at


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--count", type=int, default=4, help="pictures of each task")
    args = parser.parse_args()
    if not (tasks := chosen(args.data, args.count)):
        parser.error(f"{args.data} holds no tasks")
    turns = [(_LOADING_S + index * _TURN_S, *task) for index, task in enumerate(tasks)]
    commands = ",".join(f"{t + _ASKED_S}:{words},{t + _RESET_S}:reset" for t, _, words in turns)
    delays_s = defaultdict(list)
    with VirtualAudio(), tempfile.TemporaryDirectory() as name:
        os.environ["ENCIRCLE_HOME"] = name
        Path(name, "settings.toml").write_text("[display]\nwelcome = false\n")
        clip = write_clip(Path(name, "tasks.avi"), [file for file, _ in tasks])
        with running("--source", str(clip), "--commands", commands) as application:
            for t, file, _ in turns:
                delays_s[file.parent.name].append(delay_s(application, t + _ASKED_S))
    for task, delays in delays_s.items():
        report(task, delays)
    report("all", [delay for delays in delays_s.values() for delay in delays])


if __name__ == "__main__":
    main()
