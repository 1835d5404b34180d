"""The session's threads.

One thread, the frame loop, owns all state and takes jobs through `post`. Whatever is slow goes to a
worker, which posts its result back. A job that fails is reported, and its thread goes on.
"""

import contextlib
import logging
import queue
import threading
import time
from collections.abc import Callable, Iterator
from typing import TypeVar

from app.errors import USER_ERRORS

Job = Callable[[], object]
THREAD_PREFIX = "session-"
_SETTLE_POLL_S = 0.01
_KINDS = ("detector", "devices", "saving", "telling", "network", "recording")
_Result = TypeVar("_Result")

_log = logging.getLogger(__name__)


class Worker:
    """Runs jobs in order on one thread."""

    def __init__(self, name: str, run: Callable[[Job], None], post: Callable[[Job], None]) -> None:
        self._run, self._post = run, post
        self._jobs: queue.Queue[Job | None] = queue.Queue()
        # A daemon, because neither a compiler nor a server that hangs may hold up the exit.
        self.thread = threading.Thread(target=self._work, name=THREAD_PREFIX + name, daemon=True)

    @property
    def idle(self) -> bool:
        return not self._jobs.unfinished_tasks

    def submit(self, job: Job) -> None:
        self._jobs.put(job)

    def then(self, job: Callable[[], _Result], take: Callable[[_Result | None], object]) -> None:
        """Run a job, and then `take` on the frame loop: with its result, or with None if it failed."""

        def work() -> None:
            result = None
            try:
                result = job()
            finally:
                self._post(lambda: take(result))

        self.submit(work)

    def finish(self) -> None:
        """Let the thread end after the jobs that it has."""
        self._jobs.put(None)

    def _work(self) -> None:
        for job in iter(self._jobs.get, None):
            self._run(job)
            self._jobs.task_done()


class Workers:
    """A worker for each kind of slow job, so that no kind waits for another."""

    def __init__(self, on_failure: Callable[[str], None]) -> None:
        """`on_failure` is called on the frame loop's thread, with one line for the user."""
        self._on_failure = on_failure
        self.failed = False
        self.closing = threading.Event()
        self._posted: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self._all = [Worker(name, self.run, self.post) for name in _KINDS]
        self.detector, self.devices, self.saving, self.telling, self.network, self.recording = self._all

    def start(self) -> None:
        for worker in self._all:
            worker.thread.start()

    def post(self, job: Job) -> None:
        """Have the frame loop run a job before its next frame."""
        self._posted.put(job)

    def run_posted(self, wait_s: float = 0.0) -> bool:
        """Run the posted jobs, waiting up to `wait_s` for a first one. Returns whether there was any."""
        try:
            self.run(self._posted.get(timeout=wait_s))
        except queue.Empty:
            return False
        for _ in range(self._posted.qsize()):
            self.run(self._posted.get())
        return True

    def settle(self) -> None:
        """Run posted jobs until no thread has work left."""
        while not self.closing.is_set():
            idle = all(worker.idle for worker in self._all)
            if not self.run_posted(0.0 if idle else _SETTLE_POLL_S) and idle:
                return

    def run(self, job: Job) -> None:
        with self.reporting():
            job()

    @contextlib.contextmanager
    def reporting(self) -> Iterator[None]:
        """Report whatever is raised inside, and go on."""
        try:
            yield
        except USER_ERRORS as error:
            self._report(str(error))
        except Exception as error:
            _log.exception("A job failed")
            self._report(f"Something went wrong ({type(error).__name__}). The log has the details.")

    def close(self, timeout_s: float, saving_s: float) -> None:
        """Wait `timeout_s` for the workers, but up to `saving_s` for what the user was told is kept."""
        deadline = time.monotonic() + timeout_s
        for worker in self._all:
            worker.finish()
        for worker in self._all:
            if worker.thread.is_alive():
                worker.thread.join(
                    saving_s if worker is self.saving else max(0.0, deadline - time.monotonic())
                )
        self.failed |= self.saving.thread.is_alive()

    def _report(self, text: str) -> None:
        self.failed = True
        self.post(lambda: self._on_failure(text))
