"""Text to samples, by the system's voices, in a process that can be given up on."""

import json
import re
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from speech.errors import SpeechError
from speech.samples import Samples

WORKER_COMMAND = (sys.executable, "-P", str(Path(__file__).with_name("worker.py")))
TIMEOUT_S = 10.0
MAX_CHARACTERS = 2000  # about two minutes of speech
# Windows reads <...> as markup, and macOS and eSpeak read [[...]] and control characters as commands.
_MARKUP = re.compile(r"[<>\[\]\x00-\x1f\ud800-\udfff]")
_SILENCE = 0.003
_REMEDY = "Check the system's voices (Debian: espeak-ng); captions still work."


@dataclass(frozen=True)
class Speech:
    samples: Samples
    rate_hz: int
    voice_missing: bool


class Synthesiser:
    """Keeps one process loaded and waiting, so that a phrase does not wait for Python to start."""

    def __init__(self, voice: str | None, rate_wpm: int) -> None:
        self._options = {"voice": voice, "rate_wpm": rate_wpm, "timeout_s": TIMEOUT_S}
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False

    def prepare(self) -> subprocess.Popen[bytes]:
        """Return the waiting process, started now if there is none."""
        with self._lock:
            if self._closed:
                raise SpeechError("The synthesiser is closed.")
            if self._process is None:
                self._process = subprocess.Popen(
                    WORKER_COMMAND,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            return self._process

    def synthesise(self, text: str) -> Speech:
        """The sound of `text`, without the silence around it, since that would prolong deafness."""
        text = _MARKUP.sub(" ", text[:MAX_CHARACTERS])
        try:
            with tempfile.TemporaryDirectory(prefix="encircle-") as folder:
                path = Path(folder) / "speech.wav"
                answer = self._ask({**self._options, "text": text, "path": str(path)})
                with path.open("rb") as file:  # judged by content: macOS writes AIFF whatever the name
                    channels, rate_hz = soundfile.read(file, dtype="float32", always_2d=True)
        except (OSError, soundfile.SoundFileError):
            raise SpeechError(f"The speech synthesiser made no sound. {_REMEDY}") from None
        samples = channels.mean(axis=1)
        audible = np.flatnonzero(np.abs(samples) > _SILENCE)
        samples = samples[audible[0] : audible[-1] + 1] if len(audible) else samples[:0]
        return Speech(samples, rate_hz, answer["voice_missing"])

    def voice_names(self) -> list[str]:
        return list(self._ask({})["voices"])

    def _ask(self, request: dict[str, Any]) -> Any:
        process = self.prepare()
        try:
            output, _ = process.communicate(json.dumps(request).encode() + b"\n", timeout=TIMEOUT_S)
            return json.loads(output.splitlines()[-1])
        except subprocess.TimeoutExpired:
            raise SpeechError(f"The speech synthesiser hung and was stopped. {_REMEDY}") from None
        except (ValueError, IndexError):
            raise SpeechError(f"The speech synthesiser failed. {_REMEDY}") from None
        finally:
            self._discard()

    def _discard(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process:
            with process:  # closes its pipes and waits
                process.kill()

    def close(self) -> None:
        self._closed = True
        self._discard()


def list_voices() -> list[str]:
    """The names of the system's voices. Raises SpeechError when there is no working synthesiser."""
    return Synthesiser(None, 0).voice_names()
