"""What the library holds, as its users see it."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from app.errors import AppError
from vision.frame import Point

MAX_NAME_CHARACTERS = 200
MAX_ABOUT_CHARACTERS = 2000


@dataclass(frozen=True)
class TaughtObject:
    id: int
    name: str
    about: str
    view_count: int


@dataclass(frozen=True)
class View:
    """One picture of the object `name`."""

    id: int
    name: str
    file: str
    """Its path below the library's folder."""


@dataclass(frozen=True)
class SavedSnap:
    """A cut-out, the frame that it came from, the loop in that frame, and the fields of its answer."""

    id: int
    taken_at: datetime
    image_path: Path
    frame_path: Path
    tight_path: Path | None
    polygon: tuple[Point, ...]
    answer: Mapping[str, Any] | None

    @property
    def said(self) -> str:
        return str((self.answer or {}).get("say") or "")

    @property
    def read(self) -> str:
        """The text and the codes that were read in it, a line each."""
        answer = self.answer or {}
        return "\n".join(filter(None, [answer.get("text"), *(answer.get("codes") or ())]))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _cleaned(text: str, what: str, limit: int) -> str:
    # A command line in another encoding arrives with lone surrogates, which cannot be stored.
    if any(unicodedata.category(character) == "Cs" for character in text):
        raise AppError(f"The {what} is not valid Unicode. Set the terminal to UTF-8.")
    text = unicodedata.normalize("NFC", text).strip()
    if len(text) > limit:
        raise AppError(f"The {what} is over the limit of {limit} characters. Shorten it.")
    return text


def clean_name(name: str) -> str:
    if not (name := _cleaned(name, "name", MAX_NAME_CHARACTERS)):
        raise AppError("The name is empty. Give the object a name.")
    return name


def clean_about(about: str) -> str:
    return _cleaned(about, "description", MAX_ABOUT_CHARACTERS)


def name_key(name: str) -> str:
    """Names that differ only in case or spacing are one name."""
    return " ".join(clean_name(name).casefold().split())
