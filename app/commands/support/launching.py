"""Runs the application for the command line: in a window if there is a display, and to a prompt end."""

import argparse
import atexit
import contextlib
import gc
import os
import sys
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from app.commands.support.printing import print_message
from app.storage.log import start_log

if TYPE_CHECKING:
    from app.session.session import Session

_INTERRUPTED = 130


def has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))


def run_application(args: argparse.Namespace) -> int:
    if not args.headless and not has_display():
        args.headless = True
        args.demo = args.demo or args.source is None
        print_message(f"There is no display, so {'the demo' if args.demo else 'this'} runs headless.")
    return run_guarded(lambda: _run(args))


def run_guarded(call: Callable[[], int]) -> int:
    """Run whatever starts a session, with the log on, and see that the process can then end promptly."""
    start_log()
    earlier_threads = set(threading.enumerate())
    status = 1
    try:
        status = call()
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except BrokenPipeError:
        status = 0
        raise
    finally:
        atexit.register(gc.freeze)  # or Python walks all of numba's objects several times before it leaves
        if stragglers := [thread for thread in set(threading.enumerate()) - earlier_threads if thread.daemon]:
            atexit.register(_leave_abruptly, stragglers, status)
    return status


def _leave_abruptly(stragglers: list[threading.Thread], status: int) -> None:
    """Python's orderly exit can abort under a thread that is still deep in a compiler or a network."""
    if any(thread.is_alive() for thread in stragglers):
        atexit.unregister(_leave_abruptly)
        atexit._run_exitfuncs()  # the others, which end or hand over what must outlast us, or must not
        with contextlib.suppress(OSError):
            sys.stdout.flush()
        os._exit(status)


def _session(args: argparse.Namespace) -> "Session":
    from app.commands.support.session_setup import session_from_arguments

    return session_from_arguments(args)


def run_in_window(args: argparse.Namespace, calibrate: str | None = None) -> int:
    from app.qt.launch import run_window

    return run_window(lambda: _session(args), args.screen, calibrate)


def _run(args: argparse.Namespace) -> int:
    if not args.headless:
        return run_in_window(args)
    from app.commands.support.headless import run_headless

    return run_headless(_session(args))
