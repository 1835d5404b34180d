"""Keeps the features of taught views between runs. All of it can be rebuilt, so its faults stop nothing."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from app.library.database import BUSY_TIMEOUT_S
from vision.recognition.features import RECIPE, Features

FILE_NAME = "features.db"
# The gists have a table of their own, so that reading all of them skips the bulk.
_TABLES = ("gists", "features")


class FeatureCache:
    """Packed features by the view's file name."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME

    def gists(self, files: Iterable[str]) -> dict[str, bytes]:
        return self._read("gists", files)

    def features(self, files: Iterable[str]) -> dict[str, bytes]:
        return self._read("features", files)

    def store(self, views: Mapping[str, Features]) -> bool:
        """Save gists and features, and say whether that worked."""
        with self._opened() as db:
            for table in _TABLES:
                db.execute(f"CREATE TABLE IF NOT EXISTS {table} (file TEXT PRIMARY KEY, recipe, data)")
            for file, features in views.items():
                for table, data in zip(_TABLES, (features.gist_bytes(), features.to_bytes()), strict=True):
                    db.execute(f"REPLACE INTO {table} VALUES (?, ?, ?)", (file, RECIPE, data))
            db.commit()
            return True
        return False

    def forget(self, files: list[str]) -> None:
        if files and self._path.exists():
            with self._opened() as db:
                db.execute("PRAGMA secure_delete = ON")
                for table in _TABLES:
                    db.executemany(f"DELETE FROM {table} WHERE file = ?", [(file,) for file in files])
                db.commit()

    def _read(self, table: str, files: Iterable[str]) -> dict[str, bytes]:
        found = {}
        if self._path.exists():
            with self._opened() as db:
                db.execute("BEGIN")
                for file in files:
                    query = f"SELECT data FROM {table} WHERE file = ? AND recipe = ?"
                    if row := db.execute(query, (file, RECIPE)).fetchone():
                        found[file] = row[0]
        return found

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        """A connection whose errors end the block quietly. A damaged file is removed, to be made anew."""
        try:
            connection = sqlite3.connect(self._path, timeout=BUSY_TIMEOUT_S)
        except sqlite3.Error:
            connection = sqlite3.connect(":memory:")
            connection.execute("PRAGMA query_only = ON")
        try:
            with closing(connection):
                yield connection
        except sqlite3.OperationalError:  # full, locked, read-only, or still without tables
            pass
        except sqlite3.DatabaseError:
            with suppress(OSError):
                self._path.unlink()
