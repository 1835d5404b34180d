import pytest

from tests.window.stage import Stage


@pytest.fixture
def start_stage(qtbot):
    """Starts windows on sessions and closes them. Through qtbot, an error in any slot fails the test."""
    stages = []

    def start(*args, **options):
        stages.append(Stage(*args, **options))
        stages[-1].play(6.0, 6.2)  # the desk, with no hand
        return stages[-1]

    yield start
    for each in stages:
        each.close()


@pytest.fixture
def stage(start_stage):
    return start_stage()
