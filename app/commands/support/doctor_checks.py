"""The checks of `encircle doctor`. Each returns what it found, or raises an error that gives the remedy."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from app.errors import USER_ERRORS, AppError
from app.settings.file import load_settings, settings_path
from app.settings.tables import Settings
from app.storage.folders import data_folder
from app.storage.log import log_path

_FRAME_WAIT_S = 5.0
_LISTEN_S = 1.5
_BLOCK_S = 0.05
_LEAST_FREE_BYTES = 100 * 2**20


@dataclass(frozen=True)
class Finding:
    check: str
    ok: bool
    detail: str


def _settings_file(_: Settings) -> str:
    load_settings()
    return str(settings_path()) if settings_path().exists() else "the defaults"


def _camera(settings: Settings) -> str:
    from vision.sources.opening import open_first_camera, open_source

    opener = partial(open_source, settings.camera.source) if settings.camera.source else open_first_camera
    notices: list[str] = []
    with opener(on_notice=notices.append) as source:
        frame = source.read(_FRAME_WAIT_S)
        if frame is None:
            raise AppError(notices[0] if notices else f"{source.name} sends no pictures. Plug it in again.")
        return f"{source.name}, {frame.size[0]}x{frame.size[1]}"


def _microphone(settings: Settings) -> str:
    from speech.devices import open_stream
    from speech.sound_systems import refusal_by_silence

    name = settings.listening.microphone
    peaks: list[float] = []
    with open_stream(
        "input", name, _BLOCK_S, callback=lambda block, *_: peaks.append(float(np.abs(block).max()))
    ):
        deadline = time.monotonic() + _LISTEN_S
        while not any(peaks) and time.monotonic() < deadline:
            time.sleep(_BLOCK_S)
    if not any(peaks) and (refusal := refusal_by_silence()):
        raise AppError(refusal)
    silent = "" if any(peaks) else "; it is silent now, so check that it is not muted"
    return f"{name or 'the default'} opens{silent}"


def _speaker(settings: Settings) -> str:
    from speech.devices import open_stream

    with open_stream("output", settings.speaking.speaker, _BLOCK_S):
        return f"{settings.speaking.speaker or 'the default'} opens"


def _synthesiser(_: Settings) -> str:
    from speech.speaking import piper_voice
    from speech.speaking.synthesiser import list_voices

    piper_voice.load()
    return f"Piper speaks; {len(list_voices())} voices in all"


def _echo(settings: Settings) -> str:
    from speech.listening.echo import open_canceller

    if settings.listening.headset:
        return "a headset needs no cancelling"
    if open_canceller() is None:
        raise AppError(f"Echo cannot be cancelled. Run: {sys.executable} -m pip install pywebrtc-audio")
    return "the canceller loads"


def _listening(settings: Settings) -> str:
    from app.storage.voice_files import load_vocabulary, vosk_model_folder
    from speech.listening.choosing import load_engine
    from speech.settings import VoiceSettings

    table = settings.listening
    folder = Path(table.model).expanduser() if table.model else vosk_model_folder()
    notices: list[str] = []
    engine = load_engine(
        VoiceSettings(engine=table.engine, model_folder=folder),
        load_vocabulary(table.vocabulary),
        notices.append,
    )
    if notices:
        raise AppError(notices[0])
    return f"{engine.name} listens" + ("" if folder else "; `encircle models install vosk` adds Vosk")


def _fingertips(_: Settings) -> str:
    from vision.following.follower import FingerFollower

    FingerFollower().warm_up()
    return "the network runs"


def _telling(_: Settings) -> str:
    from app.library.store import Library
    from app.telling.teller import Teller

    with tempfile.TemporaryDirectory() as folder:
        Teller(Library(Path(folder))).warm_up()
    return "the object, text and code readers run"


def _scripts(_: Settings) -> str:
    from vision.reading.transcription.tesseract import describe_tesseract

    return describe_tesseract()


def _window(_: Settings) -> str:
    from app.qt.preflight import check_qt_can_start

    check_qt_can_start()
    return "Qt has its libraries and a display"


def _storage(_: Settings) -> str:
    from app.library.store import Library

    folder = data_folder()
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        raise AppError(f"Cannot write in {existing}. Change its permissions, or set ENCIRCLE_HOME.")
    free = shutil.disk_usage(existing).free
    if free < _LEAST_FREE_BYTES:
        raise AppError(f"Only {free // 2**20} MB are free in {folder}. Free some space.")
    Library().check()
    return f"{folder}, {free / 2**30:.0f} GB free; the log is {log_path()}"


_CHECKS: dict[str, Callable[[Settings], str]] = {
    "settings": _settings_file,
    "camera": _camera,
    "microphone": _microphone,
    "speaker": _speaker,
    "synthesiser": _synthesiser,
    "listening": _listening,
    "echo": _echo,
    "fingertips": _fingertips,
    "telling": _telling,
    "scripts": _scripts,
    "window": _window,
    "storage": _storage,
}


def examine() -> Iterator[Finding]:
    """Run every check, whatever became of the ones before."""
    try:
        settings = load_settings()
    except AppError:
        settings = Settings()
    for name, check in _CHECKS.items():
        try:
            yield Finding(name, True, check(settings))
        except USER_ERRORS as error:
            yield Finding(name, False, str(error))
        except (ImportError, OSError) as error:
            yield Finding(name, False, f"{error}. Install Encircle again, into {sys.prefix}.")
