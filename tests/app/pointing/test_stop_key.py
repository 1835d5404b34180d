"""macOS is simulated: there, starting pynput's listener kills a program that has a window."""

import sys
import threading
from types import SimpleNamespace

import pytest

from app.errors import AppError
from app.pointing.stop_key import watch_stop_key

ESCAPE, LETTER_A, HARDWARE = 53, 0, 1
KEYBOARD = SimpleNamespace(Listener=lambda **_: pytest.fail("macOS would have killed the program"))


@pytest.fixture
def mac(monkeypatch):
    state = SimpleNamespace(trusted=True, down=set(), asked=threading.Semaphore(0))

    def key_state(source, key):
        state.asked.release()
        return source == HARDWARE and key in state.down

    quartz = SimpleNamespace(CGEventSourceKeyState=key_state, kCGEventSourceStateHIDSystemState=HARDWARE)
    monkeypatch.setitem(sys.modules, "Quartz", quartz)
    monkeypatch.setitem(sys.modules, "HIServices", SimpleNamespace(AXIsProcessTrusted=lambda: state.trusted))
    monkeypatch.setattr("app.pointing.stop_key.sys", SimpleNamespace(platform="darwin"))
    yield state
    for thread in threading.enumerate():
        if thread.name == "stop-key":
            thread.join(20)
            assert not thread.is_alive()


def test_escape_and_no_other_key_stops_it(mac):
    stopped = threading.Event()
    mac.down.add(LETTER_A)
    watch_stop_key(KEYBOARD, stopped.set)
    assert all(mac.asked.acquire(timeout=20) for _ in range(3))
    assert not stopped.is_set()
    mac.down.add(ESCAPE)
    assert stopped.wait(20)


def test_stopping_ends_the_watch_without_a_call(mac):
    calls = []
    watch = watch_stop_key(KEYBOARD, lambda: calls.append(1))
    assert mac.asked.acquire(timeout=20)
    watch.stop()
    assert calls == []


def test_a_program_that_is_not_allowed_is_told_where_to_allow_it(mac):
    mac.trusted = False
    with pytest.raises(AppError, match="Accessibility"):
        watch_stop_key(KEYBOARD, print)
