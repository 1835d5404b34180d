"""Runs a session with no window, and prints its events."""

import contextlib
import signal
import threading
import time

from app.commands.support.event_printer import EventPrinter
from app.session.core.context import Subscriber
from app.session.session import Session

_POLL_S = 0.1
_LAST_REPLY_S = 30.0  # the longest that the end of a run waits for its last reply to be spoken


def run_headless(session: Session) -> int:
    """Run until the source and the commands end, or a signal comes. The status is 1 if any job failed."""
    terminated = threading.Event()
    printer = EventPrinter()
    session.subscribe(Subscriber(event=printer))
    earlier = signal.signal(signal.SIGTERM, lambda _number, _frame: terminated.set())
    try:
        with contextlib.closing(session):
            session.start()
            while not terminated.is_set() and not session.wait(_POLL_S):
                if printer.reader_left:
                    raise BrokenPipeError
            deadline = time.monotonic() + _LAST_REPLY_S
            while not terminated.is_set() and session.view.hearing.speaking and time.monotonic() < deadline:
                time.sleep(_POLL_S)
    finally:
        signal.signal(signal.SIGTERM, earlier)
    return int(session.failed and not terminated.is_set())
