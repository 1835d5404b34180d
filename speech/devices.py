"""Microphones and speakers, through PortAudio.

PortAudio lists devices once, when it starts, and restarting it invalidates every open stream. So all
streams are opened and closed here, under one lock.
"""

import contextlib
import threading
from collections.abc import Iterator
from typing import Any, Literal

from speech import device_names, sound_systems
from speech.device_names import Device
from speech.errors import SpeechError

Direction = Literal["input", "output"]
_NOUNS = {"input": "microphone", "output": "speaker"}
# Sound servers' virtual devices claim 32 channels or more; real arrays have up to this many.
_MAX_REAL_CHANNELS = 8
_lock = threading.RLock()
_open_streams: dict[Any, Direction] = {}
_listed_with: dict[Any, object] = {}
"""The hardware as it was when PortAudio last listed it."""


def portaudio() -> Any:
    """The sounddevice module, whose import fails when the PortAudio library is missing."""
    sound_systems.silence_alsa()
    sound_systems.prepare_thread()
    try:
        import sounddevice
    except OSError:
        raise SpeechError(
            "There is no sound, because PortAudio is missing. Install it (Debian: libportaudio2)."
        ) from None
    except Exception as error:  # PortAudioError, which cannot be named before the import succeeds
        raise SpeechError(f"The sound system did not start ({error}). Check the sound server.") from None
    if sounddevice not in _listed_with:
        _listed_with[sounddevice] = sound_systems.hardware()
    return sounddevice


def refresh(interrupt_microphone: bool = False) -> bool:
    """Look for devices anew, unless that would cut a stream short. An interrupted listener starts again."""
    with _lock:
        sounddevice = portaudio()
        if any(side == "output" or not interrupt_microphone for side in _open_streams.values()):
            return False
        for stream in list(_open_streams):
            _close(stream)
        _listed_with[sounddevice] = sound_systems.hardware()
        # sounddevice has no public call for this.
        with contextlib.suppress(sounddevice.PortAudioError):
            sounddevice._terminate()
        with contextlib.suppress(sounddevice.PortAudioError):  # then no device is found, which is reported
            sounddevice._initialize()
        return True


def follow_hardware() -> None:
    """Look for devices anew if one has come or gone, or the system's default is another."""
    with _lock:
        if _listed_with[portaudio()] != sound_systems.hardware():
            refresh(interrupt_microphone=True)


def list_microphones() -> list[str]:
    """The names of the devices that record. Raises SpeechError without PortAudio."""
    return _names("input")


def list_speakers() -> list[str]:
    """The names of the devices that play. Raises SpeechError without PortAudio."""
    return _names("output")


def _names(direction: Direction) -> list[str]:
    with _lock:
        refresh(interrupt_microphone=True)
        return list(dict.fromkeys(device["name"] for device in _devices(direction)))


def _devices(direction: Direction) -> list[Device]:
    sounddevice = portaudio()
    try:
        devices = [device for device in sounddevice.query_devices() if device[f"max_{direction}_channels"]]
        return device_names.offered(devices, list(sounddevice.query_hostapis()))
    except sounddevice.PortAudioError:
        return []


def _find(direction: Direction, name: str | None) -> Device:
    noun, devices = _NOUNS[direction], _devices(direction)
    if not devices:
        raise SpeechError(f"No {noun} was found. Plug one in; keys and captions work without it.")
    if device_names.means_default(name):
        defaults = [api[f"default_{direction}_device"] for api in portaudio().query_hostapis()]
        preferred = [portaudio().default.device[direction], *defaults]
        return next((each for index in preferred for each in devices if each["index"] == index), devices[0])
    if device := device_names.named(str(name), devices):
        return device
    raise SpeechError(f"No {noun} is named {name!r}. Plug it in, or choose from `encircle devices`.")


def _find_anew(direction: Direction, name: str | None) -> Device:
    """The device may have been plugged in since PortAudio last looked."""
    try:
        return _find(direction, name)
    except SpeechError:
        refresh()
        return _find(direction, name)


@contextlib.contextmanager
def open_stream(direction: Direction, name: str | None, block_s: float, **options: Any) -> Iterator[Any]:
    """A float32 stream at the device's own rate, started. PortAudio's errors become SpeechError."""
    sounddevice = portaudio()
    stream_type = sounddevice.InputStream if direction == "input" else sounddevice.OutputStream
    stream = None
    try:
        # PortAudio prints each ALSA call that fails, and then raises the same.
        with _lock, sound_systems.without_stderr():
            follow_hardware()
            device = _find_anew(direction, name)
            channels = device[f"max_{direction}_channels"]
            stream = stream_type(
                device=device["index"],
                samplerate=device["default_samplerate"],
                channels=channels if channels <= _MAX_REAL_CHANNELS else 2,
                blocksize=round(block_s * device["default_samplerate"]),
                dtype="float32",
                **options,
            )
            _open_streams[stream] = direction
            stream.start()
        yield stream
    except sounddevice.PortAudioError as error:
        raise SpeechError(
            f"The {_NOUNS[direction]} failed ({error.args[0]}). "
            "Check that it is plugged in and that no other program holds it."
        ) from None
    finally:
        with _lock:
            if stream in _open_streams:
                _close(stream)


def _close(stream: Any) -> None:
    del _open_streams[stream]
    stream.close(ignore_errors=True)
