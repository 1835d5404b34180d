"""The statements that teaching, importing and undoing share."""

import json
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from sqlite3 import Connection
from typing import NamedTuple

from app.errors import AppError
from app.library.picture_files import StoredView
from app.library.records import SavedSnap, clean_about, clean_name, name_key


class SnapRow(NamedTuple):
    """A snap as it is stored: an ISO time, three files, and two pieces of JSON."""

    taken_at: str
    cutout: str
    frame: str
    tight: str | None
    polygon: str
    answer: str | None = None

    @property
    def files(self) -> list[str]:
        return [file for file in (self.cutout, self.frame, self.tight) if file]

    def saved(self, number: int, folder: Path) -> SavedSnap:
        return SavedSnap(
            number,
            datetime.fromisoformat(self.taken_at),
            folder / self.cutout,
            folder / self.frame,
            folder / self.tight if self.tight else None,
            tuple((x, y) for x, y in json.loads(self.polygon)),
            json.loads(self.answer) if self.answer else None,
        )


SNAP_COLUMNS = ", ".join(SnapRow._fields)


def find_object(db: Connection, name: str) -> int | None:
    row = db.execute(
        "SELECT id FROM objects WHERE key = ? AND deletion IS NULL", (name_key(name),)
    ).fetchone()
    return row[0] if row else None


def object_id(db: Connection, name: str) -> int:
    if (number := find_object(db, name)) is None:
        raise AppError(f"No object is named {name!r}. `encircle objects` lists them.")
    return number


def insert_views(db: Connection, name: str, about: str | None, views: Iterable[StoredView]) -> list[str]:
    """Add views to an object, which is made if need be. Returns the files of those that it lacked."""
    number = find_object(db, name)
    if number is None:
        values = clean_name(name), name_key(name)
        number = db.execute("INSERT INTO objects (name, key, about) VALUES (?, ?, '')", values).lastrowid
    if about is not None:
        db.execute("UPDATE objects SET about = ? WHERE id = ?", (clean_about(about), number))
    added = []
    for file, digest in views:
        known = "SELECT 1 FROM views WHERE object = ? AND digest = ? AND deletion IS NULL"
        if not db.execute(known, (number, digest)).fetchone():
            db.execute("INSERT INTO views (object, file, digest) VALUES (?, ?, ?)", (number, file, digest))
            added.append(file)
    return added


def insert_snap(db: Connection, row: SnapRow) -> int:
    return db.execute(f"INSERT INTO snaps ({SNAP_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)", row).lastrowid or 0
