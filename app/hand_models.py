"""Hand models for the contour tracker: shipped ones, the user's own by name, and files."""

from pathlib import Path

from app.errors import AppError
from app.files import read_text, write_atomically
from app.folders import data_folder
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
_SUFFIX = ".json"
_LARGEST_FILE_BYTES = 2**18
_LONGEST_NAME = 60


def _is_name(text: str) -> bool:
    return not any(mark in text for mark in "./\\")


def hand_model_path(name_or_path: str | Path) -> Path:
    """Where a model is kept. Text with a dot or a slash in it is a path already."""
    text = str(name_or_path)
    if isinstance(name_or_path, Path) or not _is_name(text):
        return Path(text).expanduser()
    if not (text.strip() and text.isprintable()) or len(text) > _LONGEST_NAME or set(text) & set(':*?"<>|'):
        raise AppError(f"{text!r} cannot name a hand model. Use up to {_LONGEST_NAME} letters and digits.")
    return data_folder() / "hands" / (text + _SUFFIX)


def saved_hand_names() -> list[str]:
    return sorted(path.stem for path in hand_model_path(DEFAULT_HAND).parent.glob(f"*{_SUFFIX}"))


def has_hand_model(name_or_path: str | Path) -> bool:
    return name_or_path in SHIPPED_HANDS or hand_model_path(name_or_path).exists()


def load_hand_model(name_or_path: str | Path) -> HandModel:
    """Read a model, or raise AppError."""
    if name_or_path in SHIPPED_HANDS:
        return shipped_model(str(name_or_path))
    path = hand_model_path(name_or_path)
    if _is_name(str(name_or_path)) and not path.exists():
        choices = ", ".join([*SHIPPED_HANDS, *saved_hand_names()])
        raise AppError(f"No hand model is named {name_or_path!r}. Use a file, or one of: {choices}.")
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
    if name not in saved_hand_names():
        raise AppError(f"You have saved no hand model named {name!r}. `encircle hand list` shows them.")
    try:
        hand_model_path(name).unlink()
    except OSError as error:
        raise AppError(f"Cannot delete {name!r}: {error.strerror}. Check the data folder.") from None
