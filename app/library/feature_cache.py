"""Keeps taught views' features and labels between runs. All can be rebuilt, so its faults stop nothing."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from app.library.database import BUSY_TIMEOUT_S
from vision.recognition.features import RECIPE, Features
from vision.recognition.labels import Label

FILE_NAME = "features.db"
# The gists have a table of their own, so that reading all of them skips the bulk.
_TABLES = ("gists", "features", "labels")


def _create_tables(db: sqlite3.Connection) -> None:
    for table in _TABLES:
        db.execute(f"CREATE TABLE IF NOT EXISTS {table} (file TEXT PRIMARY KEY, recipe, data)")


class FeatureCache:
    """Packed features and labels by the view's file name."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME

    def gists(self, files: Iterable[str]) -> dict[str, bytes]:
        return self._read("gists", files)

    def features(self, files: Iterable[str]) -> dict[str, bytes]:
        return self._read("features", files)

    def labels(self, files: Iterable[str]) -> dict[str, Label]:
        return {
            file: Label(*map(tuple, json.loads(data))) for file, data in self._read("labels", files).items()
        }

    def store(self, views: Mapping[str, Features]) -> bool:
        """Save gists and features, and say whether that worked."""
        gists = [("gists", file, features.gist_bytes()) for file, features in views.items()]
        return self._write(gists + [("features", file, own.to_bytes()) for file, own in views.items()])

    def store_label(self, file: str, label: Label) -> None:
        self._write([("labels", file, json.dumps([label.lines, label.codes]).encode())])

    def forget(self, files: list[str]) -> None:
        if files and self._path.exists():
            with self._opened() as db:
                db.execute("PRAGMA secure_delete = ON")
                _create_tables(db)
                for table in _TABLES:
                    db.executemany(f"DELETE FROM {table} WHERE file = ?", [(file,) for file in files])
                db.commit()

    def _write(self, rows: list[tuple[str, str, bytes]]) -> bool:
        with self._opened() as db:
            _create_tables(db)
            for table, file, data in rows:
                db.execute(f"REPLACE INTO {table} VALUES (?, ?, ?)", (file, RECIPE, data))
            db.commit()
            return True
        return False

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
