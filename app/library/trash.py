"""Deletes from the library in a way that can be undone."""

import time
from collections.abc import Sequence
from pathlib import Path
from sqlite3 import Connection

from app.errors import AppError
from app.library import counter_views, rows
from app.library.database import Database
from app.library.feature_cache import FeatureCache
from app.library.picture_files import remove_pictures
from app.library.records import counted

KEEP_DAYS = 30


def erase_views(folder: Path, files: list[str]) -> None:
    """Erase pictures that the database no longer names, with their features and labels."""
    remove_pictures(folder, files)
    FeatureCache(folder).forget(files)


class Trash:
    """Each deletion is one step to undo, and returns a few words on what it took.

    A deletion also erases for good whatever was deleted more than `KEEP_DAYS` ago.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def delete_objects(self, names: Sequence[str]) -> str:
        with self._database.reading() as db:
            numbers = {rows.object_id(db, name) for name in names}
        what = f"“{names[0]}”" if len(numbers) == 1 else counted(len(numbers), "object")
        return self._delete("objects", numbers, what)

    def delete_views(self, numbers: Sequence[int]) -> str:
        return self._delete("views", set(numbers), counted(len(set(numbers)), "view"))

    def delete_snaps(self, numbers: Sequence[int]) -> str:
        return self._delete("snaps", set(numbers), counted(len(set(numbers)), "snap"))

    def latest(self) -> str | None:
        """What `undo` would bring back."""
        with self._database.reading() as db:
            row = db.execute("SELECT what FROM deletions ORDER BY id DESC").fetchone()
        return row[0] if row else None

    def undo(self, what: str | None = None) -> str:
        """Bring back the latest deletion, or the latest that was described as `what`.

        An object whose name is in use again joins its namesake.
        """
        with self._database.writing() as db:
            query = "SELECT id, what FROM deletions WHERE what = coalesce(?, what) ORDER BY id DESC"
            row = db.execute(query, (what,)).fetchone()
            if row is None and what is not None:
                raise AppError(f"The trash no longer holds {what}, so there is nothing to undo.")
            if row is None:
                raise AppError("Nothing is in the trash, so there is nothing to undo.")
            deletion, what = row
            deleted = db.execute("SELECT id, name, about FROM objects WHERE deletion = ?", (deletion,))
            for number, name, about in deleted.fetchall():
                if namesake := rows.find_object(db, name):
                    db.execute("UPDATE views SET object = ? WHERE object = ?", (namesake, number))
                    counter_views.move(db, number, namesake)
                    db.execute("UPDATE objects SET about = ? WHERE id = ? AND about = ''", (about, namesake))
                    db.execute("DELETE FROM objects WHERE id = ?", (number,))
            for table in ("objects", "views", "snaps"):
                db.execute(f"UPDATE {table} SET deletion = NULL WHERE deletion = ?", (deletion,))
            db.execute("DELETE FROM deletions WHERE id = ?", (deletion,))
        return str(what)

    def empty(self, older_than_s: float = -float("inf")) -> int:
        """Erase what was deleted, pictures and features included, and return the number of pictures."""
        old = "deletion IN (SELECT id FROM deletions WHERE deleted_at < :time)"
        old_views = f"views WHERE {old} OR object IN (SELECT id FROM objects WHERE {old})"
        before = {"time": time.time() - older_than_s}
        with self._database.writing() as db:
            views = [file for (file,) in db.execute(f"SELECT file FROM {old_views}", before)]
            snaps = db.execute(f"SELECT cutout, frame, tight FROM snaps WHERE {old}", before)
            files = [file for row in snaps for file in row if file]
            for doomed in (old_views, f"snaps WHERE {old}", f"objects WHERE {old}"):
                db.execute(f"DELETE FROM {doomed}", before)
            db.execute("DELETE FROM deletions WHERE deleted_at < :time", before)
            views += counter_views.remove_ownerless(db)
        remove_pictures(self._database.path.parent, files)
        erase_views(self._database.path.parent, views)
        return len(files) + len(views)

    def _delete(self, table: str, numbers: set[int], what: str) -> str:
        with self._database.writing() as db:
            record = "INSERT INTO deletions (what, deleted_at) VALUES (?, ?)"
            deletion = db.execute(record, (what, time.time())).lastrowid
            for number in numbers:
                _mark(db, table, number, deletion)
        self.empty(older_than_s=KEEP_DAYS * 86400)
        return what


def _mark(db: Connection, table: str, number: int, deletion: int | None) -> None:
    statement = f"UPDATE {table} SET deletion = ? WHERE id = ? AND deletion IS NULL"
    if not db.execute(statement, (deletion, str(number))).rowcount:
        raise AppError(f"There is no {table[:-1]} {number}, so nothing was deleted. Check the number.")
