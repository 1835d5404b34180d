import threading
import time

import pytest

from vision.sources import health, live


@pytest.fixture
def impatient(monkeypatch):
    """Shortens the waits of live sources, and checks that no capture thread is left."""
    monkeypatch.setattr(live, "RETRY_S", 0.02)
    monkeypatch.setattr(health, "FAULT_S", 0.15)
    yield
    for thread in threading.enumerate():
        if thread.name == "capture":
            thread.join(20)
            assert not thread.is_alive()


@pytest.fixture
def read_until():
    """Reads a source until `done(frame or None)`, and returns that frame."""

    def read(source, done):
        deadline = time.monotonic() + 30
        while not done(frame := source.read(0.05)):
            assert time.monotonic() < deadline
        return frame

    return read
