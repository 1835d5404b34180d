"""Loads the pictures that a hand is traced from."""

from pathlib import Path

from app.errors import AppError
from vision.frame import Image
from vision.images import IMAGE_SUFFIXES, read_image, without_alpha
from vision.sources.opening import open_source
from vision.sources.source import frames


def is_video(path: Path) -> bool:
    return path.suffix.lower() not in IMAGE_SUFFIXES


def load_picture(path: Path, frame_index: int = 0) -> Image:
    """A still, or one frame of a video."""
    if not is_video(path):
        return without_alpha(read_image(path))
    count = 0
    with open_source(str(path.absolute())) as source:
        for count, frame in enumerate(frames(source), 1):
            if count > frame_index:
                return frame.image
    raise AppError(f"{path.name} has only {count} frames, counted from 0. Choose an earlier one.")
