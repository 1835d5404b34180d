"""The one store for what users keep by name: skin profiles, motion models, hand models and vocabularies."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from app.errors import AppError

_MAX_FILE_NAME_BYTES = 255
_UNSAFE = '%/\\:*?"<>|'
# Windows keeps these file names for devices, whatever the suffix.
_DEVICES = {"con", "prn", "aux", "nul", *(f"{port}{n}" for port in ("com", "lpt") for n in range(10))}


def looks_like_path(text: str | Path) -> bool:
    """Where a name or a file may be given, a dot or a slash makes it a file."""
    return isinstance(text, Path) or any(mark in text for mark in "./\\")


def _escaped(text: str) -> str:
    return "".join(f"%{byte:02X}" for byte in text.encode())


def _is_text(name: str) -> bool:
    return all(unicodedata.category(letter) not in ("Cc", "Cs") for letter in name)


def _stem(name: str) -> str:
    """Whatever a file system might misread is percent-encoded."""
    if name.partition(".")[0].lower() in _DEVICES or name.startswith("."):
        return _escaped(name[0]) + "".join(map(_safe, name[1:]))
    return "".join(map(_safe, name))


def _safe(letter: str) -> str:
    return _escaped(letter) if letter in _UNSAFE or not letter.isprintable() else letter


@dataclass(frozen=True)
class NamedFiles:
    """A folder with a file for each name. A name is any visible text that fits in a file's name."""

    kind: str
    """What one of them is called in messages."""
    folder: Callable[[], Path]
    suffix: str
    literal_stems: bool = True
    """A file also answers to its stem as it stands, which is how version 1 stored all but profiles."""

    def names(self) -> list[str]:
        """In alphabetical order. Files that were copied in by hand count too."""
        return sorted(self._files(), key=str.casefold)

    def find(self, name: str) -> Path | None:
        """The file saved under this name, if there is one."""
        files = self._files()
        if self.literal_stems:
            files |= {path.stem: path for path in files.values()}
        return files.get(name) or files.get(unicodedata.normalize("NFC", name))

    def path(self, name: str) -> Path:
        """Where a name's file is, or would be."""
        if existing := self.find(name):
            return existing
        if not (name.strip() and _is_text(name)):
            raise AppError(f"{name!r} cannot name a {self.kind}. Use a name of visible characters.")
        file_name = _stem(unicodedata.normalize("NFC", name)) + self.suffix
        if len(file_name.encode()) > _MAX_FILE_NAME_BYTES:
            raise AppError(f"The {self.kind} name {name[:20]!r}... is too long. Use a shorter one.")
        return self.folder() / file_name

    def target(self, name_or_path: str | Path) -> Path:
        """The file that a name or a path stands for, whether or not it exists."""
        if saved := isinstance(name_or_path, str) and self.find(name_or_path):
            return saved
        if looks_like_path(name_or_path):
            return Path(name_or_path).expanduser()
        return self.path(str(name_or_path))

    def source(self, name_or_path: str | Path, shipped: tuple[str, ...]) -> Path:
        """The file to read. A bare word that names nothing may still be a file in the working folder."""
        path = self.target(name_or_path)
        if looks_like_path(name_or_path) or path.exists():
            return path
        if Path(name_or_path).is_file():
            return Path(name_or_path)
        choices = ", ".join(dict.fromkeys([*shipped, *self.names()]))
        raise AppError(f"No {self.kind} is named {name_or_path!r}. Give a file, or one of: {choices}.")

    def delete(self, name: str) -> None:
        """Remove a file, even a damaged one."""
        path = self.path(name)
        try:
            path.unlink()
        except OSError as error:
            raise AppError(
                f"Cannot delete {path}: {error.strerror}. Check the folder's permissions."
            ) from None

    def rename(self, name: str, new_name: str) -> None:
        """Give a file a name that no other has."""
        path, new_path = self.path(name), self.path(new_name)
        if new_path.exists() and not new_path.samefile(path):
            raise AppError(
                f"There is already a {self.kind} named {new_name!r}. Delete it, or use another name."
            )
        try:
            path.rename(new_path)
        except OSError as error:
            raise AppError(
                f"Cannot rename {path}: {error.strerror}. Check the folder's permissions."
            ) from None

    def _files(self) -> dict[str, Path]:
        paths = (path for path in self.folder().glob(f"*{self.suffix}") if not path.name.startswith("."))
        named = ((unicodedata.normalize("NFC", unquote(path.stem)), path) for path in sorted(paths))
        return {name: path for name, path in named if _is_text(name)}
