import errno
import io
import os
import subprocess
import sys

import pytest

from app.cli import SUBCOMMANDS, main
from app.commands import devices
from app.commands.support.printing import print_json, print_message


@pytest.mark.parametrize("subcommand", ["--version", *SUBCOMMANDS])
def test_help_imports_nothing_heavy(subcommand):
    words = [sys.executable, "-X", "importtime", "-m", "app", subcommand, "--help"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    imported = {line.rsplit("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "usage: encircle" in done.stdout
    assert not imported & {"cv2", "numba", "numpy", "onnxruntime", "PyQt6"}


def test_output_survives_a_terminal_that_has_only_ascii(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    monkeypatch.setenv("ENCIRCLE_HOME", str(tmp_path / "café"))
    done = subprocess.run([sys.executable, "-m", "app", "doctor"], capture_output=True)
    assert rb"caf\xe9" in done.stdout.splitlines()[-1], done.stderr


class ClosedWindowsPipe(io.TextIOWrapper):
    """The C runtime there turns "the pipe is being closed" into EINVAL."""

    class Raw(io.FileIO):
        def write(self, data):
            if os.path.samestat(os.fstat(self.fileno()), os.stat(os.devnull)):  # noqa: PTH116
                return super().write(data)
            raise OSError(errno.EINVAL, "Invalid argument")

    def __init__(self, path):
        super().__init__(io.BufferedWriter(self.Raw(path, "w")))


@pytest.mark.parametrize(
    ("stream", "work"),
    [
        ("stdout", lambda: print_json({})),
        ("stdout", lambda: print("buffered")),
        ("stderr", lambda: print_message("")),
    ],
)
def test_a_closed_pipe_ends_quietly_on_windows(tmp_path, monkeypatch, stream, work):
    monkeypatch.setattr(devices, "run", lambda _: work() or 0)
    with ClosedWindowsPipe(tmp_path / "pipe") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, stream, pipe)
        assert main(["devices"]) == 0
        pipe.flush()  # as Python does when it exits


def test_einval_from_anything_else_is_no_closed_pipe(monkeypatch):
    def fail(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(devices, "run", fail)
    with monkeypatch.context() as patch, pytest.raises(OSError, match="Invalid argument"):
        patch.setattr(sys, "platform", "win32")
        main(["devices"])


def test_a_real_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    words = [sys.executable, "-m", "app", "hand", "list"]
    done = subprocess.run(words, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
