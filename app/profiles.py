"""Named skin profiles, each a small JSON file in the user's data folder."""

import json
import unicodedata
from dataclasses import asdict
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from app.errors import AppError
from app.files import read_text, write_atomically
from app.folders import data_folder
from vision.skin.profile import SkinProfile

DEFAULT_PROFILE = "default"
FORMAT_VERSION = 1
_MAX_FILE_BYTES = 2**20
_MAX_STEM_BYTES = 240
_SUFFIX = ".json"
# Windows keeps these file names for devices, whatever the suffix.
_DEVICES = {"con", "prn", "aux", "nul", *(f"{port}{n}" for port in ("com", "lpt") for n in range(10))}


def _folder() -> Path:
    return data_folder() / "profiles"


def _escaped(text: str) -> str:
    return "".join(f"%{byte:02X}" for byte in text.encode())


def _files_by_name() -> dict[str, Path]:
    """Files that were copied in by hand count too, whatever their names hold."""
    paths = (path for path in _folder().glob(f"*{_SUFFIX}") if not path.name.startswith("."))
    named = ((unicodedata.normalize("NFC", unquote(path.stem)), path) for path in paths)
    return {name: path for name, path in named if _is_usable(name)}


def _is_usable(name: str) -> bool:
    return bool(name.strip()) and all(unicodedata.category(letter) not in ("Cc", "Cs") for letter in name)


def profile_path(name: str) -> Path:
    """The file of a profile. Whatever a file system might misread in the name is percent-encoded."""
    name = unicodedata.normalize("NFC", name)
    if not _is_usable(name):
        raise AppError(f"{name!r} cannot name a profile. Use a name of visible characters.")
    if existing := _files_by_name().get(name):
        return existing
    stem = "".join(letter if letter.isalnum() or letter in "-_" else _escaped(letter) for letter in name)
    if stem.lower() in _DEVICES:
        stem = _escaped(stem)
    if len(stem.encode()) > _MAX_STEM_BYTES:
        raise AppError(f"The profile name {name[:20]!r}... is too long. Use a shorter one.")
    return _folder() / (stem + _SUFFIX)


def profile_names() -> list[str]:
    """The names of the saved profiles, in alphabetical order."""
    return sorted(_files_by_name(), key=str.casefold)


def _existing(name: str) -> Path:
    path = profile_path(name)
    if not path.is_file():
        known = ", ".join(map(repr, profile_names()))
        remedy = "Make it with `encircle calibrate --profile NAME`" + (f", or use {known}." if known else ".")
        raise AppError(f"There is no skin profile named {name!r}. {remedy}")
    return path


def _read(path: Path) -> SkinProfile:
    try:
        fields: Any = json.loads(read_text(path, _MAX_FILE_BYTES))
        stated = str(fields.get("format")).removesuffix(".0") if isinstance(fields, dict) else ""
        version = int(stated) if stated.isdecimal() else 0
        if version < 1:
            raise ValueError("it states no format")
        if version > FORMAT_VERSION:
            raise AppError(
                f"{path} is from a newer Encircle (format {version}). Upgrade, or use another name."
            )
        return SkinProfile.from_fields(fields)
    except (ValueError, RecursionError) as error:
        raise AppError(
            f"The skin profile {path} is damaged: {error}. "
            "Remove it with `encircle profiles delete NAME`, then calibrate again."
        ) from None


def load_profile(name: str) -> SkinProfile:
    """Read a saved profile."""
    return _read(_existing(name))


def check_replaceable(name: str) -> None:
    """Raise if the name is unusable, or is that of a damaged or newer file, which is never overwritten."""
    path = profile_path(name)
    if path.is_file():
        _read(path)


def save_profile(name: str, profile: SkinProfile) -> None:
    """Store a profile, in place of any of that name."""
    check_replaceable(name)
    text = json.dumps({"format": FORMAT_VERSION, **asdict(profile)}, indent=1)
    write_atomically(profile_path(name), (text + "\n").encode())


def delete_profile(name: str) -> None:
    """Remove a profile, even a damaged one."""
    path = _existing(name)
    try:
        path.unlink()
    except OSError as error:
        raise AppError(f"Cannot delete {path}: {error.strerror}. Check the folder's permissions.") from None


def rename_profile(name: str, new_name: str) -> None:
    """Give a profile a name that no other has."""
    path, new_path = _existing(name), profile_path(new_name)
    if new_path.exists() and not new_path.samefile(path):
        raise AppError(f"There is already a skin profile named {new_name!r}. Delete it, or use another name.")
    try:
        path.rename(new_path)
    except OSError as error:
        raise AppError(f"Cannot rename {path}: {error.strerror}. Check the folder's permissions.") from None
