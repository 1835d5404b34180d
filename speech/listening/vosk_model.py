"""What a Vosk model's folder holds, and whether it is safe to load.

A model with a truncated or missing file can crash the process that loads it, so it is tried in another
process first. Installing leaves a stamp that spares this for as long as no file changes.
"""

import atexit
import hashlib
import subprocess
import sys
from pathlib import Path

from speech.native_paths import native_path

_STAMP = ".encircle-checked"
_TIMEOUT_S = 600.0  # a large model on a slow disk
_TRIAL = """
import sys, vosk
recogniser = vosk.KaldiRecognizer(vosk.Model(sys.argv[1]), 16000)
recogniser.AcceptWaveform(bytes(16000))
recogniser.FinalResult()
"""


def is_vosk_model(folder: Path) -> bool:
    """Whether a folder is laid out as either generation of Vosk model."""
    return (folder / "am" / "final.mdl").is_file() or (folder / "final.mdl").is_file()


def takes_grammar(folder: Path) -> bool:
    """Small models build their graph at run time. Large ones have a fixed graph and no Gr.fst."""
    return (folder / "graph" / "Gr.fst").is_file() or (folder / "Gr.fst").is_file()


def _fingerprint(folder: Path) -> bytes:
    files = [path for path in sorted(folder.rglob("*")) if path.is_file() and path.name != _STAMP]
    facts = [(path.name, path.stat().st_size, path.stat().st_mtime_ns) for path in files]
    return hashlib.sha256(ascii(facts).encode()).hexdigest().encode()


def stamp(folder: Path) -> None:
    """Record that the model, as it is now, has loaded."""
    (folder / _STAMP).write_bytes(_fingerprint(folder))


def is_stamped(folder: Path) -> bool:
    try:
        return (folder / _STAMP).read_bytes() == _fingerprint(folder)
    except OSError:
        return False


def survives_trial(folder: Path) -> bool:
    """Whether another process can load the model and decode half a second of silence."""
    command = [sys.executable, "-P", "-c", _TRIAL, native_path(folder)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as trial:
        atexit.register(trial.kill)  # the application may quit while this thread waits
        try:
            return trial.wait(_TIMEOUT_S) == 0
        except subprocess.TimeoutExpired:
            return False
        finally:
            trial.kill()
            atexit.unregister(trial.kill)
