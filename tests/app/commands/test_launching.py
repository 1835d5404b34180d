import subprocess
import sys

LEAVES_A_THREAD = """
import atexit, sys, threading
from app.commands.support.launching import run_guarded

def work():
    atexit.register(print, "handed over")
    threading.Thread(target=threading.Event().wait, daemon=True).start()
    return 3

atexit.register(print, "ended the trial")
sys.exit(run_guarded(work))
"""


def test_an_abrupt_exit_still_runs_every_exit_handler_once():
    done = subprocess.run(
        [sys.executable, "-c", LEAVES_A_THREAD], capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stdout) == (3, "handed over\nended the trial\n")
