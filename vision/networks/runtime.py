"""The one door to ONNX Runtime, which keeps it from reporting to its maker."""

import ctypes
import os
import sys
from types import ModuleType
from typing import Any

from vision.errors import VisionError

_WINDOWS_REMEDY = "Install Microsoft's latest Visual C++ Redistributable for x64, then start Encircle again."


def private_onnxruntime() -> ModuleType:
    """Import ONNX Runtime with its telemetry off. Official builds upload usage events unless told not to."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # read once, as the library starts
    try:
        import onnxruntime
    except ImportError as error:
        remedy = _WINDOWS_REMEDY if sys.platform == "win32" else "Install Encircle again."
        raise VisionError(f"ONNX Runtime did not load ({' '.join(str(error).split())}). {remedy}") from None

    onnxruntime.disable_telemetry_events()  # Windows' own tracing ignores the variable
    return onnxruntime


def open_session(model: bytes) -> Any:
    """Load a network to run on the calling thread alone, so that the live picture keeps its core."""
    onnxruntime = private_onnxruntime()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_cpu_mem_arena = False  # the arena never gives memory back
    options.log_severity_level = 3
    session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
    # It keeps a second copy of the weights, in case it must fall back from a GPU. No public call frees that.
    session.disable_fallback()
    session._model_bytes = None
    return session


def release_memory() -> None:
    """Hand a network's scratch memory back to the system. Only glibc needs asking, and it keeps 100 MB."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
