"""Keeps the library page's disk work off the GUI thread, and in order."""

from collections import deque
from collections.abc import Callable
from typing import Any

from PyQt6.QtCore import QObject

from app.qt.feed import Job
from app.qt.signals import Signal


class DiskJobs(QObject):
    """Runs calls one at a time on a worker, and hands each result to its `then` on the GUI thread."""

    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)  # type: ignore[arg-type]  # the stubs want a parent of our own class
        self._waiting: deque[tuple[Job, Callable[[Any], object]]] = deque()

    @property
    def idle(self) -> bool:
        return not self._waiting

    def run(self, call: Callable[[], Any], then: Callable[[Any], object]) -> None:
        job = Job(call)
        job.done.connect(self._done)
        job.failed.connect(self._failed)
        self._waiting.append((job, then))
        if len(self._waiting) == 1:
            job.start()

    def _done(self, result: object) -> None:
        self._advance()(result)

    def _failed(self, message: str) -> None:
        self._advance()
        self.failed.emit(message)

    def _advance(self) -> Callable[[Any], object]:
        job, then = self._waiting.popleft()
        job.wait(1.0)  # its thread is ending, and must not hold the last reference to a Qt object
        if self._waiting:
            self._waiting[0][0].start()
        return then
