"""The library: taught objects with their views, and saved snaps with their answers."""

import json
from collections.abc import Iterable, Mapping
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from app.errors import AppError
from app.library import counter_views, rows
from app.library.database import Database
from app.library.picture_files import NewPictures, blanked_outside
from app.library.records import SavedSnap, TaughtObject, View, clean_about, clean_name, name_key
from app.library.trash import Trash, erase_views
from app.storage.folders import data_folder
from vision.frame import Image
from vision.images import encode_image

if TYPE_CHECKING:
    from vision.selection.snap import Snap

_OBJECTS = """SELECT id, name, about,
    (SELECT count(*) FROM views WHERE object = objects.id AND deletion IS NULL)
    FROM objects WHERE deletion IS NULL"""


class _Answer(Protocol):
    def stored_row(self) -> Mapping[str, object]: ...


class Library:
    """Safe to share between threads and processes. It holds nothing open, and is created by its first write.

    Every method raises AppError if the library is damaged, newer than this program, or cannot be written.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = (folder or data_folder() / "library").absolute()
        self.database = Database(self.folder)
        self.trash = Trash(self.database)

    def check(self) -> None:
        """Raise AppError unless the library can be read."""
        with self.database.reading():
            pass

    def new_pictures(self) -> NewPictures:
        """Begin a change that adds pictures, having made sure that the library exists and is sound."""
        with self.database.writing():
            return NewPictures(self.folder)

    def add_views(self, name: str, images: Iterable[Image], about: str | None = None) -> int:
        """Add views of a new or known object, all or none, and return how many it did not have already."""
        name, about = clean_name(name), about and clean_about(about)
        with self.new_pictures() as pictures:
            views = [pictures.write_view(image) for image in images]
            if not views:
                raise AppError(f"There is no picture to teach {name!r} from. Give it at least one.")
            with self.database.writing() as db:
                added = rows.insert_views(db, name, about, views)
                withdrawn = counter_views.remove_pictured(db, rows.object_id(db, name), views)
            pictures.keep(added)
        erase_views(self.folder, withdrawn)
        return len(added)

    def add_counter_view(self, name: str, image: Image) -> int | None:
        """Record that a picture is not the object `name`. Returns the record's number, if it is new."""
        with self.new_pictures() as pictures:
            view = pictures.write_view(image)
            with self.database.writing() as db:
                added = counter_views.insert(db, rows.object_id(db, name), [view])
                number = next((own.id for own in counter_views.listed(db) if own.file in added), None)
            pictures.keep(added)
        return number

    def counter_views(self) -> list[View]:
        """The pictures that are not the object that each names, oldest first."""
        with self.database.reading() as db:
            return counter_views.listed(db)

    def remove_counter_view(self, number: int) -> None:
        with self.database.writing() as db:
            files = counter_views.remove(db, number)
        erase_views(self.folder, files)

    def objects(self) -> list[TaughtObject]:
        with self.database.reading() as db:
            return [TaughtObject(*row) for row in db.execute(f"{_OBJECTS} ORDER BY key")]

    def object_names(self) -> list[str]:
        return [taught.name for taught in self.objects()]

    def object(self, name: str) -> TaughtObject:
        with self.database.reading() as db:
            return TaughtObject(*db.execute(f"{_OBJECTS} AND id = ?", (rows.object_id(db, name),)).fetchone())

    def views(self, name: str | None = None) -> list[View]:
        """The views of one object, or of all, oldest first."""
        query = """SELECT views.id, name, file FROM views JOIN objects ON object = objects.id
            WHERE views.deletion IS NULL AND objects.deletion IS NULL AND (:id IS NULL OR object = :id)
            ORDER BY views.id"""
        with self.database.reading() as db:
            number = None if name is None else rows.object_id(db, name)
            return [View(*row) for row in db.execute(query, {"id": number})]

    def rename(self, name: str, new_name: str) -> None:
        with self.database.writing() as db:
            number = rows.object_id(db, name)
            if rows.find_object(db, new_name) not in (None, number):
                raise AppError(f"Another object is named {new_name!r}. Choose a different name.")
            values = clean_name(new_name), name_key(new_name), number
            db.execute("UPDATE objects SET name = ?, key = ? WHERE id = ?", values)

    def describe(self, name: str, about: str) -> None:
        """Set what is said after the object's name."""
        with self.database.writing() as db:
            rows.object_id(db, name)
            rows.insert_views(db, name, about, [])

    def add_snap(self, snap: "Snap", tight: Image | None = None, whole_frame: bool = True) -> SavedSnap:
        """Store the cut-out, the frame, the loop, and the tightened cut-out if there is one.

        Without `whole_frame`, the stored frame is plain grey outside the loop.
        """
        now = datetime.now().astimezone()
        frame = snap.frame if whole_frame else blanked_outside(snap.frame, snap.polygon)
        with self.new_pictures() as pictures:

            def write(part: str, suffix: str, image: Image) -> str:
                return pictures.write(
                    f"snaps/{now:%Y%m%d-%H%M%S}-{part}", suffix, encode_image(image, suffix)
                )

            row = rows.SnapRow(
                now.isoformat(),
                write("cutout", ".png", snap.cutout),
                write("frame", ".jpg", frame),
                None if tight is None else write("tight", ".png", tight),
                json.dumps([[round(float(x), 1), round(float(y), 1)] for x, y in snap.polygon]),
            )
            with self.database.writing() as db:
                number = rows.insert_snap(db, row)
            pictures.keep(row.files)
        return row.saved(number, self.folder)

    def set_snap_answer(self, number: int, answer: _Answer) -> None:
        with self.database.writing() as db:
            db.execute("UPDATE snaps SET answer = ? WHERE id = ?", (json.dumps(answer.stored_row()), number))

    def snaps(self) -> list[SavedSnap]:
        """Every snap, newest first."""
        return sorted(self._snaps(None), key=lambda snap: (snap.taken_at, snap.id), reverse=True)

    def snap(self, number: int) -> SavedSnap:
        if not (found := self._snaps(number)):
            raise AppError(f"There is no snap {number}. `encircle snaps` lists them.")
        return found[0]

    def _snaps(self, number: int | None) -> list[SavedSnap]:
        query = (
            f"SELECT id, {rows.SNAP_COLUMNS} FROM snaps WHERE deletion IS NULL AND (:id IS NULL OR id = :id)"
        )
        with self.database.reading() as db:
            found = db.execute(query, {"id": None if number is None else str(number)})
            return [rows.SnapRow(*row[1:]).saved(row[0], self.folder) for row in found]
