"""Watches for Esc, whichever program has the focus."""

import sys
import threading
from collections.abc import Callable
from typing import Any, Protocol

from app.errors import AppError

_MAC_ESCAPE = 53  # the key's place, which is the same in every layout
_POLL_S = 0.01  # the quickest tap of a key lasts several times this


class KeyWatch(Protocol):
    def stop(self) -> None: ...


class _MacKeyWatch:
    """Asks for the state of the one key.

    pynput's listener reads the keyboard's layout on its own thread, for which macOS kills a program that
    has a window.
    """

    def __init__(self, on_stop_key: Callable[[], None]) -> None:
        import HIServices
        import Quartz

        if not HIServices.AXIsProcessTrusted():
            raise AppError(
                "macOS does not let Encircle move the pointer. Allow it under "
                "System Settings > Privacy & Security > Accessibility, and start it again."
            )
        self._stopped = threading.Event()

        def watch() -> None:
            while not self._stopped.wait(_POLL_S):
                if Quartz.CGEventSourceKeyState(Quartz.kCGEventSourceStateHIDSystemState, _MAC_ESCAPE):
                    on_stop_key()
                    return

        threading.Thread(target=watch, name="stop-key", daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()


def watch_stop_key(keyboard: Any, on_stop_key: Callable[[], None]) -> KeyWatch:
    """Call `on_stop_key` from another thread when Esc is pressed. `keyboard` is pynput's module."""
    if sys.platform == "darwin":
        return _MacKeyWatch(on_stop_key)

    def on_key(key: object) -> None:
        if key == keyboard.Key.esc:
            on_stop_key()

    listener = keyboard.Listener(on_press=on_key)
    listener.start()
    listener.wait()
    return listener
