"""Lists cameras by name, and by the place where each is plugged in."""

import re
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import cv2
from cv2_enumerate_cameras import enumerate_cameras

# OpenCV's headless wheel for Windows has no Media Foundation; other builds may have no DirectShow.
_BACKENDS = {"win32": (cv2.CAP_DSHOW, cv2.CAP_MSMF), "darwin": (cv2.CAP_AVFOUNDATION,)}
# Stages of an image processor, on a Raspberry Pi and some laptops. They need libcamera to give pictures.
_PROCESSOR_STAGE = re.compile(r"bcm2835-isp|unicam|rp1-cfe|pispbe|rkisp|ipu3-|Intel IPU\d")
_LINKS_BY_PORT = Path("/dev/v4l/by-path")


@dataclass(frozen=True)
class Camera:
    """A device that captures pictures. Twins are named "Name" and "Name #2", in the order of their paths."""

    index: int
    name: str
    model: str = field(default="", compare=False)
    """The name that twins share."""
    path: str = field(default="", compare=False)
    """It stays the same while the camera is in the same socket, as its number need not."""
    has_twin: bool = field(default=False, compare=False)

    @property
    def spec(self) -> str:
        """What to save in order to open this camera another day."""
        return self.path if self.has_twin and self.path else self.name


def camera_backend() -> int:
    """Numbers mean different cameras in different back ends, so this one both lists and opens."""
    wanted = _BACKENDS.get(sys.platform, (cv2.CAP_V4L2,))
    return next(filter(cv2.videoio_registry.hasBackend, wanted), wanted[0])


def _lasting_paths() -> dict[str, str]:
    """On Linux, the link that names each video node by its port."""
    return {str(link.resolve()): str(link) for link in sorted(_LINKS_BY_PORT.glob("*"), reverse=True)}


def video_devices() -> list[Camera]:
    """All that the system says can capture, in order of number. Metadata nodes are left out."""
    lasting = _lasting_paths()
    found = sorted(
        (
            lasting.get(path := each.path or "", path),
            each.index,
            str(each.name or f"Camera {each.index}").strip(),
        )
        for each in enumerate_cameras(camera_backend())
    )
    in_all, so_far = Counter(model for *_, model in found), Counter[str]()
    cameras = []
    for path, index, model in found:
        so_far[model] += 1
        name = model if so_far[model] == 1 else f"{model} #{so_far[model]}"
        cameras.append(Camera(index, name, model, path, in_all[model] > 1))
    return sorted(cameras, key=lambda camera: camera.index)


def list_cameras() -> list[Camera]:
    """The cameras present now, in order of number."""
    return [device for device in video_devices() if not _PROCESSOR_STAGE.match(device.model)]


def no_camera_advice() -> str:
    """What to do when `list_cameras` gives none."""
    if video_devices():
        return "Plug in a USB camera, or stream a ribbon camera through rpicam-vid: see docs/sources.md."
    return "Plug one in; `encircle demo` works without it."


def find_camera(wanted: str) -> Camera | None:
    """Find a camera by number, by path, by name, or by a part of its name in any case."""
    devices = video_devices()
    if wanted.isdecimal():
        return next((device for device in devices if device.index == int(wanted)), None)
    exact = [device for device in devices if wanted in (device.name, device.path)]
    partial = [device for device in devices if wanted.casefold() in device.name.casefold()]
    partial.sort(key=lambda device: bool(_PROCESSOR_STAGE.match(device.model)))
    return next(iter(exact + partial), None)
