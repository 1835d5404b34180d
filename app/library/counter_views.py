"""Pictures that the user said are *not* a taught object.

Their table is made by the first of them. It adds to format 1, and a release that lacks it passes it over.
"""

from collections.abc import Iterable
from sqlite3 import Connection

from app.library.picture_files import StoredView
from app.library.records import View

_SCHEMA = """CREATE TABLE IF NOT EXISTS counter_views (
    id INTEGER PRIMARY KEY AUTOINCREMENT, object INTEGER NOT NULL REFERENCES objects, file TEXT NOT NULL,
    digest TEXT NOT NULL, UNIQUE (object, digest))"""


def _has_table(db: Connection) -> bool:
    return bool(db.execute("SELECT 1 FROM sqlite_master WHERE name = 'counter_views'").fetchone())


def insert(db: Connection, object_id: int, views: Iterable[StoredView]) -> list[str]:
    """Returns the files of those that the object lacked."""
    statement, added = "INSERT OR IGNORE INTO counter_views (object, file, digest) VALUES (?, ?, ?)", []
    for view in views:
        db.execute(_SCHEMA)
        if db.execute(statement, (object_id, *view)).rowcount:
            added.append(view.file)
    return added


def listed(db: Connection) -> list[View]:
    """Those of the objects that are not in the trash, oldest first."""
    query = """SELECT counter_views.id, name, file FROM counter_views JOIN objects ON object = objects.id
        WHERE deletion IS NULL ORDER BY counter_views.id"""
    return [View(*row) for row in db.execute(query)] if _has_table(db) else []


def move(db: Connection, object_id: int, new_object_id: int) -> None:
    if _has_table(db):
        db.execute(
            "UPDATE OR IGNORE counter_views SET object = ? WHERE object = ?", (new_object_id, object_id)
        )


def _remove(db: Connection, condition: str, *values: object) -> list[str]:
    if not _has_table(db):
        return []
    files = [file for (file,) in db.execute(f"SELECT file FROM counter_views WHERE {condition}", values)]
    db.execute(f"DELETE FROM counter_views WHERE {condition}", values)
    return files


def remove(db: Connection, number: int) -> list[str]:
    """As the other removals, this returns the files, which are to be erased once it is committed."""
    return _remove(db, "id = ?", number)


def remove_pictured(db: Connection, object_id: int, views: Iterable[StoredView]) -> list[str]:
    return [
        file for view in views for file in _remove(db, "object = ? AND digest = ?", object_id, view.digest)
    ]


def remove_ownerless(db: Connection) -> list[str]:
    return _remove(db, "object NOT IN (SELECT id FROM objects)")
