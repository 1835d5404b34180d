"""Adds an exported library to this one. The file may come from anyone, so none of it is taken on trust."""

import json
import zipfile
import zlib
from datetime import datetime
from pathlib import Path
from typing import Any

from app.errors import AppError
from app.library import counter_views, rows
from app.library.exporting import ARCHIVE_KIND, ARCHIVE_VERSION, MANIFEST
from app.library.picture_files import NewPictures, StoredView, digest_of
from app.library.records import clean_about, clean_name, counted
from app.library.store import Library
from vision.errors import VisionError
from vision.frame import Image
from vision.images import decode_image

MAX_UNPACKED_BYTES = 8 * 2**30
MAX_MEMBER_BYTES = 64 * 2**20
_MALFORMED = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, VisionError)
_WRONG_SHAPE = (AttributeError, LookupError, OverflowError, TypeError, ValueError)
_SNAP_PICTURES = ("cutout", "frame", "tight")


class _Unpacker:
    """Copies pictures into the library under names of our own, so no name in the zip is used as a path."""

    def __init__(self, archive: zipfile.ZipFile, pictures: NewPictures) -> None:
        self._archive, self._pictures = archive, pictures

    def view(self, member: str) -> StoredView:
        file, image = self._picture(member, "views/view")
        return StoredView(file, digest_of(image))

    def snap(self, entry: dict[str, Any]) -> rows.SnapRow:
        taken_at = datetime.fromisoformat(entry["taken_at"])
        taken_at = taken_at if taken_at.tzinfo else taken_at.astimezone()
        taken_at.astimezone()  # raises for a year that could not be shown
        files = {
            part: self._picture(entry[part], f"snaps/{taken_at:%Y%m%d-%H%M%S}-{part}")[0]
            for part in _SNAP_PICTURES
            if entry.get(part)
        }
        polygon = json.dumps([[float(x), float(y)] for x, y in entry["polygon"]], allow_nan=False)
        answer = _checked_answer(entry["answer"]) if entry.get("answer") else None
        return rows.SnapRow(
            taken_at.isoformat(), files["cutout"], files["frame"], files.get("tight"), polygon, answer
        )

    def _picture(self, member: str, stem: str) -> tuple[str, Image]:
        data = _read(self._archive, member)
        if not data.startswith((b"\x89PNG", b"\xff\xd8")):
            raise ValueError("a library holds only PNG and JPEG")
        image = decode_image(data)
        return self._pictures.write(stem, ".png" if data.startswith(b"\x89") else ".jpg", data), image


def _checked_answer(answer: dict[str, Any]) -> str:
    for key, value in answer.items():
        if key == "unread" and isinstance(value, bool):
            continue
        for text in value if key in ("codes", "more") else [value or ""]:
            text.encode()  # raises for anything but well-formed text
    return json.dumps(answer)


def _read(archive: zipfile.ZipFile, member: str) -> bytes:
    entry = archive.getinfo(member)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("other methods cannot be unpacked a bounded piece at a time")
    if entry.file_size > MAX_MEMBER_BYTES:
        raise AppError(
            f"{archive.filename} holds a file over the limit of {MAX_MEMBER_BYTES >> 20} MB. "
            "Export the library again."
        )
    with archive.open(entry) as file:
        return file.read(MAX_MEMBER_BYTES)


def _manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    manifest: dict[str, Any] = json.loads(_read(archive, MANIFEST))
    if manifest["kind"] != ARCHIVE_KIND:
        raise ValueError("another program's manifest")
    if manifest["version"] > ARCHIVE_VERSION:
        raise AppError(f"{archive.filename} is from a newer Encircle. Upgrade to import it.")
    members = [member for taught in manifest["objects"] for member in taught["views"]]
    members += [member for taught in manifest["objects"] for member in taught.get("counter_views", ())]
    members += [snap[part] for snap in manifest["snaps"] for part in _SNAP_PICTURES if snap.get(part)]
    if sum(archive.getinfo(member).file_size for member in members) > MAX_UNPACKED_BYTES:
        raise AppError(
            f"{archive.filename} unpacks to over the limit of {MAX_UNPACKED_BYTES >> 30} GB. "
            "Export its objects and its snaps apart."
        )
    return manifest


def _merge(library: Library, archive: zipfile.ZipFile) -> str:
    manifest = _manifest(archive)
    with library.new_pictures() as pictures:
        unpacker = _Unpacker(archive, pictures)
        objects = [
            (clean_name(entry["name"]), clean_about(entry["about"]), [*map(unpacker.view, entry["views"])])
            for entry in manifest["objects"]
        ]
        counters = [[*map(unpacker.view, entry.get("counter_views", ()))] for entry in manifest["objects"]]
        snaps = [unpacker.snap(entry) for entry in manifest["snaps"]]
        new_objects, new_views, new_counters, new_snaps = 0, [], [], []
        with library.database.writing() as db:
            for (name, about, views), own_counters in zip(objects, counters, strict=True):
                known = rows.find_object(db, name)
                described = db.execute(
                    "SELECT 1 FROM objects WHERE id = ? AND about != ''", (known,)
                ).fetchone()
                new_objects += known is None
                new_views += rows.insert_views(db, name, None if described else about, views)
                new_counters += counter_views.insert(db, rows.object_id(db, name), own_counters)
            times = {time for (time,) in db.execute("SELECT taken_at FROM snaps WHERE deletion IS NULL")}
            for snap in snaps:
                if snap.taken_at not in times:  # they are to the microsecond, so they tell snaps apart
                    rows.insert_snap(db, snap)
                    new_snaps.append(snap)
        pictures.keep([*new_views, *new_counters, *(file for snap in new_snaps for file in snap.files)])
    counts = counted(new_objects, "object"), counted(len(new_views), "view"), counted(len(new_snaps), "snap")
    return "Added {}, {} and {}.".format(*counts)


def import_library(library: Library, source: Path) -> str:
    """Add all that `library` lacks, or nothing, and return a line on what was added. Nothing is replaced."""
    try:
        with zipfile.ZipFile(source) as archive:
            return _merge(library, archive)
    except OSError as error:
        raise AppError(f"Cannot read {source}: {error.strerror}. Check the path.") from None
    except (*_MALFORMED, *_WRONG_SHAPE):
        raise AppError(
            f"{source} is damaged, or is not an exported library, so nothing was added. Export it again."
        ) from None
