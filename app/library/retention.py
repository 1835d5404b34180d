"""How much space the library takes, and the erasing of snaps that are past their time."""

import contextlib
from datetime import UTC, datetime, timedelta
from pathlib import Path
from sqlite3 import Connection
from typing import NamedTuple

from app.library import rows
from app.library.picture_files import remove_pictures
from app.library.store import Library

_IN_USE = " UNION ".join(
    f"SELECT deletion FROM {table} WHERE deletion IS NOT NULL" for table in ("objects", "views", "snaps")
)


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


def _expired(db: Connection, keep_days: int) -> dict[int, rows.SnapRow]:
    oldest = datetime.now(UTC) - timedelta(days=keep_days)
    stored = {
        row[0]: rows.SnapRow(*row[1:]) for row in db.execute(f"SELECT id, {rows.SNAP_COLUMNS} FROM snaps")
    }
    return {number: row for number, row in stored.items() if datetime.fromisoformat(row.taken_at) < oldest}


def count_expired(library: Library, keep_days: int) -> int:
    """How many snaps `erase_expired` would erase. With 0 days, snaps are kept for ever."""
    if not keep_days:
        return 0
    with library.database.reading() as db:
        return len(_expired(db, keep_days))


def erase_expired(library: Library, keep_days: int) -> int:
    """Erase older snaps for good, those in the trash too, and return their number. Taught views stay."""
    if not count_expired(library, keep_days):  # a read-only library must not fail for nothing
        return 0
    with library.database.writing() as db:
        expired = _expired(db, keep_days)
        db.executemany("DELETE FROM snaps WHERE id = ?", ((number,) for number in expired))
        db.execute(f"DELETE FROM deletions WHERE id NOT IN ({_IN_USE})")  # there is nothing left to undo
    remove_pictures(library.folder, (file for row in expired.values() for file in row.files))
    return len(expired)
