"""What each operating system's sound needs beside PortAudio."""

import contextlib
import ctypes
import functools
import os
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ALSA_CARDS = Path("/proc/asound/cards")
_CORE_AUDIO = "/System/Library/Frameworks/CoreAudio.framework/CoreAudio"
_COM_MULTITHREADED = 0
_WAVE_MAPPER, _GET_PREFERRED, _GET_ENDPOINT_NAME, _NAME_BYTES = (
    ctypes.c_void_p(0xFFFFFFFF),
    0x2015,
    0x0811,
    512,
)
_AlsaHandler = ctypes.CFUNCTYPE(None)  # C lets a function ignore what it is called with
_stderr_lock = threading.RLock()


def hardware() -> object:
    """Something cheap to read that changes when a sound device is plugged in or out, or made the default.

    On Linux the sound server follows its default by itself.
    """
    with contextlib.suppress(OSError):
        if sys.platform == "win32":
            winmm = ctypes.windll.winmm
            defaults = map(_windows_default, (winmm.waveInMessage, winmm.waveOutMessage))
            return winmm.waveInGetNumDevs(), winmm.waveOutGetNumDevs(), *defaults
        if sys.platform == "darwin":
            return tuple(map(_core_audio_property, (b"dev#", b"dIn ", b"dOut")))
        return ALSA_CARDS.read_bytes()
    return None


def _windows_default(send: Any) -> tuple[int, bytes]:
    """The default device's number, and its name: Windows often renumbers, so that the default stays 0."""
    number, flags, name = ctypes.c_uint32(), ctypes.c_uint32(), ctypes.create_string_buffer(_NAME_BYTES)
    send(_WAVE_MAPPER, _GET_PREFERRED, ctypes.pointer(number), ctypes.pointer(flags))
    send(ctypes.c_void_p(number.value), _GET_ENDPOINT_NAME, name, ctypes.c_void_p(_NAME_BYTES))
    return number.value, name.raw


def _core_audio_property(selector: bytes) -> bytes:
    """Of the system object: its devices, or a default one."""
    address = (ctypes.c_uint32 * 3)(int.from_bytes(selector), int.from_bytes(b"glob"), 0)
    size, value = ctypes.c_uint32(_NAME_BYTES), ctypes.create_string_buffer(_NAME_BYTES)
    ctypes.CDLL(_CORE_AUDIO).AudioObjectGetPropertyData(1, address, 0, None, ctypes.pointer(size), value)
    return value.raw


def refusal_by_silence() -> str | None:
    """What endless zeros mean on a system that refuses a microphone that way. Elsewhere they are a mute."""
    if sys.platform != "darwin":
        return None
    return (
        "The microphone gives no sound. Allow it for your terminal under Privacy & Security > Microphone "
        "in System Settings, and start Encircle again; or unmute it. Keys still work."
    )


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
