"""A private PulseAudio server with a virtual microphone and a virtual speaker.

with VirtualAudio() as audio:            # sets PULSE_SERVER, for this process and its children
    with audio.recording() as recording:
        audio.say("start")               # flite speaks into the microphone; returns when done
    assert recording.sounding_s > 0.2
"""

import contextlib
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from speech import devices

PROGRAMS = ("pulseaudio", "pactl", "paplay", "parec", "flite")
RECORDING_RATE_HZ = 16_000


def missing_programs() -> list[str]:
    """What must be installed first; skip the test if anything is."""
    return [program for program in PROGRAMS if not shutil.which(program)]


def wait_until(condition: Callable[[], object], timeout_s: float = 30.0) -> None:
    deadline = time.monotonic() + timeout_s
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"still waiting after {timeout_s} s")
        time.sleep(0.02)


def write_speech(path: Path, text: str, voice: str = "slt", stretch: float = 1.0) -> Path:
    """Have flite speak into a WAV file. A stretch over 1 is slower."""
    options = ["-voice", voice, "--setf", f"duration_stretch={stretch}"]
    subprocess.run(["flite", *options, "-t", text, "-o", str(path)], check=True)
    return path


@dataclass
class Recording:
    """What the speaker played, as mono samples. It is filled in when the `with` block ends."""

    samples: np.ndarray = field(default_factory=lambda: np.zeros(0, np.float32))

    @property
    def sounding_s(self) -> float:
        """The total length of the 10 ms frames that are not silent."""
        frames = self.samples[: len(self.samples) // 160 * 160].reshape(-1, 160)
        return float((np.abs(frames).max(axis=1) > 0.01).sum() / 100)


class VirtualAudio:
    def __init__(self, microphone_rate_hz: int = 48_000, microphone_channels: int = 2) -> None:
        self._microphone_format = f"rate={microphone_rate_hz} channels={microphone_channels}"
        self._server: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> "VirtualAudio":
        self._folder = Path(tempfile.mkdtemp(prefix="pulse-"))  # short, as a socket's path must be
        self._address = f"unix:{self._folder}/socket"
        self._address_before = os.environ.get("PULSE_SERVER")
        os.environ["PULSE_SERVER"] = self._address
        self.plug_in()
        devices.refresh()  # PortAudio may have listed its devices before this server existed
        return self

    def __exit__(self, *_: object) -> None:
        self.unplug()
        del os.environ["PULSE_SERVER"]
        if self._address_before is not None:
            os.environ["PULSE_SERVER"] = self._address_before
        shutil.rmtree(self._folder, ignore_errors=True)

    def plug_in(self) -> None:
        """Start the server, and with it both devices."""
        modules = [
            "module-null-sink sink_name=speaker norewinds=1 rate=48000",
            f"module-null-sink sink_name=microphone norewinds=1 {self._microphone_format}",
            f"module-native-protocol-unix socket={self._folder}/socket auth-anonymous=1",
        ]
        script = self._folder / "server.pa"
        defaults = ["set-default-sink speaker", "set-default-source microphone.monitor"]
        script.write_text("\n".join([*(f"load-module {module}" for module in modules), *defaults, ""]))
        self._server = subprocess.Popen(
            ["pulseaudio", "-n", "-F", str(script), "--exit-idle-time=-1", "--disable-shm"],
            env={"PATH": os.environ["PATH"], "HOME": str(self._folder), "XDG_RUNTIME_DIR": str(self._folder)},
            stderr=subprocess.DEVNULL,
        )
        wait_until(lambda: self._control("info").returncode == 0)

    def unplug(self) -> None:
        """Take both devices away."""
        if self._server:
            self._server.terminate()
            self._server.wait()
            self._server = None

    def _control(self, *words: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(["pactl", "-s", self._address, *words], capture_output=True, text=True)

    def feed_speaker_into_microphone(self) -> None:
        """From now on, whatever is played is also what the microphone hears."""
        self._control("set-default-sink", "microphone").check_returncode()

    def wait_for_listener(self, timeout_s: float = 60.0) -> None:
        """Wait until some program records from the microphone. Call it before `recording`."""
        wait_until(lambda: self._control("list", "short", "source-outputs").stdout.strip(), timeout_s)

    def play(self, path: Path) -> None:
        """Play a sound file into the microphone, and return when it has ended."""
        command = ["paplay", "-s", self._address, "-d", "microphone", "--latency-msec=100", str(path)]
        subprocess.run(command, check=True, timeout=120)

    def say(self, text: str, voice: str = "slt") -> None:
        """Speak into the microphone."""
        self.play(write_speech(self._folder / "said.wav", text, voice))

    @contextlib.contextmanager
    def recording(self) -> Iterator[Recording]:
        """Record the speaker for the length of a `with` block."""
        recording, path = Recording(), self._folder / "recorded.raw"
        options = ["--format=float32le", "--channels=1", f"--rate={RECORDING_RATE_HZ}", "--latency-msec=30"]
        command = ["parec", "-s", self._address, "-d", "speaker.monitor", *options]
        with path.open("wb") as file, subprocess.Popen(command, stdout=file) as recorder:
            try:
                wait_until(lambda: path.stat().st_size)
                yield recording
                size = path.stat().st_size
                wait_until(lambda: path.stat().st_size > size + RECORDING_RATE_HZ)  # a last quarter second
            finally:
                recorder.terminate()
        recording.samples = np.fromfile(path, np.float32)
