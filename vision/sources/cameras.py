"""Lists cameras by name, and connects to one wherever it is plugged in."""

import logging
import sys
from collections import Counter
from dataclasses import dataclass

import cv2
from cv2_enumerate_cameras import enumerate_cameras

from vision.errors import VisionError
from vision.frame import Size
from vision.sources.backend import prepare_backends

# Numbers mean different cameras in different back ends, so one back end both lists and opens.
_BACKEND = {"win32": cv2.CAP_MSMF, "darwin": cv2.CAP_AVFOUNDATION}.get(sys.platform, cv2.CAP_V4L2)
_FPS = 30
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Camera:
    """A device that captures pictures. Twins are told apart as "Name" and "Name #2"."""

    index: int
    name: str


def list_cameras() -> list[Camera]:
    """The cameras present now, in order of number. Metadata nodes are left out."""
    seen: Counter[str] = Counter()
    cameras = []
    for device in sorted(enumerate_cameras(_BACKEND), key=lambda device: device.index):
        name = str(device.name or f"Camera {device.index}").strip()
        seen[name] += 1
        cameras.append(Camera(device.index, name if seen[name] == 1 else f"{name} #{seen[name]}"))
    return cameras


def find_camera(wanted: str) -> Camera | None:
    """Find a camera by number, by name, or by a part of its name in any case."""
    cameras = list_cameras()
    if wanted.isdecimal():
        return next((camera for camera in cameras if camera.index == int(wanted)), None)
    exact = [camera for camera in cameras if camera.name == wanted]
    partial = [camera for camera in cameras if wanted.casefold() in camera.name.casefold()]
    return next(iter(exact + partial), None)


class CameraFeed:
    """One camera, known by its name, since its number can change when it is plugged in again."""

    noisy = True

    def __init__(self, camera: Camera, size: Size) -> None:
        self.name = camera.name
        self._size = size

    def connect(self) -> cv2.VideoCapture:
        index = next((camera.index for camera in list_cameras() if camera.name == self.name), None)
        if index is None:
            raise VisionError(f"{self.name} is not connected. Plug it in.")
        prepare_backends()
        # Uncompressed, most USB cameras manage only a few large frames a second. Some refuse MJPG, though.
        for compressed in (True, False):
            capture = cv2.VideoCapture(index, _BACKEND)
            if capture.isOpened() and self._start(capture, compressed):
                return capture
            capture.release()
        raise VisionError(
            f"{self.name} is busy or not allowed. Close other programs that use it, "
            "and check that you may use the camera."
        )

    def _start(self, capture: cv2.VideoCapture, compressed: bool) -> bool:
        """Ask for a format, and say whether a frame came: a busy camera opens, but sends nothing."""
        if compressed:
            capture.set(cv2.CAP_PROP_FOURCC, cv2.VideoWriter.fourcc(*"MJPG"))
            capture.set(cv2.CAP_PROP_FRAME_WIDTH, self._size[0])
            capture.set(cv2.CAP_PROP_FRAME_HEIGHT, self._size[1])
            capture.set(cv2.CAP_PROP_FPS, _FPS)
        if not capture.grab():
            return False
        # A camera may ignore any request, so sizes and times are taken from its frames. This is for the log.
        code, width, height, fps = map(
            capture.get,
            (cv2.CAP_PROP_FOURCC, cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT, cv2.CAP_PROP_FPS),
        )
        codec = (int(code) % 2**32).to_bytes(4, "little").decode("ascii", "replace")
        _log.info("%s gives %r at %.0fx%.0f, %.0f frames a second", self.name, codec, width, height, fps)
        return True
