"""What each operating system's sound needs beside PortAudio."""

import contextlib
import ctypes
import functools
import os
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

ALSA_CARDS = Path("/proc/asound/cards")
_CORE_AUDIO = "/System/Library/Frameworks/CoreAudio.framework/CoreAudio"
_COM_MULTITHREADED = 0
_AlsaHandler = ctypes.CFUNCTYPE(None)  # C lets a function ignore what it is called with
_stderr_lock = threading.RLock()


def hardware() -> object:
    """Something cheap to read that changes when a sound device is plugged in or out."""
    with contextlib.suppress(OSError):
        if sys.platform == "win32":
            return ctypes.windll.winmm.waveInGetNumDevs(), ctypes.windll.winmm.waveOutGetNumDevs()
        if sys.platform == "darwin":
            # The size of the system object's list of devices.
            address = (ctypes.c_uint32 * 3)(int.from_bytes(b"dev#"), int.from_bytes(b"glob"), 0)
            size = ctypes.c_uint32()
            ctypes.CDLL(_CORE_AUDIO).AudioObjectGetPropertyDataSize(1, address, 0, None, ctypes.pointer(size))
            return size.value
        return ALSA_CARDS.read_bytes()
    return None


def prepare_thread() -> None:
    """WASAPI opens a stream only on a thread that has started COM. Starting it again does no harm."""
    if sys.platform == "win32":
        ctypes.windll.ole32.CoInitializeEx(None, _COM_MULTITHREADED)


@functools.cache
def silence_alsa() -> object:
    """Stop ALSA from printing each underrun. The cache keeps the handler alive."""
    handler = _AlsaHandler(lambda: None)
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            ctypes.CDLL("libasound.so.2").snd_lib_error_set_handler(handler)
    return handler


@contextlib.contextmanager
def without_stderr() -> Iterator[None]:
    """Discard what C libraries print. It silences every thread, so keep the block short."""
    with _stderr_lock, contextlib.ExitStack() as undo:
        with contextlib.suppress(OSError):  # a windowed program may have no standard error
            kept = os.dup(2)
            undo.callback(os.close, kept)
            undo.callback(os.dup2, kept, 2)
            with Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), 2)
        yield
