"""Text to samples, by the system's voices, in a process that can be given up on."""

import json
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

import soundfile

from speech.errors import SpeechError
from speech.speaking import piper_voice
from speech.speaking.speech import Speech, plain_text

WORKER_COMMAND = (sys.executable, "-P", str(Path(__file__).with_name("worker.py")))
TIMEOUT_S = 10.0
SYSTEM_DEFAULT = "System"
_OWN_RATES_WPM = (100, 350)
_REMEDY = "Check the system's voices (Debian: espeak-ng); captions still work."


class Synthesiser:
    """Keeps one process loaded and waiting, so that a phrase does not wait for Python to start."""

    def __init__(self, voice: str | None) -> None:
        self._options = {"voice": voice, "timeout_s": TIMEOUT_S}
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

    def synthesise(self, text: str, rate_wpm: int) -> Speech:
        """The sound of `text`, at the nearest rate to this that every system makes well."""
        rate_wpm = min(max(rate_wpm, _OWN_RATES_WPM[0]), _OWN_RATES_WPM[1])
        request = {**self._options, "text": plain_text(text), "rate_wpm": rate_wpm}
        try:
            with tempfile.TemporaryDirectory(prefix="encircle-") as folder:
                path = Path(folder) / "speech.wav"
                answer = self._ask({**request, "path": str(path)})
                with path.open("rb") as file:  # judged by content: macOS writes AIFF whatever the name
                    channels, rate_hz = soundfile.read(file, dtype="float32", always_2d=True)
        except (OSError, soundfile.SoundFileError):
            raise SpeechError(f"The speech synthesiser made no sound. {_REMEDY}") from None
        return Speech.trimmed(channels.mean(axis=1), rate_hz, rate_wpm, answer["voice_missing"])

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
    """The names that the setting `voice` takes. Raises SpeechError when nothing can speak."""
    natural = [piper_voice.NAME] if piper_voice.is_installed() else []
    try:
        return [*natural, SYSTEM_DEFAULT, *Synthesiser(None).voice_names()]
    except SpeechError:
        if not natural:
            raise
        return natural
