import threading
import time

import pytest

from app.protocol import State
from app.telling.teller import Teller
from tests.support.clips import write_clip
from tests.support.rig import wait_for


@pytest.fixture
def start_clip(start_rig, tmp_path):
    def start(seconds=20, **options):
        clip = write_clip(tmp_path / "desk.avi", 0, seconds, fps=4)
        return start_rig(source=str(clip), real_time=True, **options)

    return start


def test_a_clip_waits_until_answers_are_ready_and_takes_commands_meanwhile(start_clip, monkeypatch):
    loaded = threading.Event()
    monkeypatch.setattr(Teller, "warm_up", lambda teller: loaded.wait(120))
    rig = start_clip()
    wait_for(lambda: rig.view.frame and not rig.session._components.tracking.starting)
    rig.session.command("start")
    wait_for(lambda: rig.view.state is State.TRACKING)
    time.sleep(0.6)
    assert (rig.view.clip, rig.view.frame.index) == ("waiting", 0)
    loaded.set()
    wait_for(lambda: rig.view.clip == "playing" and rig.view.frame.index > 0)


def test_a_pause_holds_the_picture_and_no_time_runs_backward(start_clip, monkeypatch):
    monkeypatch.setattr(Teller, "warm_up", lambda teller: None)
    rig = start_clip(stream=True)
    wait_for(lambda: rig.view.frame and rig.view.frame.index > 0)
    rig.session.pause(True)
    wait_for(lambda: rig.view.clip == "paused")
    held = rig.view.frame
    time.sleep(1)
    rig.session.command("start")
    wait_for(lambda: rig.view.state is State.TRACKING)
    assert rig.view.frame is held
    rig.session.pause(False)
    wait_for(lambda: rig.view.frame.index > held.index + 1)
    times = [row["t"] for row in rig.events]
    assert times == sorted(times)


def test_an_ended_clip_replays_with_tracking_left_on(start_clip, monkeypatch):
    monkeypatch.setattr(Teller, "warm_up", lambda teller: None)
    rig = start_clip(seconds=2)
    wait_for(lambda: rig.view.clip == "ended")
    last = rig.view.frame
    rig.session.command("start")
    rig.session.replay()
    wait_for(lambda: rig.view.frame is not last)
    wait_for(lambda: rig.view.clip == "ended")
    assert rig.view.state is State.TRACKING and rig.view.frame.index == last.index
