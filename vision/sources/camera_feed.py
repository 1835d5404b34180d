"""Connects to a camera wherever it is plugged in, in a format that it can keep up with."""

import logging
import time

import cv2

from vision.errors import VisionError
from vision.frame import Size
from vision.sources.backend import prepare_backends
from vision.sources.cameras import Camera, camera_backend, list_cameras, no_camera_advice, video_devices
from vision.sources.jpeg import MJPG, as_bgr
from vision.sources.live import read_picture

_FPS = 30
# DirectShow waits a second for a frame, and a camera's first may be late or corrupt.
_FIRST_FRAME_TRIES, _FIRST_FRAME_S = 4, 2.5
_log = logging.getLogger(__name__)


class CameraFeed:
    """One camera. Given none, it tries each in turn, and keeps to the first that sends a picture."""

    noisy = True

    def __init__(self, camera: Camera | None, size: Size) -> None:
        self.name = camera.name if camera else "The camera"
        self._camera, self._size = camera, size
        self._other_paths = _paths_beside(camera) if camera else set()

    def connect(self) -> cv2.VideoCapture:
        candidates = self._candidates()
        for camera in candidates:
            if capture := self._open(camera):
                if not self._camera:
                    self.name = camera.name
                self._camera, self._other_paths = camera, self._other_paths | _paths_beside(camera)
                return capture
        names = " and ".join(camera.name for camera in candidates)
        verb, pronoun = ("is", "it") if len(candidates) == 1 else ("are", "them")
        raise VisionError(
            f"{names} {verb} busy or not allowed. Close other programs that use {pronoun}, "
            "and check that you may use the camera."
        )

    def _candidates(self) -> list[Camera]:
        if not (own := self._camera):
            if cameras := list_cameras():
                return cameras
            raise VisionError(f"No camera was found. {no_camera_advice()}")
        alike = [device for device in video_devices() if device.model == own.model]
        in_place = [device for device in alike if device.path == own.path]
        moved = [device for device in alike if device.path not in self._other_paths]
        if found := in_place or moved:
            return [min(found, key=lambda device: device.name != own.name)]
        raise VisionError(f"{self.name} is not connected. Plug it in.")

    def _open(self, camera: Camera) -> cv2.VideoCapture | None:
        prepare_backends()
        backend = camera_backend()
        # Uncompressed, most USB cameras manage only a few large frames a second. Some refuse MJPG, though.
        for requests in (_format_requests(backend, self._size), []):
            capture = cv2.VideoCapture(camera.index, backend)
            if capture.isOpened():
                for request in requests:
                    capture.set(*request)
                if requests and backend == cv2.CAP_V4L2 and capture.get(cv2.CAP_PROP_FOURCC) == MJPG:
                    capture.set(cv2.CAP_PROP_CONVERT_RGB, 0)  # it then hands over each JPEG undecoded
                if _sends_pictures(capture):
                    _log_format(camera.name, capture)
                    return capture
            capture.release()
        return None


def _paths_beside(camera: Camera) -> set[str]:
    """Where its twins are, so that none of them is taken for it once it is unplugged."""
    twins = (device for device in video_devices() if device.model == camera.model)
    return {twin.path for twin in twins} - {camera.path}


def _format_requests(backend: int, size: Size) -> list[tuple[int, float]]:
    codec = cv2.CAP_PROP_FOURCC, MJPG
    sides = (cv2.CAP_PROP_FRAME_WIDTH, size[0]), (cv2.CAP_PROP_FRAME_HEIGHT, size[1])
    rate = cv2.CAP_PROP_FPS, _FPS
    # DirectShow forgets the codec at each change of rate or size. V4L2 fits the size to the codec in use.
    return [rate, *sides, codec] if backend == cv2.CAP_DSHOW else [codec, *sides, rate]


def _sends_pictures(capture: cv2.VideoCapture) -> bool:
    """A busy camera opens but sends nothing, and DirectShow's `grab` succeeds for any that is plugged in."""
    deadline = time.monotonic() + _FIRST_FRAME_S
    for _ in range(_FIRST_FRAME_TRIES):
        if (picture := read_picture(capture)) is not None and as_bgr(picture) is not None:
            return True
        if time.monotonic() > deadline:
            break
    return False


def _log_format(name: str, capture: cv2.VideoCapture) -> None:
    """A camera may ignore any request, so sizes and times are taken from its frames, and not from this."""
    code, width, height, fps = map(
        capture.get,
        (cv2.CAP_PROP_FOURCC, cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT, cv2.CAP_PROP_FPS),
    )
    codec = (int(code) % 2**32).to_bytes(4, "little").decode("ascii", "replace")
    _log.info("%s gives %r at %.0fx%.0f, %.0f frames a second", name, codec, width, height, fps)
