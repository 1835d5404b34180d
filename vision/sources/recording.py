"""Writes frames to a video file that can be played back as a source."""

from pathlib import Path
from typing import Self

import cv2

from vision.errors import VisionError
from vision.frame import Image, Size
from vision.sources.backend import openable_name, prepare_backends

# The codecs that every build of OpenCV can write.
_CODECS = {".mp4": "mp4v", ".mov": "mp4v", ".mkv": "mp4v", ".avi": "MJPG"}
_MAX_FILLED_S = 2.0  # a longer gap, as when the camera is unplugged, is left out


class Recorder:
    """A video file at a steady rate and at its first picture's size."""

    def __init__(self, path: Path, fps: float) -> None:
        self.path = path
        self._fps = round(min(max(fps, 1.0), 240.0), 2)  # MPEG-4 refuses a finer time base
        self._writer: cv2.VideoWriter | None = None
        self._size: Size = (0, 0)
        self._count = 0
        self._origin_s: float | None = None
        self._last: Image | None = None
        if path.suffix.lower() not in _CODECS:
            raise VisionError(f"Cannot record to {path}. End its name with one of {', '.join(_CODECS)}.")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError:
            raise self._failure() from None

    def write(self, image: Image, t: float | None = None) -> None:
        """Add a picture. Given its time, pictures are repeated or dropped to keep the true pace."""
        writer = self._writer or self._open(image)
        behind = 0 if t is None else self._frames_behind(t)
        if behind < 0:
            return
        fitted = self._fitted(image)
        for picture in [fitted if self._last is None else self._last] * behind + [fitted]:
            writer.write(picture)
            self._count += 1
        self._last = fitted

    def close(self) -> None:
        """Finish the file. Raises VisionError if it cannot be read back, as after a full disk."""
        writer, self._writer = self._writer, None
        if writer is None:
            return
        writer.release()
        with openable_name(self.path) as name:
            written = cv2.VideoCapture(name, cv2.CAP_FFMPEG)
        whole = written.isOpened() and written.get(cv2.CAP_PROP_FRAME_COUNT) >= self._count - 1
        written.release()
        if not whole:
            raise self._failure()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _open(self, image: Image) -> cv2.VideoWriter:
        prepare_backends()
        height, width = image.shape[:2]
        self._size = (width + width % 2, height + height % 2)  # the codecs need even sides
        codec = cv2.VideoWriter.fourcc(*_CODECS[self.path.suffix.lower()])
        with openable_name(self.path) as name:
            writer = cv2.VideoWriter(name, cv2.CAP_FFMPEG, codec, self._fps, self._size)
        if not writer.isOpened():
            raise self._failure()
        self._writer = writer
        return writer

    def _frames_behind(self, t: float) -> int:
        due_s = self._count / self._fps
        if self._origin_s is None or abs(t - self._origin_s - due_s) > _MAX_FILLED_S:
            self._origin_s = t - due_s
        # Truncation allows a frame of jitter either way, so a steady camera loses nothing.
        return int((t - self._origin_s - due_s) * self._fps * 1.001)

    def _fitted(self, image: Image) -> Image:
        spare_x, spare_y = self._size[0] - image.shape[1], self._size[1] - image.shape[0]
        if (spare_x, spare_y) == (0, 0):
            return image
        if {spare_x, spare_y} <= {0, 1}:
            return cv2.copyMakeBorder(image, 0, spare_y, 0, spare_x, cv2.BORDER_REPLICATE)
        return cv2.resize(image, self._size, interpolation=cv2.INTER_AREA)

    def _failure(self) -> VisionError:
        return VisionError(f"Cannot write {self.path}. Free some space, or check the folder's permissions.")
