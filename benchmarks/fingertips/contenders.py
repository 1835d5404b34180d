"""The two fingertip finders, behind one interface."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterable
from contextlib import redirect_stdout
from pathlib import Path
from typing import NamedTuple, Protocol

import cv2

from app.commands.support.printing import print_json
from app.commands.support.track_rows import track_row
from vision.detectors.fused.detector import FusedDetector
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions
from vision.frame import Frame, Image, Point
from vision.selection.selector import Selector

_MEDIAPIPE = "mediapipe==0.10.21"


class Result(NamedTuple):
    tip: Point | None
    cpu_s: float


class Contender(Protocol):
    def track(self, frames: Iterable[Frame]) -> list[Result]: ...

    def detect(self, images: Iterable[Image]) -> list[Point | None]: ...


class Fused:
    def __init__(self, weights: Path | None = None, window: str = "predicted", fingers: int = 1) -> None:
        detector = FusedDetector(fingers=fingers, weights=weights)
        self.follower = FingerFollower(FollowerOptions(window=window, fingers=fingers), detector)
        self.follower.warm_up()

    def track(self, frames: Iterable[Frame]) -> list[Result]:
        self.follower.reset()
        results = []
        for frame in frames:
            started = time.process_time()
            tip = self.follower.update(frame).tip
            results.append(Result(tip, time.process_time() - started))
        return results

    def detect(self, images: Iterable[Image]) -> list[Point | None]:
        return [tips[0].xy if tips else None for tips in map(self.follower.detect, images)]


class WholeTrack(Fused):
    """All that `encircle track` does with a decoded frame: following, selecting and printing."""

    def __init__(self, weights: Path | None, anchored: bool) -> None:
        super().__init__(weights)
        self._anchored = anchored

    def track(self, frames: Iterable[Frame]) -> list[Result]:
        self.follower.reset()
        selector, results = Selector(self._anchored, snaps=False), []
        with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere):
            for frame in frames:
                started = time.process_time()
                observation = self.follower.update(frame)
                selector.update(frame, observation, drawing=True)
                print_json(track_row(observation))
                results.append(Result(observation.tip, time.process_time() - started))
        return results


class MediaPipe:
    """Installs itself into `environment` on first use, since it needs numpy 1."""

    def __init__(self, environment: Path) -> None:
        python = environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        if not python.exists():
            subprocess.run([sys.executable, "-m", "venv", environment], check=True)
            subprocess.run([python, "-m", "pip", "install", "--quiet", _MEDIAPIPE], check=True)
        self._process = subprocess.Popen(
            [python, "-I", Path(__file__).with_name("mediapipe_peer.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )

    def _send(self, request: dict[str, object], pixels: bytes = b"") -> None:
        assert self._process.stdin
        self._process.stdin.write(json.dumps(request).encode() + b"\n" + pixels)
        self._process.stdin.flush()

    def _find(self, image: Image) -> Result:
        assert self._process.stdout
        self._send({"shape": image.shape[:2]}, cv2.cvtColor(image, cv2.COLOR_BGR2RGB).tobytes())
        reply = json.loads(self._process.stdout.readline())
        return Result(reply["tip"] and tuple(reply["tip"]), reply["cpu_s"])

    def track(self, frames: Iterable[Frame]) -> list[Result]:
        self._send({"still": False})
        return [self._find(frame.image) for frame in frames]

    def detect(self, images: Iterable[Image]) -> list[Point | None]:
        self._send({"still": True})
        return [self._find(image).tip for image in images]

    def close(self) -> None:
        self._process.communicate()
