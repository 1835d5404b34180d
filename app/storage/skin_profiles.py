"""Named skin profiles, each a small JSON file in the user's data folder."""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app.errors import AppError
from app.storage.files import read_text, write_atomically
from app.storage.folders import data_folder
from app.storage.named_files import NamedFiles

if TYPE_CHECKING:
    from vision.skin.profile import SkinProfile

DEFAULT_PROFILE = "default"
FORMAT_VERSION = 1
_MAX_FILE_BYTES = 2**20
_PROFILES = NamedFiles("skin profile", lambda: data_folder() / "profiles", ".json", literal_stems=False)

profile_path = _PROFILES.path
profile_names = _PROFILES.names


def _existing(name: str) -> Path:
    path = profile_path(name)
    if not path.is_file():
        known = ", ".join(map(repr, profile_names()))
        remedy = "Make it with `encircle calibrate --profile NAME`" + (f", or use {known}." if known else ".")
        raise AppError(f"There is no skin profile named {name!r}. {remedy}")
    return path


def _read(path: Path) -> SkinProfile:
    from vision.skin.profile import SkinProfile  # numba: the first picture must not wait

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
    _existing(name)
    _PROFILES.delete(name)


def rename_profile(name: str, new_name: str) -> None:
    """Give a profile a name that no other has."""
    _existing(name)
    _PROFILES.rename(name, new_name)
