"""Makes a reader that has left, as `| head` does, look the same on every system."""

import contextlib
import errno
import os
import sys
from collections.abc import Iterator
from typing import Any, TextIO, cast


@contextlib.contextmanager
def _einval_as_broken_pipe() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno == errno.EINVAL:
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
        raise


class _WindowsStream:
    """A write to a closed pipe fails there with EINVAL, which from any other call is a real fault."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        with _einval_as_broken_pipe():
            return self._stream.write(text)

    def flush(self) -> None:
        with _einval_as_broken_pipe():
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextlib.contextmanager
def closed_pipes_raising() -> Iterator[None]:
    """Within this, a closed output raises BrokenPipeError, at the latest as the block ends."""
    with contextlib.ExitStack() as stack:
        if sys.platform == "win32" and sys.stdout and sys.stderr:
            stack.enter_context(contextlib.redirect_stdout(cast(TextIO, _WindowsStream(sys.stdout))))
            stack.enter_context(contextlib.redirect_stderr(cast(TextIO, _WindowsStream(sys.stderr))))
        yield
        if sys.stdout:
            sys.stdout.flush()


def discard_closed_output() -> None:
    """Without this, Python tries a closed pipe again as it exits, and complains."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
