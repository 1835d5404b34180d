"""Hand models for the contour tracker: shipped ones, the user's own by name, and files."""

from pathlib import Path

from app.errors import AppError
from app.storage.files import read_text, write_atomically
from app.storage.folders import data_folder
from app.storage.named_files import NamedFiles
from vision.detectors.contour.hand_model import HandModel
from vision.detectors.contour.model_format import (
    SHIPPED_SHAPES,
    STANDARD,
    decode_model,
    encode_model,
    shipped_model,
)
from vision.errors import VisionError

DEFAULT_HAND = "default"
"""The saved model that is used when none is named."""
SHIPPED_HANDS = (STANDARD, *SHIPPED_SHAPES)
_LARGEST_FILE_BYTES = 2**18
_HANDS = NamedFiles("hand model", lambda: data_folder() / "hands", ".json")

hand_model_path = _HANDS.target
saved_hand_names = _HANDS.names


def has_hand_model(name_or_path: str | Path) -> bool:
    return name_or_path in SHIPPED_HANDS or hand_model_path(name_or_path).exists()


def load_hand_model(name_or_path: str | Path) -> HandModel:
    """Read a model, or raise AppError."""
    if name_or_path in SHIPPED_HANDS:
        return shipped_model(str(name_or_path))
    path = _HANDS.source(name_or_path, SHIPPED_HANDS)
    try:
        return decode_model(read_text(path, _LARGEST_FILE_BYTES))
    except VisionError as fault:
        raise AppError(
            f"Cannot use the hand model {path}: {fault}. It is unchanged: mend it, or use another name."
        ) from None


def default_hand_model() -> HandModel | None:
    """The user's own model, if they have saved one as `default`."""
    return load_hand_model(DEFAULT_HAND) if has_hand_model(DEFAULT_HAND) else None


def writable_hand_path(name_or_path: str | Path) -> Path:
    """The file to save to. A shipped, damaged or newer model is never replaced."""
    if name_or_path in SHIPPED_HANDS:
        raise AppError(f"The hand model {name_or_path!r} ships with Encircle. Save under a name of your own.")
    if has_hand_model(name_or_path):
        load_hand_model(name_or_path)
    return hand_model_path(name_or_path)


def save_hand_model(name_or_path: str | Path, model: HandModel) -> Path:
    """Store a model that can be read back, and return its file."""
    path, text = writable_hand_path(name_or_path), encode_model(model)
    try:
        decode_model(text)
    except VisionError as fault:
        raise AppError(f"The hand model was not saved: {fault}. Adjust it and save again.") from None
    write_atomically(path, text.encode())
    return path


def delete_hand_model(name: str) -> None:
    """Remove one of the user's own models, even a damaged one."""
    if not _HANDS.find(name):
        raise AppError(f"You have saved no hand model named {name!r}. `encircle hand list` shows them.")
    _HANDS.delete(name)
