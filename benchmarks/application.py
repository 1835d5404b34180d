"""What the whole application costs: `xvfb-run -a python -m benchmarks.application`.

It runs as its own process, with its window, listening to a virtual microphone. An MJPG file, played
by the clock at 30 frames a second, is decoded as a USB camera's frames would be.
"""

import argparse
import contextlib
import itertools
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import psutil

from benchmarks.voice import VOICES
from benchmarks.voice_live import report, spoken_until
from tests.support.virtual_audio import VirtualAudio, wait_until, write_speech
from vision.frame import Size
from vision.sources.demo import DEMO_FPS, DemoScene
from vision.sources.recording import Recorder

_CLIP_S = 90
_SETTLE_S, _MEASURE_S = 12, 10
_SIZES = ((640, 480), (1280, 720))
# The stretch of the scene that is played, and the commands.
_STATES = {"waiting": ((5.5, 9.5), "0.5:ask,6:reset"), "tracking": ((1.3, 3.9), "0:start,2.6:tell,6:start")}
_REPLY_S = 2.0  # so that the acknowledgement is not counted
_LOADING_S = 300


def write_clip(path: Path, size: Size, span_s: tuple[float, float]) -> Path:
    """A stretch of the drawn scene, to and fro. FFmpeg repeats it, which takes no encoding."""
    scene, scene_time, once = DemoScene(size[0] // 640), to_and_fro(*span_s), path.with_stem("once")
    with Recorder(once, DEMO_FPS) as recorder:
        for index in range(round(2 * (span_s[1] - span_s[0]) * DEMO_FPS)):
            picture = scene.picture(scene_time(index / DEMO_FPS))
            recorder.write(picture[-size[1] :])
    repeat = ["ffmpeg", "-v", "error", "-stream_loop", "-1", "-i", str(once), "-t", str(_CLIP_S)]
    subprocess.run([*repeat, "-c", "copy", "-y", str(path)], check=True)
    return path


def to_and_fro(start_s: float, end_s: float) -> Callable[[float], float]:
    span_s = end_s - start_s
    return lambda t: end_s - abs(t % (2 * span_s) - span_s)


class Application:
    """A running `encircle run`, and what it has printed."""

    def __init__(self, *words: str) -> None:
        self.process = psutil.Popen(
            [sys.executable, "-m", "app", "run", "--stream", *words],
            stdout=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # background jobs ignore it
        )
        self.frames = self.tips = self.answers = 0
        self.source_t = self.state_changed_at = self.said_at = 0.0
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self) -> None:
        for row in map(json.loads, self.process.stdout):
            self.source_t = row["t"]
            self.frames += row["event"] == "pointer"
            self.tips += bool(row.get("tips"))
            self.answers += row["event"] == "tell"
            if row["event"] == "state":
                self.state_changed_at = time.monotonic()
            elif row["event"] in ("say", "opening"):
                self.said_at = time.monotonic()

    def family(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]

    def cpu_s(self) -> float:
        return float(sum(sum(member.cpu_times()[:4]) for member in self.family()))

    def memory_mb(self) -> float:
        return float(sum(member.memory_info().rss for member in self.family()) / 1e6)

    def end(self, number: int) -> str:
        family, began = self.family(), time.monotonic()
        self.process.send_signal(number)
        self.process.wait(60)
        took_s = time.monotonic() - began
        left = [
            member for member in family if member.is_running() and member.status() != psutil.STATUS_ZOMBIE
        ]
        return f"{signal.Signals(number).name}: ended in {took_s:.2f} s, {len(left)} processes left"


@contextlib.contextmanager
def running(*words: str) -> Iterator[Application]:
    application = Application(*words)
    try:
        yield application
    finally:
        if application.process.poll() is None:
            application.process.kill()


def measure_cost(title: str, application: Application) -> None:
    """The share is CPU time over the clip's own time, so a busy machine that drops frames shows as such."""
    wait_until(lambda: application.source_t > _SETTLE_S, _LOADING_S)
    cpu_s, frames, tips, began_t = (
        application.cpu_s(),
        application.frames,
        application.tips,
        application.source_t,
    )
    time.sleep(_MEASURE_S)
    cpu_s, frames, span_s = (
        application.cpu_s() - cpu_s,
        application.frames - frames,
        application.source_t - began_t,
    )
    peak_kb = Path(f"/proc/{application.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]
    print(
        f"{title}: {cpu_s / span_s:.1%} of a core at {frames / span_s:.1f} frames a second "
        f"({1000 * cpu_s / frames:.1f} ms each), a tip in {(application.tips - tips) / frames:.0%} of them; "
        f"{application.answers} told; "
        f"{application.memory_mb():.0f} MB in all, main process at most {int(peak_kb) * 1024 / 1e6:.0f} MB",
        flush=True,
    )


def measure_costs(folder: Path, pattern: str) -> None:
    """Each run first asks for an answer, so that every model is in memory."""
    for (state, (span_s, commands)), size, mode in itertools.product(
        _STATES.items(), _SIZES, ("desktop", "hmd")
    ):
        title, clip = f"{state} {size[0]}x{size[1]} {mode}", folder / f"{state}-{size[0]}.avi"
        if not re.search(pattern, title):
            continue
        if not clip.exists():
            write_clip(clip, size, span_s)
        with running("--source", str(clip), "--mode", mode, "--commands", commands) as application:
            measure_cost(title, application)
            print("  " + application.end(signal.SIGTERM if mode == "hmd" else signal.SIGINT))


def measure_delays(folder: Path) -> None:
    delays_s = []
    with running("--source", "demo") as application:
        wait_until(lambda: application.source_t > _SETTLE_S, _LOADING_S)
        for voice in VOICES * 2:
            for word in ("start", "reset"):
                ended_at = spoken_until(write_speech(folder / "word.wav", word, voice))
                time.sleep(_REPLY_S)
                if application.state_changed_at > ended_at - 0.2:
                    delays_s.append(application.state_changed_at - ended_at)
                else:
                    print(f"no change of state: {word} by {voice}")
        application.end(signal.SIGTERM)
    report("end of word to change of state", delays_s)


def measure_early_exits() -> None:
    for after_s in (1, 2, 4):
        with running("--source", "demo") as application:
            time.sleep(after_s)
            print(f"{after_s} s after the launch, {application.end(signal.SIGTERM)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("costs", "delays", "exits"))
    parser.add_argument("--runs", default="", metavar="PATTERN", help="of costs, as in 'tracking 640.* hmd'")
    args = parser.parse_args()
    only = args.only
    with VirtualAudio(), tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["ENCIRCLE_HOME"] = name
        (folder / "settings.toml").write_text("[display]\nwelcome = false\n")
        if only in (None, "costs"):
            measure_costs(folder, args.runs)
        if only in (None, "delays"):
            measure_delays(folder)
        if only in (None, "exits"):
            measure_early_exits()


if __name__ == "__main__":
    main()
