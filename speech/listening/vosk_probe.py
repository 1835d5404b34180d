"""Tries a Vosk model in another process, because a damaged one can crash the process that loads it."""

import subprocess
import sys
from pathlib import Path

_TIMEOUT_S = 300.0  # a large model on a slow disk
_PROBE = """
import sys, vosk
vosk.KaldiRecognizer(vosk.Model(sys.argv[1]), 16000).AcceptWaveform(bytes(16000))
"""


def loads_safely(folder: Path) -> bool:
    """Whether the model loads and decodes half a second of silence."""
    command = [sys.executable, "-P", "-c", _PROBE, str(folder)]
    try:
        return subprocess.run(command, capture_output=True, timeout=_TIMEOUT_S).returncode == 0
    except subprocess.TimeoutExpired:
        return False
