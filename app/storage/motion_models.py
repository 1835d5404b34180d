"""Motion models by name or path: the shipped ones, and those that `encircle tune` saved."""

from pathlib import Path

from app.errors import AppError
from app.storage.files import read_text, write_atomically
from app.storage.folders import data_folder
from app.storage.named_files import NamedFiles
from trackers.errors import TrackerError
from trackers.model_format import motion_from_json, motion_to_json
from trackers.motion_model import PAPER_MOTION, MotionModel
from vision.following.head_motion import SHIPPED_MOTIONS, shipped_motion

DEFAULT_MOTION = "default"
_PAPER = "paper"
_BUILT_IN = (*SHIPPED_MOTIONS, _PAPER)
_MAX_BYTES = 2**20
_MOTIONS = NamedFiles("motion model", lambda: data_folder() / "motion", ".json")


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
    path = _MOTIONS.source(name_or_path, _BUILT_IN)
    return _read(path, "Mend or delete the file; `encircle tune` makes a new one.")


def default_motion_model() -> MotionModel | None:
    """The model that `encircle tune` saved for the application, if there is one."""
    return load_motion_model(DEFAULT_MOTION) if _MOTIONS.find(DEFAULT_MOTION) else None


def path_for_saving(name_or_path: str) -> Path:
    """Where a model would be saved. Refuses to replace anything but a model that we can read."""
    if name_or_path in _BUILT_IN:
        raise AppError(f"{name_or_path!r} is a built-in motion model. Choose another name.")
    path = _MOTIONS.target(name_or_path)
    if path.exists():
        _read(path, "It was left as it is. Move it away, or save under another name.")
    return path


def save_motion_model(name_or_path: str, motion: MotionModel) -> Path:
    """Save a model, and return its file."""
    path = path_for_saving(name_or_path)
    write_atomically(path, motion_to_json(motion).encode())
    return path
