import threading

import pytest

from tests.session.rig import Rig


@pytest.fixture
def start_rig():
    """Starts sessions, closes them after the test, and fails it if one of their threads is left."""
    rigs = []

    def start(*args, **options):
        rigs.append(Rig(*args, **options))
        return rigs[-1]

    yield start
    for rig in rigs:
        rig.session.close()
    for thread in threading.enumerate():
        if thread.name.startswith("session-"):
            thread.join(120)
            assert not thread.is_alive(), thread.name


@pytest.fixture
def rig(start_rig):
    return start_rig()
