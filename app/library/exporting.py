"""Writes a library as one file: a zip of its pictures, and a manifest that lists them."""

import json
import os
import uuid
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from app.errors import AppError
from app.library.records import View, counted
from app.library.store import Library

ARCHIVE_KIND, ARCHIVE_VERSION = "encircle-library", 1
MANIFEST = "library.json"


class _Packer:
    """Adds pictures to a zip, and counts those that have gone missing from the library's folder."""

    def __init__(self, archive: zipfile.ZipFile, folder: Path) -> None:
        self._archive, self._folder = archive, folder.resolve()
        self.missing = 0

    def add(self, path: Path) -> str | None:
        path = path.resolve()
        if not (path.is_relative_to(self._folder) and path.is_file()):
            self.missing += 1
            return None
        member = path.relative_to(self._folder).as_posix()
        self._archive.write(path, member)
        return member


def _members(views: list[View], library: Library, packer: _Packer) -> dict[str, list[str]]:
    members: dict[str, list[str]] = {}
    for view in views:
        if member := packer.add(library.folder / view.file):
            members.setdefault(view.name, []).append(member)
    return members


def _objects(library: Library, packer: _Packer) -> list[dict[str, Any]]:
    members, counters = (_members(own, library, packer) for own in (library.views(), library.counter_views()))
    return [
        {"name": taught.name, "about": taught.about, "views": members.get(taught.name, [])}
        | ({"counter_views": counters[taught.name]} if taught.name in counters else {})
        for taught in library.objects()
    ]


def _snaps(library: Library, packer: _Packer) -> list[dict[str, Any]]:
    entries = [
        {
            "taken_at": snap.taken_at.isoformat(),
            "cutout": packer.add(snap.image_path),
            "frame": packer.add(snap.frame_path),
            "tight": snap.tight_path and packer.add(snap.tight_path),
            "polygon": snap.polygon,
            "answer": snap.answer,
        }
        for snap in reversed(library.snaps())
    ]
    return [entry for entry in entries if entry["cutout"] and entry["frame"]]


def export_library(library: Library, target: Path, *, objects: bool = True, snaps: bool = True) -> str:
    """Write the chosen parts to `target`, whole or not at all, and return a line on what went in."""
    if target.resolve().is_relative_to(library.folder.resolve()):
        raise AppError(f"{target} lies inside the library. Export to another folder.")
    # A library can be larger than memory, so the zip is streamed to disk and then moved into place.
    partial = target.parent / f".{uuid.uuid4().hex}.part"
    try:
        with partial.open("wb") as file:
            with zipfile.ZipFile(file, "w", strict_timestamps=False) as archive:
                packer = _Packer(archive, library.folder)
                taught = _objects(library, packer) if objects else []
                taken = _snaps(library, packer) if snaps else []
                manifest = {
                    "kind": ARCHIVE_KIND,
                    "version": ARCHIVE_VERSION,
                    "objects": taught,
                    "snaps": taken,
                }
                archive.writestr(MANIFEST, json.dumps(manifest, indent=1), zipfile.ZIP_DEFLATED)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    except OSError as error:
        raise AppError(f"Cannot export to {target}: {error.strerror}. Choose another place.") from None
    finally:
        with suppress(OSError):
            partial.unlink()
    lost = f" Left out: {counted(packer.missing, 'missing picture')}." if packer.missing else ""
    return f"Exported {counted(len(taught), 'object')} and {counted(len(taken), 'snap')} to {target}.{lost}"
