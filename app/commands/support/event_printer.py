"""Prints a session's events."""

import threading

from app.commands.support.printing import print_json, print_message


class EventPrinter:
    """Prints whole lines, whichever thread they come from. Notices go to standard error."""

    def __init__(self) -> None:
        self.reader_left = False
        self._lock = threading.Lock()

    def __call__(self, row: dict[str, object]) -> None:
        with self._lock:
            try:
                if row["event"] == "notice":
                    print_message(str(row["text"]))
                else:
                    print_json(row)
            except BrokenPipeError:
                self.reader_left = True
