"""Turns what a user typed into a source."""

import logging
import re
from pathlib import Path

import cv2

from vision.errors import VisionError
from vision.frame import Size
from vision.images import IMAGE_SUFFIXES
from vision.sources.camera_feed import CameraFeed
from vision.sources.cameras import Camera, find_camera, list_cameras
from vision.sources.demo import DEMO_ZOOMS, demo_pictures
from vision.sources.live import LiveSource
from vision.sources.playback import Playback, TimedPictures
from vision.sources.source import Notify, Source
from vision.sources.stills import picture_files, still_pictures
from vision.sources.streams import StreamFeed, is_address
from vision.sources.video import decoded_pictures, video_pictures

CAMERA_SIZE = (1280, 720)  # enough to read print in a snap; nearly every webcam gives it at full rate
_WINDOWS_DEVICE = "\\\\?\\"  # how a camera's path begins there; a long file name may too
_log = logging.getLogger(__name__)


def open_source(
    spec: str,
    *,
    real_time: bool = False,
    turn_degrees: int = 0,
    on_notice: Notify | None = None,
    camera_size: Size = CAMERA_SIZE,
    wait_if_busy: bool = False,
) -> Source:
    """Open a camera (number or name), a video file, a picture or a folder of them, a stream, or `demo`.

    `real_time` plays recordings by the clock, and `turn_degrees` turns every frame clockwise.
    `on_notice` hears of faults and recoveries; without it they are logged.
    A source that is missing or unreadable raises VisionError. So does a busy camera, unless
    `wait_if_busy` is set: then it is announced and tried until it is free.
    """
    notify = on_notice or _log.warning
    if spec in DEMO_ZOOMS:
        return Playback("demo", demo_pictures(DEMO_ZOOMS[spec]), real_time, turn_degrees)
    if is_address(spec):
        stream = StreamFeed(spec)
        capture = stream.connect()
        if capture.get(cv2.CAP_PROP_FRAME_COUNT) > 1:  # a file on a web server: it has an end
            pictures = decoded_pictures(capture, stream.name, notify)
            return Playback(stream.name, pictures, real_time, turn_degrees)
        return LiveSource(stream, capture, notify, turn_degrees)
    found = _locate(spec)
    if isinstance(found, Path):
        return Playback(spec, _recorded_pictures(found, notify, real_time), real_time, turn_degrees)
    return _live_camera(CameraFeed(found, camera_size), notify, turn_degrees, wait_if_busy)


def open_first_camera(
    *, on_notice: Notify | None = None, camera_size: Size = CAMERA_SIZE, wait_if_busy: bool = False
) -> Source:
    """Open the first camera that sends a picture, as `open_source` would. With none present, it raises."""
    wait = wait_if_busy and bool(list_cameras())
    return _live_camera(CameraFeed(None, camera_size), on_notice or _log.warning, 0, wait)


def _live_camera(feed: CameraFeed, notify: Notify, turn_degrees: int, wait_if_busy: bool) -> Source:
    try:
        return LiveSource(feed, feed.connect(), notify, turn_degrees)
    except VisionError as error:
        if not wait_if_busy:
            raise
        notify(str(error))
        return LiveSource(feed, None, notify, turn_degrees)


def _locate(spec: str) -> Camera | Path:
    """A number is a camera before it is a path; anything else is a path before it is a camera."""
    if not spec.strip():
        raise VisionError("The source is empty. Give a camera, a video, a folder, an address or 'demo'.")
    if (spec.isdecimal() or spec.startswith(_WINDOWS_DEVICE)) and (camera := find_camera(spec)):
        return camera
    path, wanted = Path(spec), spec
    try:
        path = path.expanduser()
        if node := re.fullmatch(r"/dev/video(\d+)", str(path.resolve())):
            wanted = node[1]
        elif path.exists():
            return path
    except (OSError, ValueError, RuntimeError):
        raise VisionError(f"Cannot read {spec}. Check the path and its permissions.") from None
    if camera := find_camera(wanted):
        return camera
    if wanted.isdecimal():
        raise VisionError(f"There is no camera {wanted}. Plug one in; `encircle devices` lists them.")
    raise VisionError(
        f"There is no file, folder or camera named {spec}. Check the name; `encircle devices` lists cameras."
    )


def _recorded_pictures(path: Path, notify: Notify, real_time: bool) -> TimedPictures:
    try:
        if path.is_dir():
            return still_pictures(picture_files(path), notify)
        if path.is_file():  # looking into a pipe would eat its first bytes
            with path.open("rb") as file:
                if not file.read(1):
                    raise VisionError(f"{path} is empty. Record or copy it again.")
    except OSError as error:
        raise VisionError(f"Cannot read {path}: {error.strerror}. Check its permissions.") from None
    if path.suffix.lower() in IMAGE_SUFFIXES - {".gif"}:
        return still_pictures([path], notify)
    return video_pictures(path, notify, lazily=real_time)
