"""How much space the library takes, and the deleting of snaps that are past their time."""

import contextlib
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from app.library.store import Library
from app.library.trash import KEEP_DAYS


class Space(NamedTuple):
    """Sizes of files, those in the trash included."""

    snaps_bytes: int
    views_bytes: int
    total_bytes: int

    @property
    def in_words(self) -> str:
        snaps, views, total = map(_size_in_words, self)
        return f"The library takes {total}: snaps {snaps}, taught views {views}."


def _size_in_words(size_bytes: int) -> str:
    for unit, name in ((1e9, "GB"), (1e6, "MB")):
        if size_bytes >= unit:
            return f"{size_bytes / unit:.1f} {name}"
    return f"{size_bytes / 1e3:.0f} kB"


def _bytes_in(folder: Path) -> int:
    total = 0
    for path in folder.glob("*"):
        with contextlib.suppress(OSError):  # another instance may be erasing it
            total += path.stat().st_size if path.is_file() else 0
    return total


def space_used(library: Library) -> Space:
    snaps, views = _bytes_in(library.folder / "snaps"), _bytes_in(library.folder / "views")
    return Space(snaps, views, snaps + views + _bytes_in(library.folder))


def _expired(library: Library, keep_days: int) -> list[int]:
    oldest = datetime.now(UTC) - timedelta(days=keep_days)
    return [snap.id for snap in library.snaps() if snap.taken_at < oldest] if keep_days else []


def count_expired(library: Library, keep_days: int) -> int:
    """How many snaps `delete_expired` would take. With 0 days, snaps are kept for ever."""
    return len(_expired(library, keep_days))


def delete_expired(library: Library, keep_days: int) -> int:
    """Move older snaps to the trash, and return their number. Taught views stay."""
    if expired := _expired(library, keep_days):
        library.trash.delete_snaps(expired)
    elif keep_days and library.trash.latest():  # with no later deletion, they would lie there for ever
        library.trash.empty(older_than_s=KEEP_DAYS * 86400)
    return len(expired)
