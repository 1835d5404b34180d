"""Checks what Qt needs before it starts, because Qt aborts the whole process when a library is missing."""

import ctypes
import os
import sys

from app.errors import AppError

# Shared libraries that the PyQt6 wheels leave to the system, and the Debian package of each.
_EVERY_PLATFORM = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_WAYLAND = {"libwayland-client.so.0": "libwayland-client0", "libwayland-cursor.so.0": "libwayland-cursor0"}


def _platform() -> str:
    """The platform plug-in that Qt will try first on Linux."""
    asked = os.environ.get("QT_QPA_PLATFORM", "").split(";")[0].split(":")[0]
    return asked or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_qt_libraries() -> list[str]:
    """The Debian packages that Qt needs here and cannot find. The wheels for other systems are complete."""
    if sys.platform != "linux":
        return []
    needed = _EVERY_PLATFORM | {"xcb": _X11, "wayland": _WAYLAND}.get(_platform(), {})
    return [package for library, package in needed.items() if not _loads(library)]


def _x_server_answers() -> bool:
    """The connection stays open: an X server resets when its last client leaves, and would refuse Qt."""
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    if failed:
        xcb.xcb_disconnect(connection)
    return not failed


def check_qt_can_start(without_window: str | None = None) -> None:
    """Raise AppError, with the remedy, where creating a QApplication would abort.

    `without_window` is the option with which the command needs no display, if it has one.
    """
    if missing := missing_qt_libraries():
        raise AppError(f"The window needs system libraries. Run: sudo apt install {' '.join(missing)}")
    if sys.platform == "linux" and _platform() == "xcb" and not _x_server_answers():
        display = os.environ.get("DISPLAY", "")
        remedy = "Start from a desktop" + (f", or give {without_window}." if without_window else ".")
        raise AppError(f"Cannot open the display '{display}'. {remedy}")
