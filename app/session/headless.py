"""Runs a session with no window, and prints its events."""

import contextlib
import signal
import threading
import time

from app.output import print_json, print_message
from app.session.session import Session

_POLL_S = 0.1
_LAST_REPLY_S = 30.0  # the longest that the end of a run waits for its last reply to be spoken


class _Printer:
    """Prints whole lines, whichever thread they come from, until the reader leaves."""

    def __init__(self, stop: threading.Event) -> None:
        self.broken: BrokenPipeError | None = None
        self._stop = stop
        self._lock = threading.Lock()

    def __call__(self, row: dict[str, object]) -> None:
        with self._lock:
            try:
                if row["event"] == "notice":
                    print_message(str(row["text"]))
                else:
                    print_json(row)
            except BrokenPipeError as error:
                self.broken = error
                self._stop.set()


def run_headless(session: Session) -> int:
    """Run until the source and the commands end, or a signal comes. The status is 1 if any job failed."""
    stop = threading.Event()
    printer = session.on_event = _Printer(stop)
    earlier = signal.signal(signal.SIGTERM, lambda _number, _frame: stop.set())
    try:
        with contextlib.closing(session):
            session.start()
            while not stop.is_set() and not session.wait(_POLL_S):
                pass
            deadline = time.monotonic() + _LAST_REPLY_S
            while not stop.is_set() and session.view.hearing.speaking and time.monotonic() < deadline:
                time.sleep(_POLL_S)
    finally:
        signal.signal(signal.SIGTERM, earlier)
    if printer.broken:
        raise printer.broken
    return int(session.failed and not stop.is_set())
