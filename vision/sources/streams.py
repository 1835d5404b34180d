"""Connects to network streams, and keeps their passwords out of sight."""

import re

import cv2

from vision.errors import VisionError
from vision.sources.backend import prepare_backends

_SCHEMES = ("rtsp", "rtsps", "rtmp", "rtmps", "http", "https", "rtp", "srt", "tcp", "udp")
_OPEN_TIMEOUT_MS = 8000  # FFmpeg listens for some seconds to learn a stream's format
_READ_TIMEOUT_MS = 4000


def is_address(spec: str) -> bool:
    """True of anything shaped like `scheme://...`."""
    return re.match(r"[A-Za-z][A-Za-z0-9+.-]+://", spec) is not None


def public_name(address: str) -> str:
    """Scheme, host and port alone: cameras take passwords and keys in the path and the query too."""
    scheme, _, rest = address.partition("://")
    # An unescaped password may hold any character, so the host is what follows the last "@".
    before, _, after = rest.rpartition("@")
    if "=" in before and re.search(r"[/?]", before):  # that "@" may as well lie in a query's secret
        return f"{scheme}://..."
    return f"{scheme}://{re.split(r'[/?#;&]', after)[0]}"


class StreamFeed:
    """A stream address."""

    noisy = False  # an encoder repeats a still scene exactly

    def __init__(self, address: str) -> None:
        self.name = public_name(address)
        scheme, _, rest = address.partition("://")
        if scheme.lower() not in _SCHEMES:
            raise VisionError(f"Cannot open {scheme}:// addresses. Use one of {', '.join(_SCHEMES)}.")
        self._address = f"{scheme.lower()}://{rest}".encode(errors="replace").decode()

    def connect(self) -> cv2.VideoCapture:
        prepare_backends()
        settings = {
            cv2.CAP_PROP_OPEN_TIMEOUT_MSEC: _OPEN_TIMEOUT_MS,
            cv2.CAP_PROP_READ_TIMEOUT_MSEC: _READ_TIMEOUT_MS,
            cv2.CAP_PROP_N_THREADS: 1,  # each further decoding thread holds back one frame
        }
        capture = cv2.VideoCapture(
            self._address, cv2.CAP_FFMPEG, [n for pair in settings.items() for n in pair]
        )
        if not capture.isOpened():
            if self._address.startswith("srt:"):  # tried all the same, for OpenCV built on another FFmpeg
                raise VisionError(
                    f"Cannot open {self.name}: OpenCV's wheels are built without SRT. "
                    "Send the stream by RTSP, TCP or UDP."
                )
            raise VisionError(f"No video comes from {self.name}. Check the address, password and network.")
        return capture
