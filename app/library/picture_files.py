"""The library's picture files. Each is whole on disk before the database names it."""

import contextlib
import hashlib
import uuid
from collections.abc import Iterable, Sequence
from pathlib import Path
from types import TracebackType
from typing import NamedTuple

import numpy as np

from app.storage.files import write_atomically
from vision.frame import Image, Point
from vision.images import encode_image, read_image, shrunk_to
from vision.similarity import as_complex, filled

MAX_VIEW_SIDE_PX = 1600  # well above what any recogniser looks at
_BLANK_LEVEL = 128


class StoredView(NamedTuple):
    file: str
    digest: str


def digest_of(image: Image) -> str:
    """The same for the same pixels, however they were encoded."""
    return hashlib.sha256(repr(image.shape).encode() + image.tobytes()).hexdigest()


def blanked_outside(frame: Image, polygon: Sequence[Point]) -> Image:
    """A frame that shows only what was circled. It keeps its size, so the loop's coordinates still hold."""
    inside = filled(as_complex(polygon), frame.shape) > 0
    blanked = np.full_like(frame, _BLANK_LEVEL)
    blanked[inside] = frame[inside]
    return blanked


def save_picture(source: Path, target: Path) -> None:
    """Copy one of the library's pictures, in the format that the target's name asks for."""
    write_atomically(target, encode_image(read_image(source), target.suffix))


def remove_pictures(folder: Path, files: Iterable[str]) -> None:
    """Delete files that the database names, unless a tampered row points outside the library."""
    for path in (folder / file for file in files):
        with contextlib.suppress(OSError):
            if path.resolve().is_relative_to(folder.resolve()):
                path.unlink()


class NewPictures:
    """Writes the pictures of one change. Those that the block has not kept by its end are removed."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._unkept: set[str] = set()

    def __enter__(self) -> "NewPictures":
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        # After Ctrl-C there is no knowing whether the change was committed, and a spare file does no harm.
        if error is None or isinstance(error, Exception):
            remove_pictures(self._folder, self._unkept)

    def write(self, stem: str, suffix: str, data: bytes) -> str:
        """Store a file under a new name, and return its path below the library's folder."""
        file = f"{stem}-{uuid.uuid4().hex[:12]}{suffix}"
        self._unkept.add(file)
        write_atomically(self._folder / file, data)
        return file

    def write_view(self, image: Image) -> StoredView:
        image = shrunk_to(image, MAX_VIEW_SIDE_PX)
        return StoredView(self.write("views/view", ".png", encode_image(image, ".png")), digest_of(image))

    def keep(self, files: Iterable[str | None]) -> None:
        """Call once the rows that name these files are committed."""
        self._unkept.difference_update(files)
