"""Runs a session with no window, and prints its events."""

import contextlib
import signal
import threading
import time

from app.commands.support.event_printer import EventPrinter
from app.commands.support.printing import print_message
from app.cues import unknown_words
from app.session.core.context import Subscriber
from app.session.session import Session

_POLL_S = 0.1
_LAST_REPLY_S = 30.0  # the longest that the end of a run waits for its last reply to be spoken


def run_headless(session: Session) -> int:
    """Run until the source and the commands end, or a signal comes.

    The status is 2 if scripted words were not understood, and otherwise 1 if any job failed.
    """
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
    for words in session.not_understood:
        print_message(f"{unknown_words(words)}.")
    return 2 if session.not_understood else int(session.failed and not terminated.is_set())
