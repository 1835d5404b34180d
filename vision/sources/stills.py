"""Plays a folder of pictures as a video."""

import re
from collections.abc import Sequence
from pathlib import Path

import cv2

from vision.errors import VisionError
from vision.frame import Size
from vision.images import IMAGE_SUFFIXES, read_image, without_alpha
from vision.sources.playback import TimedPictures
from vision.sources.source import Notify

STILLS_FPS = 30


def picture_files(folder: Path) -> list[Path]:
    """A folder's pictures as a person would order them: 2.png before 10.png. Hidden files are left out."""
    files = [
        path
        for path in folder.iterdir()
        if path.suffix.lower() in IMAGE_SUFFIXES and not path.name.startswith(".") and path.is_file()
    ]
    if not files:
        raise VisionError(f"{folder} holds no pictures. Give a folder of JPEG or PNG files.")
    return sorted(files, key=_natural_order)


def still_pictures(files: Sequence[Path], notify: Notify) -> TimedPictures:
    """Yield the files at the first one's size. An unreadable one is reported and leaves a gap in time."""
    size: Size | None = None
    unreported: list[VisionError] = []
    for position, path in enumerate(files):
        try:
            image = without_alpha(read_image(path))
        except VisionError as error:
            unreported.append(error)
            continue
        _report(unreported, notify)
        size = size or (image.shape[1], image.shape[0])
        if image.shape[1::-1] != size:
            image = cv2.resize(image, size, interpolation=cv2.INTER_AREA)
        yield image, position / STILLS_FPS
    if size is None:
        raise unreported[0]
    _report(unreported, notify)


def _report(errors: list[VisionError], notify: Notify) -> None:
    while errors:
        notify(f"Skipped a frame. {errors.pop(0)}")


def _natural_order(path: Path) -> tuple[list[int | str], str]:
    parts = re.split(r"(\d+)", path.stem.casefold())
    return [int(part) if position % 2 else part for position, part in enumerate(parts)], path.name
