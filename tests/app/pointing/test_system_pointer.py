"""Each test drives the pointer of an X server of its own, from a process of its own."""

import importlib.util
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from app.errors import AppError
from app.pointing.system_pointer import SystemPointer, screen_share

DRIVER = """
import sys
from app.pointing.pointer import PointerState
from app.pointing.system_pointer import SystemPointer
pointer = SystemPointer((0.25, 0.25, 0.5, 0.5), False, lambda: print("stopped", flush=True))
def send(xy, pressed=False, *events):
    pointer.update(PointerState(xy, pressed, events=events), (640, 480))
def hold():
    import threading, time
    def keep():
        while True:
            send((320, 240), True)
            time.sleep(0.02)
    send((320, 240), True, "press")
    threading.Thread(target=keep, daemon=True).start()
for line in sys.stdin:
    exec(line)
    print("done", flush=True)
"""


class Desk:
    def __init__(self, display, driver, environment):
        from Xlib import X

        self.display, self.driver, self.environment = display, driver, environment
        self._root = display.screen().root
        self._root.change_attributes(event_mask=X.ButtonPressMask | X.ButtonReleaseMask)
        self._names = {X.ButtonPress: "down", X.ButtonRelease: "up"}
        self._seen = []
        display.sync()

    def run(self, line):
        print(line, file=self.driver.stdin, flush=True)
        assert self.driver.stdout.readline() == "done\n"

    @property
    def position(self):
        pointer = self._root.query_pointer()
        return pointer.root_x, pointer.root_y

    def buttons(self, count):
        """What another program has been sent, once that is `count` events."""
        deadline = time.monotonic() + 30
        while len(self._seen) < count and time.monotonic() < deadline:
            time.sleep(0.02)
            for _ in range(self.display.pending_events()):
                event = self.display.next_event()
                if event.type in self._names:
                    self._seen.append((self._names[event.type], event.root_x, event.root_y))
        return self._seen


@pytest.fixture
def desk():
    if not (shutil.which("Xvfb") and shutil.which("xdotool") and importlib.util.find_spec("pynput")):
        pytest.skip("needs Xvfb, xdotool and pynput")
    from Xlib.display import Display

    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "801x601x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            name = f":{int(server.stdout.readline())}"
            environment = {**os.environ, "DISPLAY": name, "XDG_SESSION_TYPE": "x11", "WAYLAND_DISPLAY": ""}
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
            root = Path(__file__).parents[3]
            with subprocess.Popen(
                [sys.executable, "-c", DRIVER], env=environment, cwd=root, **pipes
            ) as driver:
                display = Display(name)
                yield Desk(display, driver, environment)
                display.close()
        finally:
            server.terminate()


def test_another_program_gets_a_click_and_a_drag(desk):
    desk.run("send((240, 180), False, 'press', 'release', 'click')")
    desk.run("send((320, 240), True, 'press'); send((400, 240), True); send((639, 0), False, 'release')")
    assert desk.buttons(4) == [("down", 200, 150), ("up", 200, 150), ("down", 400, 300), ("up", 800, 0)]


@pytest.mark.parametrize(
    "ending",
    [
        "send((320, 240), True, 'press'); send(None, False, 'release')",
        "hold(); pointer.close()",
        "send((320, 240), True, 'press')",
    ],
    ids=["lost", "closed", "frozen camera"],
)
def test_a_held_button_is_released(desk, ending):
    desk.run(ending)
    assert desk.buttons(2) == [("down", 400, 300), ("up", 400, 300)]


def test_a_held_button_is_released_when_the_program_exits(desk):
    desk.run("hold()")
    desk.driver.stdin.close()
    assert [name for name, *_ in desk.buttons(2)] == ["down", "up"]


def test_escape_releases_the_button_and_gives_the_pointer_back(desk):
    desk.run("hold()")
    subprocess.run(["xdotool", "key", "--delay", "200", "a", "Escape"], env=desk.environment, check=True)
    assert [name for name, *_ in desk.buttons(2)] == ["down", "up"]
    assert desk.driver.stdout.readline() == "stopped\n"
    desk.run("send((200, 200), True, 'press')")
    assert desk.position == (400, 300)


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="only Linux has these desktops")
@pytest.mark.parametrize(("session", "cause"), [("wayland", "Wayland"), ("tty", "no display")])
def test_a_desktop_that_forbids_it_is_named(monkeypatch, session, cause):
    monkeypatch.setenv("XDG_SESSION_TYPE", session)
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(AppError, match=cause):
        SystemPointer()


def test_an_area_outside_the_picture_is_refused():
    with pytest.raises(AppError, match="active area"):
        SystemPointer((0.6, 0.1, 0.6, 0.5))


def test_the_area_lies_in_the_mirrored_picture():
    assert screen_share((480, 120), (640, 480), (0, 0, 0.5, 0.5), mirror=True) == (0.5, 0.5)
