"""The library's SQLite file: its format, its transactions, and what to say when it fails."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from app.errors import AppError

FORMAT_VERSION = 1
FILE_NAME = "library.db"
BUSY_TIMEOUT_S = 20.0  # another instance holds the lock for milliseconds, or for seconds on a slow disk
_APPLICATION_ID = int.from_bytes(b"Encl")
# A row with a `deletion` is in the trash. Numbers are never used twice, as scripts may remember them.
_SCHEMA = f"""
CREATE TABLE deletions (id INTEGER PRIMARY KEY AUTOINCREMENT, what TEXT NOT NULL, deleted_at REAL NOT NULL);
CREATE TABLE objects (
    id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, key TEXT NOT NULL, about TEXT NOT NULL,
    deletion INTEGER REFERENCES deletions);
CREATE UNIQUE INDEX object_keys ON objects (key) WHERE deletion IS NULL;
CREATE TABLE views (
    id INTEGER PRIMARY KEY AUTOINCREMENT, object INTEGER NOT NULL REFERENCES objects, file TEXT NOT NULL,
    digest TEXT NOT NULL, deletion INTEGER REFERENCES deletions);
CREATE INDEX view_objects ON views (object);
CREATE TABLE snaps (
    id INTEGER PRIMARY KEY AUTOINCREMENT, taken_at TEXT NOT NULL, cutout TEXT NOT NULL, frame TEXT NOT NULL,
    tight TEXT, polygon TEXT NOT NULL, answer TEXT, deletion INTEGER REFERENCES deletions);
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION}
"""


def _create(connection: sqlite3.Connection) -> None:
    for statement in _SCHEMA.split(";"):  # executescript would end the transaction
        connection.execute(statement)


class Database:
    """Opens a connection for each transaction, so any thread or process may use it at any time.

    The journal is SQLite's default kind, because a write-ahead log cannot be read in a read-only folder.
    """

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        self._checked: tuple[int, int] | None = None

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """A consistent view. A library that does not exist yet reads as empty, and is not created."""
        with self._explained():
            if self.path.exists():
                with closing(self._connect()) as connection:
                    connection.execute("BEGIN")
                    if self._has_schema(connection):
                        yield connection
                        return
            with closing(sqlite3.connect(":memory:")) as connection:
                _create(connection)
                yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All of the block's changes are stored, or none."""
        with self._explained():
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with closing(self._connect()) as connection:
                connection.execute("PRAGMA secure_delete = ON")
                connection.execute("BEGIN IMMEDIATE")
                if not self._has_schema(connection):
                    _create(connection)
                yield connection
                connection.execute("COMMIT")

    def _connect(self) -> sqlite3.Connection:
        return sqlite3.connect(self.path, timeout=BUSY_TIMEOUT_S, isolation_level=None)

    def _has_schema(self, connection: sqlite3.Connection) -> bool:
        """False for a new file. Raises for one that must be left alone."""
        owner, version, pages = (
            connection.execute(f"PRAGMA {field}").fetchone()[0]
            for field in ("application_id", "user_version", "schema_version")
        )
        # Pictures are written only after the schema is, so an empty file among them has lost its contents.
        if not (owner or version or pages or any(self.path.parent.glob("*/*.png"))):
            return False
        if owner != _APPLICATION_ID:
            raise sqlite3.DatabaseError
        if version > FORMAT_VERSION:
            raise AppError(
                f"The library {self.path} has format {version}, from a newer Encircle. Upgrade to use it."
            )
        status = self.path.stat()
        if self._checked != (state := (status.st_mtime_ns, status.st_size)):
            if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise sqlite3.DatabaseError
            self._checked = state
        return True

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self._unusable(error.strerror) from None
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorname", "SQLITE_CORRUPT").split("_")[1]
            if code in ("BUSY", "LOCKED"):
                raise AppError(f"Another program has locked {self.path}. Close it, and try again.") from None
            if code in ("FULL", "IOERR", "READONLY", "CANTOPEN", "PERM"):
                raise self._unusable(str(error)) from None
            raise AppError(
                f"The library {self.path} is damaged, and was left as it is. Restore it from a copy, "
                "or move its folder away to start afresh."
            ) from None

    def _unusable(self, cause: str | None) -> AppError:
        return AppError(
            f"Cannot use the library {self.path}: {cause}. Free some space, or check its permissions."
        )
