"""Reads text files as people save them, and writes files that are never left half done."""

import codecs
import contextlib
import os
import uuid
from pathlib import Path

from app.errors import AppError

MAX_TEXT_BYTES = 64 * 2**20
# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:  # unmarked UTF-16: our formats all open with an ASCII character
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def read_text(path: Path, max_bytes: int = MAX_TEXT_BYTES, errors: str = "strict") -> str:
    """Return a file's text with `\\n` line ends.

    A legacy code page is refused, as it is ambiguous, unless `errors` names another of Python's handlers.
    """
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise AppError(f"Cannot read {path}: {error.strerror}. Check the path and its permissions.") from None
    if len(data) > max_bytes:
        raise AppError(f"{path} is over the limit of {max_bytes:,} bytes. Use a smaller file.")
    try:
        text = data.decode(_encoding(data), errors)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise AppError(f"{path}, line {line}: this is not UTF-8 text. Save the file as UTF-8.") from None
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def write_atomically(path: Path, data: bytes) -> None:
    """Replace `path` with `data`, so that a kill or a full disk leaves the old file whole."""
    temporary = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        raise AppError(
            f"Cannot write {path}: {error.strerror}. Free some space, or check the folder's permissions."
        ) from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
