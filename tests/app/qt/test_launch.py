"""The `encircle` command itself, with its window on an X server of its own."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import psutil
import pytest
from PIL import ImageGrab

from app.errors import AppError
from app.library.store import Library
from app.qt import preflight
from app.qt.live.colours import AMBER
from app.telling.demo_lessons import demo_lessons
from app.telling.teller import Teller
from tests.support.clips import write_clip
from tests.support.stage import where
from tests.support.virtual_audio import VirtualAudio, missing_programs, wait_until
from vision.sources.cameras import list_cameras
from vision.sources.demo_script import ROUND_S, THINGS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these are about X11")
PATIENCE_S = 240
FIND_WINDOW = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "^Encircle$"]
# Seconds into a round of the demo: the hand has drawn its loop by the first, and comes back after the second.
HAND_RESTS = (4.2, 9.0)


class Running:
    def __init__(self, process):
        self.process, self.t, self.rows = process, None, []
        self.reader = threading.Thread(target=self._read)
        self.reader.start()

    def _read(self):
        for row in map(json.loads, self.process.stdout):
            if row["event"] == "pointer":
                self.t = row["t"]
            else:
                self.rows.append(row)

    def last(self, event, field):
        return next((row[field] for row in reversed(self.rows) if row["event"] == event), None)

    def wait_until(self, condition, timeout_s=PATIENCE_S):
        wait_until(lambda: self.process.poll() is not None or condition(), timeout_s)
        assert self.process.poll() is None


@contextlib.contextmanager
def encircle(*words):
    command = [sys.executable, "-m", "app", *words, "--stream"]
    with psutil.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[3]) as process:
        running = Running(process)
        try:
            subprocess.run(FIND_WINDOW, check=True, timeout=PATIENCE_S, stdout=subprocess.DEVNULL)
            yield running
        finally:
            if process.poll() is None:
                process.kill()
            running.reader.join()


def speak(audio, running, word, state):
    """As a person would: say it again if it fell into the reply to the word before."""
    for _ in range(8):
        audio.say(word)
        with contextlib.suppress(TimeoutError):
            running.wait_until(lambda: running.last("state", "state") == state, timeout_s=3)
            return
    pytest.fail(f"{word!r} was never obeyed: {running.rows}")


@pytest.mark.skipif(bool(missing_programs()), reason="needs PulseAudio and flite")
def test_spoken_words_circle_a_thing_and_its_name_is_heard(display):
    teller = Teller(Library())
    for lesson in demo_lessons():
        teller.teach(lesson.name, lesson.views, lesson.about)
    with VirtualAudio() as audio, encircle("run", "--source", "demo") as running:
        running.wait_until(lambda: running.t is not None)
        audio.wait_for_listener(PATIENCE_S)
        speak(audio, running, "start", "tracking")  # the first word waits out the loading of the recogniser
        speak(audio, running, "reset", "waiting")
        running.wait_until(  # in a round that is followed by another thing's
            lambda: any(1 < running.t - n * ROUND_S - HAND_RESTS[0] < 2 for n in range(len(THINGS) - 1))
        )
        circled = int(running.t // ROUND_S) + 1
        speak(audio, running, "start", "tracking")
        running.wait_until(lambda: HAND_RESTS[0] < running.t - circled * ROUND_S < HAND_RESTS[1])
        speak(audio, running, "stop", "review")
        speak(audio, running, "snap", "snapped")
        with audio.recording() as reply:
            speak(audio, running, "tell", "told")
            running.wait_until(lambda: running.last("tell", "say"))
            screen = np.array(ImageGrab.grab(xdisplay=display))[..., ::-1]
            answered_at = running.t
            running.wait_until(lambda: abs(running.t - answered_at) > 5)
    assert running.last("tell", "object") == THINGS[circled].name
    assert Path(running.last("snap", "image")).is_file()
    assert len(where(screen, AMBER)) > 500, "the loop lies on the picture"
    assert reply.sounding_s > 1.2, "longer than any acknowledgement"


@pytest.mark.parametrize(("ending", "status"), [("quit key", 0), (signal.SIGTERM, 0), (signal.SIGINT, 130)])
def test_it_ends_and_leaves_no_process(display, ending, status):
    with encircle("demo", "--mute", "--mode", "hmd" if ending == signal.SIGTERM else "desktop") as running:
        children = running.process.children(recursive=True)
        if ending == "quit key":
            subprocess.run(
                [*FIND_WINDOW, "windowfocus", "--sync", "key", "--window", "0", "ctrl+q"], timeout=PATIENCE_S
            )
        else:
            running.process.send_signal(ending)
        assert running.process.wait(PATIENCE_S) == status
    assert psutil.wait_procs(children, timeout=10)[1] == []


def test_a_missing_library_is_named_before_qt_can_abort(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(preflight, "_X11", {"libxcb-cursor.so.no-such-version": "libxcb-cursor0"})
    with pytest.raises(AppError, match=r"sudo apt install libxcb-cursor0$"):
        preflight.check_qt_can_start()
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert preflight.missing_qt_libraries() == []


def test_a_display_that_cannot_be_opened_gets_one_line():
    environment = os.environ | {"DISPLAY": "not a display", "QT_QPA_PLATFORM": "xcb"}
    result = subprocess.run(
        [sys.executable, "-m", "app", "demo"], env=environment, capture_output=True, text=True
    )
    assert result.returncode == 1
    assert result.stderr.count("\n") == 1 and ("--headless" in result.stderr or "apt" in result.stderr)


def calibrate(*words):
    command = [sys.executable, "-m", "app", "calibrate", "--mute", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S)


def test_calibrating_with_no_camera_ends_with_one_line(display):
    if list_cameras():
        pytest.skip("a camera is plugged in")
    result = calibrate()
    assert result.returncode == 1
    assert result.stderr.count("\n") == 1 and "No camera" in result.stderr


def test_calibrating_ends_when_its_clip_does(display, tmp_path):
    result = calibrate(write_clip(tmp_path / "desk.avi", 6, 7))
    assert result.returncode == 1 and "No skin profile was saved" in result.stderr


def test_the_first_picture_waits_for_no_compiler_or_network():
    modules = "app.commands.support.session_setup, app.session.session, app.qt.windows"
    listed = subprocess.check_output([sys.executable, "-c", f"import sys, {modules}; print(*sys.modules)"])
    assert not {b"numba", b"onnx", b"onnxruntime"} & set(listed.split())
