"""Runs the window until it is closed, or the process is told to end."""

import contextlib
import logging
import signal
import sys
from collections.abc import Callable, Iterator
from types import TracebackType
from typing import TYPE_CHECKING

from app.errors import USER_ERRORS, AppError
from app.qt.preflight import check_qt_can_start

if TYPE_CHECKING:
    from app.session.session import Session

_log = logging.getLogger(__name__)
_INTERRUPTED = 130
# Python handles a signal only while it runs, so Qt's loop must call into it now and then.
_SIGNAL_CHECK_MS = 250


@contextlib.contextmanager
def _ending_on_signals() -> Iterator[None]:
    from PyQt6.QtCore import QCoreApplication, QTimer

    statuses = {signal.SIGINT: _INTERRUPTED, signal.SIGTERM: 0}
    received: list[int] = []
    earlier = {each: signal.signal(each, lambda number, _frame: received.append(number)) for each in statuses}
    check = QTimer()
    check.timeout.connect(lambda: received and QCoreApplication.exit(statuses[signal.Signals(received[0])]))
    check.start(_SIGNAL_CHECK_MS)
    try:
        yield
    finally:
        check.stop()
        for number, handler in earlier.items():
            signal.signal(number, handler)


@contextlib.contextmanager
def _errors_shown_by(show: Callable[[str], None]) -> Iterator[None]:
    """PyQt aborts the process on an error in a slot, unless there is a hook of our own."""

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        _log.error("An error in the window", exc_info=(kind, error, trace))
        known = isinstance(error, USER_ERRORS)
        show(
            str(error) if known else f"Something went wrong in the window ({error}). The log has the details."
        )

    earlier, sys.excepthook = sys.excepthook, report
    try:
        yield
    finally:
        sys.excepthook = earlier


def run_window(
    make_session: Callable[[], "Session"], screen: str | None, calibrate: str | None = None
) -> int:
    """Show the application and return its exit status. With `calibrate`, it only makes that profile."""
    # Before the imports below, which fail without Qt's libraries.
    check_qt_can_start("--headless" if calibrate is None else "--box")
    from app.qt.application import start_application
    from app.qt.calibration_run import CalibrationRun
    from app.qt.windows import Windows, require_screen

    with contextlib.closing(make_session()) as session:
        if calibrate is not None and session.view.demo:
            raise AppError("No camera was found. Plug one in, or give a video of your hand as SOURCE.")
        application = start_application(session.settings.display.theme)
        # A saved display may be unplugged, and then the main one serves. One that is asked for must exist.
        require_screen(screen or "")
        with _ending_on_signals(), contextlib.closing(Windows(session)) as windows:
            run = None if calibrate is None else CalibrationRun(session, calibrate, application.exit)
            session.start()
            with _errors_shown_by(windows.desktop.notice.announce):
                status = application.exec()
    if run and status == 0 and not run.saved:
        raise AppError("No skin profile was saved. Run `encircle calibrate` again, and follow it to the end.")
    return status
