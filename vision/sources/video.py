"""Decodes video files, upright and with each frame's own time."""

from pathlib import Path

import cv2

from vision.errors import VisionError
from vision.sources.backend import openable_name, prepare_backends
from vision.sources.jpeg import MJPG, decode_jpeg
from vision.sources.playback import TimedPictures
from vision.sources.source import Notify

MAX_VIDEO_PIXELS = 8192 * 4320
_USUAL_FPS = 30.0  # for files that state no believable rate
_MAX_BAD_FRAMES = 30  # a damaged stretch this long is skipped; a longer one is the end
_MISSING_SHARE = 0.05  # containers only estimate their length, so a smaller shortfall is no sign of damage
_TEXT_CODEC = cv2.VideoWriter.fourcc(*"ansi")  # FFmpeg plays a text file as a film of a terminal
_UNDECODED = (cv2.CAP_PROP_FORMAT, -1)


def video_pictures(path: Path, notify: Notify, lazily: bool = False) -> TimedPictures:
    """Yield the frames of a video file. With `lazily`, those of plain MJPG are left undecoded."""
    prepare_backends()
    with openable_name(path) as name:
        capture = cv2.VideoCapture(name, cv2.CAP_FFMPEG)
        packets = _jpeg_packets(name, capture) if lazily else None
    if packets is not None:
        capture.release()
    yield from decoded_pictures(packets or capture, str(path), notify)


def _jpeg_packets(name: str, capture: cv2.VideoCapture) -> cv2.VideoCapture | None:
    """The same file, opened to give undecoded frames, if each is an upright JPEG of the whole picture."""
    size = capture.get(cv2.CAP_PROP_FRAME_HEIGHT), capture.get(cv2.CAP_PROP_FRAME_WIDTH)
    plain = capture.get(cv2.CAP_PROP_FOURCC) == MJPG and not capture.get(cv2.CAP_PROP_ORIENTATION_META)
    if not (plain and size[0] * size[1] <= MAX_VIDEO_PIXELS and Path(name).is_file()):  # a pipe opens once
        return None
    trial = cv2.VideoCapture(name, cv2.CAP_FFMPEG, _UNDECODED)
    received, packet = trial.read()
    trial.release()
    first = decode_jpeg(packet) if received else None
    whole = first is not None and first.shape[:2] == size  # and not one field of an interlaced picture
    return cv2.VideoCapture(name, cv2.CAP_FFMPEG, _UNDECODED) if whole else None


def decoded_pictures(capture: cv2.VideoCapture, name: str, notify: Notify) -> TimedPictures:
    """Yield what an opened recording holds, warn if that is less than it promised, and release it."""
    unreadable = VisionError(
        f"{name} holds no video that can be read. Check that it plays, or convert it to MP4."
    )
    try:
        if not capture.isOpened() or capture.get(cv2.CAP_PROP_FOURCC) == _TEXT_CODEC:
            raise unreadable
        if capture.get(cv2.CAP_PROP_FRAME_WIDTH) * capture.get(cv2.CAP_PROP_FRAME_HEIGHT) > MAX_VIDEO_PIXELS:
            raise VisionError(f"{name} is over the limit of 8192x4320 pixels a frame. Use a smaller copy.")
        capture.set(cv2.CAP_PROP_ORIENTATION_AUTO, 1)  # the default has changed between releases
        fps, promised = capture.get(cv2.CAP_PROP_FPS), capture.get(cv2.CAP_PROP_FRAME_COUNT)
        step_s = 1 / (fps if 0 < fps <= 1000 else _USUAL_FPS)
        count, failures, t, origin_s = 0, 0, 0.0, 0.0
        while failures <= _MAX_BAD_FRAMES:
            decoded, image = capture.read()
            failures = 0 if decoded else failures + 1
            if not decoded:
                continue
            stamp_s = capture.get(cv2.CAP_PROP_POS_MSEC) / 1000
            if count == 0:
                origin_s = stamp_s
            else:  # stamps can be absent, or start again where two recordings were joined
                t = stamp_s - origin_s if stamp_s - origin_s > t else t + step_s
            count += 1
            yield image, t
        if count == 0:
            raise unreadable
        if promised - max(count, t / step_s + 1) > max(2, _MISSING_SHARE * promised):
            notify(f"{name} seems cut short or damaged: only {count} of {promised:.0f} frames could be read.")
    finally:
        capture.release()
