"""Motion models by name or path: the shipped ones, and those that `encircle tune` saved."""

import re
from pathlib import Path

from app.errors import AppError
from app.files import read_text, write_atomically
from app.folders import data_folder
from trackers.errors import TrackerError
from trackers.model_format import motion_from_json, motion_to_json
from trackers.motion_model import PAPER_MOTION, MotionModel
from vision.following.head_motion import SHIPPED_MOTIONS, shipped_motion

DEFAULT_MOTION = "default"
_PAPER = "paper"
_BUILT_IN = (*SHIPPED_MOTIONS, _PAPER)
_MAX_BYTES = 2**20


def _folder() -> Path:
    return data_folder() / "motion"


def _path(name_or_path: str | Path) -> Path:
    """A bare word names a saved model; anything with a dot or a folder is a file."""
    is_name = isinstance(name_or_path, str) and re.fullmatch(r"[\w -]{1,64}", name_or_path)
    return _folder() / f"{name_or_path}.json" if is_name else Path(name_or_path)


def _read(path: Path, remedy: str) -> MotionModel:
    try:
        return motion_from_json(read_text(path, _MAX_BYTES))
    except TrackerError as error:
        raise AppError(f"Cannot use {path} as a motion model: {error}. {remedy}") from None


def load_motion_model(name_or_path: str | Path) -> MotionModel:
    """`standing`, `walking`, `paper`, the name of a saved model, or a file."""
    if name_or_path == _PAPER:
        return PAPER_MOTION
    if name_or_path in SHIPPED_MOTIONS:
        return shipped_motion(str(name_or_path))
    path = _path(name_or_path)
    if path.parent == _folder() and not path.exists():
        names = ", ".join([*_BUILT_IN, *sorted(saved.stem for saved in _folder().glob("*.json"))])
        raise AppError(f"There is no motion model named {path.stem!r}. Choose one of {names}, or a file.")
    return _read(path, "Mend or delete the file; `encircle tune` makes a new one.")


def default_motion_model() -> MotionModel | None:
    """The model that `encircle tune` saved for the application, if there is one."""
    return load_motion_model(DEFAULT_MOTION) if _path(DEFAULT_MOTION).exists() else None


def path_for_saving(name_or_path: str) -> Path:
    """Where a model would be saved. Refuses to replace anything but a model that we can read."""
    if name_or_path in _BUILT_IN:
        raise AppError(f"{name_or_path!r} is a built-in motion model. Choose another name.")
    path = _path(name_or_path)
    if path.exists():
        _read(path, "It was left as it is. Move it away, or save under another name.")
    return path


def save_motion_model(name_or_path: str, motion: MotionModel) -> Path:
    """Save a model, and return its file."""
    path = path_for_saving(name_or_path)
    write_atomically(path, motion_to_json(motion).encode())
    return path
