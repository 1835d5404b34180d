"""Sets up OpenCV's video back ends, and gives them paths that they can take."""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import cv2

_DEFAULTS = {
    # FFmpeg's own messages would add lines to ours, and they quote stream addresses with their passwords.
    "OPENCV_FFMPEG_LOGLEVEL": "-8",
    # Otherwise a hung camera holds a read for ten seconds on Linux.
    "OPENCV_VIDEOIO_V4L_SELECT_TIMEOUT": "3",
    # Otherwise some cameras take many seconds to open on Windows.
    "OPENCV_VIDEOIO_MSMF_ENABLE_HW_TRANSFORMS": "0",
}


def prepare_backends() -> None:
    """Call before opening any video. Variables that the user has set are respected."""
    for name, value in _DEFAULTS.items():
        os.environ.setdefault(name, value)
    if "OPENCV_LOG_LEVEL" not in os.environ:
        cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)


@contextlib.contextmanager
def openable_name(path: Path) -> Iterator[str]:
    """Yield a name by which FFmpeg opens `path`.

    It is absolute, so that a colon in it is not taken for a protocol. OpenCV takes only UTF-8,
    so a name in another encoding is reached through a temporary link.
    """
    name = str(path.absolute())
    if name.encode(errors="replace").decode() == name:
        yield name
        return
    with tempfile.TemporaryDirectory() as folder:
        link = Path(folder, "video" + (path.suffix if path.suffix.isascii() else ""))
        link.symlink_to(name)
        yield str(link)
