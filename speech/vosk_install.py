"""Puts a Vosk model in place from a download, a zip or a folder: wholly, or not at all."""

import hashlib
import http.client
import shutil
import tempfile
import time
import urllib.request
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import IO

from speech.errors import SpeechError
from speech.listening.vosk_model import is_vosk_model, stamp, survives_trial

MAX_UNPACKED_BYTES = 8 * 2**30  # the large models unpack to a few gigabytes
MAX_FILES = 2000
_CHUNK_BYTES = 2**18
_NETWORK_TIMEOUT_S = 20.0
_DOWNLOAD_SHARE = 0.85  # of the progress bar
_STAGING_PREFIX = ".installing-"
_ABANDONED_AFTER_S = 24 * 3600


@dataclass(frozen=True)
class Download:
    url: str
    size_bytes: int
    sha256: str


SMALL_ENGLISH = Download(
    "https://alphacephei.com/vosk/models/vosk-model-small-en-us-0.15.zip",
    41_205_931,
    "30f26242c4eb449f948e42cb302dd7a686cb29a3423a8367f99ff41780942498",
)


class InstallCancelled(SpeechError):
    """The user gave up. Nothing was changed."""


@dataclass(frozen=True)
class _Member:
    name: str
    size_bytes: int
    open: Callable[[], IO[bytes]]


class Installer:
    """`on_progress` gets a share from 0 to 1, and `cancelled` is asked between chunks."""

    def __init__(self, on_progress: Callable[[float], None], cancelled: Callable[[], bool]) -> None:
        self._on_progress, self._cancelled = on_progress, cancelled
        self._share = 0.0

    def install(self, source: Path | Download, target: Path) -> None:
        """Make `target` the model. One already there is replaced only after the new one has loaded."""
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            _remove_abandoned(target.parent)
            with tempfile.TemporaryDirectory(prefix=_STAGING_PREFIX, dir=target.parent) as name:
                staging = Path(name)
                if isinstance(source, Download):
                    source = self._download(source, staging / "model.zip")
                self._unpack(source, staging / "new")
                model = _model_within(staging / "new", source)
                if not survives_trial(model):
                    raise SpeechError(f"The Vosk model in {source.name} does not load. Download it again.")
                self._stop_if_cancelled()
                stamp(model)
                _swap(model, target, staging / "old")
        except OSError as error:
            raise SpeechError(
                f"Cannot install the model: {error.strerror or error} ({error.filename or target.parent}). "
                "Check the path, its permissions and the free space."
            ) from None
        self._on_progress(1.0)

    def _stop_if_cancelled(self) -> None:
        if self._cancelled():
            raise InstallCancelled("The installation was cancelled. Nothing was changed.")

    def _counted(self, chunks: Iterable[bytes], share_per_byte: float) -> Iterator[bytes]:
        for chunk in chunks:
            self._stop_if_cancelled()
            yield chunk
            self._share += len(chunk) * share_per_byte
            self._on_progress(min(self._share, 0.99))

    def _download(self, download: Download, path: Path) -> Path:
        digest = hashlib.sha256()
        with path.open("wb") as file:
            for chunk in self._counted(_fetch(download.url), _DOWNLOAD_SHARE / download.size_bytes):
                digest.update(chunk)
                file.write(chunk)
                if file.tell() > download.size_bytes:
                    break
        if digest.hexdigest() != download.sha256:
            raise SpeechError("The download is incomplete or altered: its checksum is wrong. Try again.")
        return path

    def _unpack(self, source: Path, folder: Path) -> None:
        if source.is_dir():
            root = _model_within(source, source)
            paths = [path for path in root.rglob("*") if path.is_file()]
            self._copy([_file_member(path, root) for path in paths], folder)
            return
        try:
            with zipfile.ZipFile(source) as archive:
                entries = [entry for entry in archive.infolist() if not entry.is_dir()]
                self._copy([_zip_member(archive, entry) for entry in entries], folder)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):  # the last: encrypted
            raise SpeechError(f"{source} is not a readable zip file. Download it again.") from None

    def _copy(self, members: list[_Member], folder: Path) -> None:
        # zipfile reads no further than an entry's declared size, so this bounds what is written.
        total_bytes = sum(member.size_bytes for member in members)
        if total_bytes > MAX_UNPACKED_BYTES or len(members) > MAX_FILES:
            raise SpeechError(
                f"The model is over the limit of {MAX_UNPACKED_BYTES / 2**30:g} GiB or {MAX_FILES} files. "
                "Use a smaller one."
            )
        paths = [folder.joinpath(*_safe_parts(member.name)) for member in members]
        share_per_byte = (1 - self._share) / max(total_bytes, 1)
        folder.mkdir()
        for member, path in zip(members, paths, strict=True):
            path.parent.mkdir(parents=True, exist_ok=True)
            with member.open() as source, path.open("wb") as file:
                file.writelines(self._counted(_chunks(source), share_per_byte))


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: file.read(_CHUNK_BYTES), b"")


def _fetch(url: str) -> Iterator[bytes]:
    try:
        with urllib.request.urlopen(url, timeout=_NETWORK_TIMEOUT_S) as response:
            yield from _chunks(response)
    except (OSError, http.client.HTTPException) as error:
        raise SpeechError(
            f"Cannot download {url}: {getattr(error, 'reason', error)}. Check the connection, "
            "or fetch it elsewhere and run `encircle models install vosk FILE.zip`."
        ) from None


def _file_member(path: Path, root: Path) -> _Member:
    return _Member(path.relative_to(root).as_posix(), path.stat().st_size, lambda: path.open("rb"))


def _zip_member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> _Member:
    return _Member(entry.filename, entry.file_size, lambda: archive.open(entry))


def _safe_parts(name: str) -> tuple[str, ...]:
    path = PureWindowsPath(name)  # knows both kinds of slash, and drives
    if path.anchor or not path.parts or any(part == ".." or ":" in part for part in path.parts):
        raise SpeechError(f"The archive would write outside its folder ({name!r}). Do not use it.")
    return path.parts


def _model_within(folder: Path, source: Path) -> Path:
    """The model is the folder itself, or lies just inside it, as in the published archives."""
    model = next(filter(is_vosk_model, [folder, *sorted(folder.glob("*/"))]), None)
    if model is None:
        raise SpeechError(f"{source} holds no Vosk model. Choose the zip or folder that has am/final.mdl.")
    return model


def _swap(new: Path, target: Path, aside: Path) -> None:
    if target.exists():
        target.rename(aside)
    try:
        new.rename(target)
    except OSError:
        if aside.exists():
            aside.rename(target)
        raise


def _remove_abandoned(folder: Path) -> None:
    """Clear what a killed installation left, but not the work of one that is running."""
    for staging in folder.glob(f"{_STAGING_PREFIX}*"):
        if time.time() - staging.stat().st_mtime > _ABANDONED_AFTER_S:
            shutil.rmtree(staging, ignore_errors=True)
