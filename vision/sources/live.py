"""Reads a camera or a stream on its own thread, keeps the newest frame, and reconnects."""

import logging
import math
import threading
import time
from typing import Protocol

import cv2

from vision.errors import VisionError
from vision.frame import Frame, Image
from vision.sources.jpeg import Decoder
from vision.sources.picture_faults import PictureHealth
from vision.sources.source import Notify, Source, turner

RETRY_S = 0.5
STALL_S = 2.0  # longer than the slowest exposure, or a hiccup of Wi-Fi
_MAX_BAD_READS = 5  # one corrupt JPEG is no reason to reopen a camera
_CLOSE_WAIT_S = 0.5  # a read that hangs is left to its thread, so that quitting stays quick
_SHORTEST_FRAME_S = 1 / 120
_NEXT_FRAME_S = 0.05  # a frame and a half, at the usual rate
_log = logging.getLogger(__name__)


class Capture(Protocol):
    """The part of `cv2.VideoCapture` that is needed once it is open."""

    def read(self) -> tuple[bool, Image]: ...

    def grab(self) -> bool: ...

    def release(self) -> None: ...


class Feed(Protocol):
    """Something that can be connected to again and again."""

    name: str
    noisy: bool
    """True if two frames are never alike, so that a repeated one shows a fault."""

    def connect(self) -> Capture:
        """Open it, or raise VisionError."""


class LiveSource(Source):
    """A source that outlives its device's faults. Each fault, and each recovery, is announced once."""

    live = True
    started_at: float

    def __init__(self, feed: Feed, capture: Capture | None, notify: Notify, turn_degrees: int = 0) -> None:
        """`capture` is the feed's first connection, or None if that failed and the user was told."""
        self.name = feed.name
        self._feed = feed
        self._notify = notify
        self._turn = turner(turn_degrees)
        self._decoder = Decoder()
        self._health = PictureHealth(feed.name, feed.noisy, notify)
        self._arrival = threading.Condition()
        self._newest: Frame | None = None
        self._count, self._t = 0, 0.0
        self._lost = capture is None
        self.started_at = self._arrived_at = time.monotonic()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(capture,), name="capture", daemon=True)
        self._thread.start()

    def read(self, timeout_s: float = 0.2) -> Frame | None:
        with self._arrival:
            self._arrival.wait_for(lambda: self._newest or self.ended, timeout_s)
            frame, self._newest = self._newest, None
        # The capture thread cannot report a read that it is stuck in.
        if frame is None and time.monotonic() - self._arrived_at > STALL_S:
            self._announce_loss()
        return frame

    def close(self) -> None:
        self._closing.set()
        with self._arrival:
            self.ended, self._newest = True, None
            self._arrival.notify_all()
        self._thread.join(_CLOSE_WAIT_S)

    def _run(self, capture: Capture | None) -> None:
        while True:
            try:
                capture = capture or self._feed.connect()
                self.name = self._health.name = self._feed.name  # "any camera" is named once one answers
                self._deliver(capture)
            except VisionError:
                self._announce_loss()
            except Exception:  # drivers fail in many ways, and none may end the thread
                if not self._lost:
                    _log.exception("Capture from %s failed", self.name)
                self._announce_loss()
            finally:
                if capture is not None:
                    capture.release()
            capture = None
            if self._closing.wait(RETRY_S):
                return

    def _deliver(self, capture: Capture) -> None:
        """Pass frames on until the connection needs renewing or the source is closed."""
        bad_reads, good_at = 0, time.monotonic()
        while not self._closing.is_set():
            self._pass_over_frames(capture)
            picture, now = read_picture(capture), time.monotonic()
            t = max(now - self.started_at, self._t + 1e-4)  # Windows' clock ticks only every 16 ms
            frame = None if picture is None else self._decoder.frame(picture, t, self._count, self.half_size)
            if frame is None:
                bad_reads += 1
                if bad_reads >= _MAX_BAD_READS or now - good_at > STALL_S:
                    self._announce_loss()
                    return
                continue
            bad_reads, good_at = 0, now
            self._publish(frame.turned(self._turn), now)
            if self._health.needs_reopening(frame, now):
                return

    def _pass_over_frames(self, capture: Capture) -> None:
        """Take frames without decoding them, until the next is one that a resting reader wants."""
        for _ in range(math.ceil(self.min_step_s / _SHORTEST_FRAME_S)):  # a grab need not wait, or succeed
            due_s = self._arrived_at + self.min_step_s - time.monotonic()
            if due_s < _NEXT_FRAME_S or self._closing.is_set() or not capture.grab():
                return
        if self.min_step_s:  # DirectShow's grabs never wait for a frame
            self._closing.wait(self._arrived_at + self.min_step_s - time.monotonic())

    def _publish(self, frame: Frame, now: float) -> None:
        self._count, self._t = self._count + 1, frame.t
        with self._arrival:
            was_lost, self._lost = self._lost, False
            self._newest, self._arrived_at = None if self.ended else frame, now
            self._arrival.notify_all()
        if was_lost:
            self._notify(f"{self.name} is back.")

    def _announce_loss(self) -> None:
        with self._arrival:
            known, self._lost = self._lost, True
        if not known and not self._closing.is_set():
            self._notify(f"{self.name} is sending no pictures. Check its connection; I will keep trying.")


def read_picture(capture: Capture) -> Image | None:
    """The next picture, which may be undecoded, or None if the read failed."""
    try:
        received, image = capture.read()
    except cv2.error:  # an empty MJPG buffer raises, where other failures return False
        return None
    return image if received and image is not None and image.size else None
