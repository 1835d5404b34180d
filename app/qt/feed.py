"""Carries news from the session's threads, and from slow jobs, to the GUI thread."""

import logging
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import fields
from operator import attrgetter
from typing import Any

from PyQt6.QtCore import QObject, Qt

from app.errors import USER_ERRORS
from app.pointing.pointer import PointerState
from app.qt.guidance import guidance
from app.qt.signals import Signal
from app.session.core.context import Subscriber
from app.session.core.view_state import ViewState
from app.session.session import Session
from app.settings.tables import Settings

_log = logging.getLogger(__name__)
_OF_EACH_FRAME = ("frame", "arrived_at", "observation", "pointer", "path", "loop", "guide")
_lasting_parts = attrgetter(*(each.name for each in fields(ViewState) if each.name not in _OF_EACH_FRAME))


def _status_of(view: ViewState) -> object:
    return _lasting_parts(view), guidance(view), view.guide is None, view.frame and view.frame.size


class Feed(QObject):
    """Signals the newest ViewState, and skips those that the GUI thread was too busy for."""

    moved = Signal(object)
    """For the live picture: every view."""
    changed = Signal(object)
    """The same, but not for a view that differs only in its frame and the marks on it."""
    settings_changed = Signal(object)
    """The same, but only when the settings or the camera are others than before."""
    pointed = Signal(object)
    """Every PointerState, so that no press is skipped."""
    _woken = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._pending = False
        self._pointers: deque[PointerState] = deque()
        self._status: object = None
        self._configured: tuple[Settings, str] | None = None
        self._woken.connect(self.deliver, Qt.ConnectionType.QueuedConnection)  # type: ignore[call-arg]
        session.subscribe(Subscriber(changed=self._wake, pointer=self._keep_pointer))

    def change(self, key: str, value: object) -> None:
        """Use and save one setting."""
        self.session.apply(self.session.settings.changed({key: value}))

    def set_mirrored(self, mirrored: bool) -> None:
        """Set the mirror of the camera in use, and leave those of the others."""
        view = self.session.view
        others = [name for name in view.settings.camera.mirrored if name != view.source_name]
        self.change("camera.mirrored", [*others, view.source_name] if mirrored else others)

    def _keep_pointer(self, state: PointerState) -> None:
        """A mere move waits for its frame, so that the GUI thread is woken once for both."""
        self._pointers.append(state)
        if state.events:
            self._wake()

    def _wake(self) -> None:
        if not self._pending:
            self._pending = True
            self._woken.emit()

    def deliver(self) -> None:
        """Signal the newest view now."""
        self._pending = False  # before the view is read, so that a change in between wakes us again
        while self._pointers:
            self.pointed.emit(self._pointers.popleft())
        view = self.session.view
        self.moved.emit(view)
        if self._status != (status := _status_of(view)):
            self._status = status
            self.changed.emit(view)
        if self._configured != (view.settings, view.source_name):
            self._configured = view.settings, view.source_name
            self.settings_changed.emit(view)


class Job(QObject):
    """Runs one slow call off the GUI thread. Connect its signals, then `start` it."""

    done = Signal(object)
    failed = Signal(str)

    def __init__(self, call: Callable[[], Any]) -> None:
        super().__init__()
        self._thread = threading.Thread(target=self._run, args=(call,), name="window-job", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wait(self, timeout_s: float) -> None:
        self._thread.join(timeout_s)

    def _run(self, call: Callable[[], Any]) -> None:
        try:
            result = call()
        except USER_ERRORS as error:
            self.failed.emit(str(error))
        except Exception as error:
            _log.exception("A job of the window failed")
            self.failed.emit(f"Something went wrong ({error}). The log has the details.")
        else:
            self.done.emit(result)
