"""The desktop's pointer and keyboard, through pynput."""

import contextlib
import os
import sys
from collections.abc import Callable
from typing import Any

from app.errors import AppError
from app.pointing.stop_key import watch_stop_key
from vision.frame import Box


def _import_pynput() -> Any:
    if sys.platform.startswith("linux"):
        # XWayland accepts the events, and delivers them to X11 programs only.
        if os.environ.get("XDG_SESSION_TYPE") == "wayland" or os.environ.get("WAYLAND_DISPLAY"):
            raise AppError("Wayland does not let programs move the pointer. Log in to an X11 session.")
        if not os.environ.get("DISPLAY"):
            raise AppError("There is no display whose pointer could be moved. Run Encircle on a desktop.")
    try:
        import pynput
    except ImportError as error:
        if error.name == "pynput":
            raise AppError(
                f"The system pointer needs pynput. Run: {sys.executable} -m pip install --no-deps pynput"
            ) from None
        raise AppError("The desktop's pointer cannot be reached. Check that DISPLAY is right.") from None
    return pynput


def _main_screen() -> Box:
    """The screen in pynput's own coordinates, which differ from Qt's on scaled displays."""
    if sys.platform == "win32":
        import ctypes

        return Box(0, 0, ctypes.windll.user32.GetSystemMetrics(0), ctypes.windll.user32.GetSystemMetrics(1))
    if sys.platform == "darwin":
        import Quartz

        size = Quartz.CGDisplayBounds(Quartz.CGMainDisplayID()).size
        return Box(0, 0, int(size.width), int(size.height))
    from Xlib.display import Display

    with contextlib.closing(Display()) as display:
        return Box(0, 0, display.screen().width_in_pixels, display.screen().height_in_pixels)


class Desktop:
    """Moves the pointer, works its left button, and watches for the stop key in every program."""

    def __init__(self, on_stop_key: Callable[[], None]) -> None:
        pynput = _import_pynput()
        self._button = pynput.mouse.Button.left
        try:
            self._mouse = pynput.mouse.Controller()
            self.screen = _main_screen()
        except Exception as error:  # each system's back end raises its own kinds
            raise AppError(f"The desktop's pointer cannot be reached ({error}). Check the display.") from None
        self._keys = watch_stop_key(pynput.keyboard, on_stop_key)

    def move(self, x: int, y: int) -> None:
        self._mouse.position = (x, y)

    def set_button(self, down: bool) -> None:
        (self._mouse.press if down else self._mouse.release)(self._button)

    def close(self) -> None:
        self._keys.stop()
