"""Lets the finger drive the pointer of the whole desktop."""

import atexit
import logging
import threading
import time
from collections.abc import Callable

from app.errors import AppError
from app.pointing.desktop import Desktop
from app.pointing.pointer import PointerState
from vision.frame import Point, Size

ActiveArea = tuple[float, float, float, float]
"""Left, top, width and height, as shares of the picture as it is shown."""
# The hand must stay in view below the fingertip, so the area sits high.
DEFAULT_ACTIVE_AREA: ActiveArea = (0.2, 0.1, 0.6, 0.5)
_SMALLEST_SIDE = 0.05
# With no frame for this long, the camera has frozen, and nothing else would let go of the button.
_STALL_S = 1.0

_log = logging.getLogger(__name__)


def screen_share(xy: Point, frame_size: Size, area: ActiveArea, mirror: bool) -> Point:
    """Where a point of the frame falls on the screen, from 0 to 1. Outside the area it keeps to the edge."""
    x, y = xy[0] / frame_size[0], xy[1] / frame_size[1]
    left, top, width, height = area
    across, down = ((1 - x if mirror else x) - left) / width, (y - top) / height
    return min(max(across, 0.0), 1.0), min(max(down, 0.0), 1.0)


def _check_area(area: ActiveArea) -> None:
    left, top, width, height = area
    for start, side in ((left, width), (top, height)):
        if not (start >= 0 and side >= _SMALLEST_SIDE and start + side <= 1 + 1e-9):
            raise AppError(
                f"The active area {list(area)} is too small or leaves the picture. "
                f"Give left, top, width and height as shares, such as {list(DEFAULT_ACTIVE_AREA)}."
            )


class SystemPointer:
    """Drives the desktop from creation until `close` or the stop key.

    `on_stopped` is called once, from any thread, after the stop key or a failure of the desktop.
    """

    def __init__(
        self,
        active_area: ActiveArea = DEFAULT_ACTIVE_AREA,
        mirror: bool = False,
        on_stopped: Callable[[], None] | None = None,
    ) -> None:
        _check_area(active_area)
        self._area, self._mirror, self._on_stopped = active_area, mirror, on_stopped
        self._lock = threading.RLock()
        self._closed = threading.Event()
        self._down = False
        self._updated_at = time.monotonic()
        with self._lock:  # the stop key may come before the desktop is stored
            self._desktop = Desktop(on_stop_key=self._stop)
        threading.Thread(target=self._release_on_stall, name="system-pointer", daemon=True).start()
        atexit.register(self.close)

    @property
    def active(self) -> bool:
        return not self._closed.is_set()

    def update(self, state: PointerState, frame_size: Size) -> None:
        """Copy one frame's movement and events to the desktop."""
        try:
            with self._lock:
                if self.active:
                    self._apply(state, frame_size)
        except Exception:  # each system's back end raises its own kinds
            _log.exception("The desktop refused the pointer")
            self._stop()

    def close(self) -> None:
        """Release the button and give the pointer back. It is safe to call this again."""
        with self._lock:
            if not self.active:
                return
            self._closed.set()
            atexit.unregister(self.close)
            try:
                self._set_button(False)
                self._desktop.close()
            except Exception:  # the display has gone, and the button with it
                _log.exception("The desktop could not be released")

    def _apply(self, state: PointerState, frame_size: Size) -> None:
        self._updated_at = time.monotonic()
        if state.xy is not None:
            across, down = screen_share(state.xy, frame_size, self._area, self._mirror)
            screen = self._desktop.screen
            self._desktop.move(round(across * (screen.w - 1)), round(down * (screen.h - 1)))
        if "press" in state.events:
            self._set_button(True)
        if not state.pressed:
            self._set_button(False)

    def _set_button(self, down: bool) -> None:
        if down != self._down:
            self._down = down
            self._desktop.set_button(down)

    def _stop(self) -> None:
        with self._lock:
            was_active = self.active
            self.close()
        if was_active and self._on_stopped:
            self._on_stopped()

    def _release_on_stall(self) -> None:
        while not self._closed.wait(_STALL_S / 2):
            with self._lock:
                if self._down and time.monotonic() - self._updated_at > _STALL_S:
                    self.update(PointerState(), (1, 1))
