"""The real window, as a screen reader meets it through AT-SPI, on a bus and an X server of the test's own."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import pytest

from app.settings.file import save_settings
from app.settings.tables import Settings
from tests.support.rig import scene, wait_for
from vision.images import encode_image

SYSTEM_PYTHON = "/usr/bin/python3"
ROOT = Path(__file__).parents[3]


@contextlib.contextmanager
def started(*command):
    """A process in a group of its own, so that whatever it starts ends with it."""
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, cwd=ROOT, start_new_session=True
    ) as process:
        try:
            yield process
        finally:
            os.killpg(process.pid, signal.SIGTERM)


class ScreenReader:
    def __init__(self, process):
        self.rows, self._read_to = [], 0
        self.thread = threading.Thread(target=self._read, args=(process,), daemon=True)
        self.thread.start()
        self.next("listening")

    def _read(self, process):
        with contextlib.suppress(ValueError):  # the pipe is closed under it at the end
            for line in process.stdout:
                self.rows.append(json.loads(line))

    def next(self, kind, containing=""):
        """The next event of a kind, from the control with the focus, which is all that gets spoken."""

        def found():
            for index, row in enumerate(self.rows[self._read_to :], self._read_to):
                spoken = kind in ("listening", "focus") or row.get("focused")
                if row["kind"] == kind and spoken and containing in (row.get("text") or ""):
                    self._read_to = index + 1
                    return row

        try:
            return wait_for(found)
        except AssertionError:
            pytest.fail(f"no {kind} with {containing!r} in {self.rows[self._read_to :]}")


@pytest.fixture
def reader(display, monkeypatch):
    has_pyatspi = Path(SYSTEM_PYTHON).exists() and not subprocess.call(
        [SYSTEM_PYTHON, "-c", "import importlib.util as u, sys; sys.exit(not u.find_spec('pyatspi'))"]
    )
    if not (has_pyatspi and shutil.which("dbus-daemon")):
        pytest.skip("needs dbus, at-spi2-core and python3-pyatspi")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as runtime:
        monkeypatch.setenv("XDG_RUNTIME_DIR", runtime)
        monkeypatch.setenv("QT_LINUX_ACCESSIBILITY_ALWAYS_ON", "1")
        monkeypatch.delenv("AT_SPI_BUS_ADDRESS", raising=False)
        with started("dbus-daemon", "--session", "--nofork", "--print-address") as bus:
            monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", bus.stdout.readline().strip())
            with started(SYSTEM_PYTHON, "-I", str(ROOT / "tests/support/screen_reader.py")) as process:
                yield ScreenReader(process)


def press(*keys):
    subprocess.run(["xdotool", "key", *keys], check=True)


def focus_window():
    search = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "^Encircle$"]
    subprocess.run([*search, "windowfocus", "--sync"], check=True, timeout=240)


def tab_order(reader):
    order = []
    while not (order and order[-1].startswith("Live picture")):
        press("Tab")
        if (name := reader.next("focus")["text"]) not in order[-1:]:
            order.append(name)
    return order[:-1]


@pytest.mark.parametrize("mode", ["desktop", "hmd"])
def test_controls_are_named_in_order_and_states_answers_and_questions_are_announced(reader, tmp_path, mode):
    save_settings(Settings().changed({"display.welcome": False, "listening.enabled": False}))
    picture = tmp_path / "desk.png"
    picture.write_bytes(encode_image(scene().picture(6), ".png"))
    with started(sys.executable, "-m", "app", "run", "--mute", "--mode", mode, "--source", str(picture)):
        focus_window()
        assert reader.next("focus", "Live picture")["role"] != "filler"
        reader.next("name", "Clip ended")
        if mode == "desktop":
            assert tab_order(reader) == [
                *("Replay a clip", "What is this", "Read this", "Start", "More requests", "Type a request"),
                "What you circle or point at appears here, with its name or text.",
                *("Live", "Library", "Listen for commands", "Worn display", "Settings", "Menu"),
            ]
        press("a")
        reader.next("description", "It says: ROAD TRIP")
        press("t")
        assert reader.next("focus", "Name")["role"] == "text"
        press("d", "e", "s", "k", "Return")
        reader.next("focus", "Live picture")
        reader.next("description", "?")
        press("Escape", "6")
        reader.next("name", "Clip ended")
