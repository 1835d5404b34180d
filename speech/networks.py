"""Loads the speech networks, so that they report to nobody, take one thread and hold little memory."""

import ctypes
import os
import sys
from pathlib import Path
from typing import Any

from speech.errors import SpeechError

_WINDOWS_REMEDY = "Install Microsoft's latest Visual C++ Redistributable for x64, then start Encircle again."


def open_network(path: Path) -> Any:
    """An ONNX Runtime session. Call it before anything else imports onnxruntime."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # read once, as the library starts
    try:
        import onnxruntime
    except ImportError as error:
        remedy = _WINDOWS_REMEDY if sys.platform == "win32" else "Install Encircle again."
        raise SpeechError(f"ONNX Runtime did not load ({' '.join(str(error).split())}). {remedy}") from None

    onnxruntime.disable_telemetry_events()  # Windows' own tracing ignores the variable
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # more threads spin, and take the core that tracking needs
    options.enable_cpu_mem_arena = options.enable_mem_pattern = False  # these never give memory back
    if path.suffix == ".onnx":  # higher levels would save Piper 7% of its time, and cost it 50 MB
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_BASIC
    options.log_severity_level = 3
    session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
    release_memory()
    return session


def release_memory() -> None:
    """Hand freed memory back to the system. Only glibc needs asking."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
