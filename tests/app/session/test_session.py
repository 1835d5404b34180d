"""The session with its real parts, on the drawn scene."""

import cv2
import numpy as np
import pytest

from app.library.store import Library
from app.protocol import State
from app.session.core.context import Subscriber
from app.settings.file import load_settings
from tests.support.rig import CIRCLING, scene, wait_for
from vision.images import read_image
from vision.sources.opening import open_source
from vision.sources.source import frames

BLANK = np.full((480, 640, 3), 70, np.uint8)


def test_a_circled_thing_is_saved_then_taught_then_named(rig):
    rig.command("start")
    rig.play(*CIRCLING)
    assert rig.view.closed
    rig.command("tell")
    assert rig.rows("state", "state") == ["tracking", "review", "snapped", "told"]
    assert [row["event"] for row in rig.events if row["event"] in ("snap", "tell")] == ["snap", "tell"]
    assert rig.rows("tell", "object") == [None]
    assert np.array_equal(read_image(Library().snaps()[0].image_path), rig.view.result.cutout)

    rig.session.teach("stop sign", "It is round.")
    rig.command("tell")
    assert rig.rows("tell", "object") == [None, "stop sign"]
    assert rig.view.caption.text == rig.view.result.answer.say
    assert "It is round." in rig.view.caption.text

    rig.command("reset")
    assert (rig.view.result, rig.view.loop, rig.view.path) == (None, None, ())
    assert len(Library().snaps()) == 1


def test_a_stroke_gives_a_hint_and_the_drawing_goes_on(rig):
    rig.command("start")
    rig.play(0.6, 1.5)
    rig.command("stop")
    assert rig.view.state is State.TRACKING
    assert rig.view.path
    assert "No loop" in rig.view.caption.text


def test_hands_free_needs_no_command_at_all(start_rig):
    rig = start_rig({"telling.automatic": True})
    rig.play(0.4, 4.6)
    assert rig.rows("state", "state") == ["tracking", "review", "snapped", "told"]
    assert len(rig.rows("tell", "say")) == 1


def test_the_clicker_steps_on_from_a_loop_drawn_with_the_mouse(rig):
    rig.select_compass()
    for _ in range(3):
        rig.session.step()
        rig.settle()
    assert rig.rows("state", "state") == ["review", "snapped", "told", "tracking"]


def test_rest_circle_rest_selects_with_no_speech(start_rig):
    rig = start_rig({"pointing.click": "dwell-drag"})
    pointed = []
    rig.session.subscribe(Subscriber(pointer=pointed.append))
    rig.show(*[scene().picture(1.2)] * 19)
    assert rig.view.pointer.pressed
    assert rig.view.state is State.WAITING
    rig.play(1.2, 4.0)
    rig.show(*[scene().picture(4.0)] * 19)
    assert [event for state in pointed for event in state.events] == ["press", "release"]
    assert rig.view.state is State.TOLD


@pytest.mark.parametrize(("captured", "states"), [(True, []), (False, ["tracking", "waiting"])])
def test_a_drag_that_is_captured_or_lost_selects_nothing(start_rig, captured, states):
    rig = start_rig({"pointing.click": "dwell-drag"})
    rig.session.capture_pointer(captured)
    rig.show(*[scene().picture(1.2)] * 19)
    rig.play(1.2, 2.0)
    rig.show(*[BLANK] * 12)
    assert rig.rows("state", "state") == states


def test_the_stream_has_a_row_for_every_frame(start_rig):
    rig = start_rig(stream=True)
    rig.play(1.0, 1.6)
    assert rig.rows("pointer", "frame") == list(range(rig.frames))
    assert rig.rows("pointer", "xy")[-1] == pytest.approx(scene().fingertip(1.6 - 1 / 15), abs=20)


def test_views_are_gathered_and_taught(rig):
    rig.session.gather("desk")
    rig.play(5.5, 5.7)
    assert rig.view.gathering.name == "desk"
    rig.command("start")
    assert rig.view.state is State.WAITING
    rig.show(*[scene().picture(6.0)] * 92)
    assert rig.view.gathering is None
    assert Library().object_names() == ["desk"]


def test_stop_ends_a_calibration_and_saves_nothing(rig, home):
    rig.session.calibrate("me")
    rig.show(BLANK, BLANK)
    assert rig.view.calibration.prompt
    assert rig.view.observation is None
    rig.command("stop")
    rig.show(BLANK)
    assert rig.view.calibration is None
    assert rig.view.observation
    assert not (home / "profiles").exists()


def test_a_finished_calibration_is_used_from_then_on(rig):
    rig.session.calibrate("me")
    for t in (1.3, 2.0, 2.7, 3.4, 1.6, 2.3):
        x, y = scene().fingertip(t)
        centred = np.array([[1, 0, 270 + 20 * t - x], [0, 1, 150 - y]])
        picture = cv2.warpAffine(scene().picture(t), centred, (640, 480), borderMode=cv2.BORDER_REPLICATE)
        if not (rig.view.calibration and rig.view.calibration.outcome):
            rig.show(*[picture] * 36)
    assert rig.view.calibration.outcome == "saved"
    assert load_settings().tracking.profile == "me"
    rig.play(1.0, 1.6)
    assert rig.view.observation.tip
    assert rig.rows("notice", "text") == []


def test_a_recording_replays_turned_as_it_was_shown(start_rig, tmp_path):
    rig = start_rig({"camera.turn_degrees": 90})
    rig.session.record(tmp_path / "clip.mp4")
    rig.play(6.0, 6.4)
    assert rig.view.recording
    rig.session.record(None)
    rig.settle()
    with open_source(str(tmp_path / "clip.mp4")) as source:
        *_, last = frames(source)
    assert last.size == (480, 640)
    assert cv2.absdiff(last.image, rig.view.frame.image).mean() < 8


def test_the_detector_changes_in_mid_path_and_the_choice_is_saved(rig):
    rig.command("start")
    rig.play(0.8, 1.6)
    drawn = len(rig.view.path)
    rig.change({"tracking.detector": "skin"})
    rig.session.show_diagnostics(True)
    rig.play(1.6, 2.2)
    assert len(rig.view.path) > drawn > 0
    assert rig.view.observation.sighting.skin
    assert not rig.view.observation.sighting.heat
    assert rig.view.diagnostics
    assert load_settings().tracking.detector == "skin"


def test_with_no_camera_the_demo_plays_and_a_chosen_source_gets_the_real_library(
    start_rig, monkeypatch, tmp_path
):
    monkeypatch.setattr("vision.sources.cameras.enumerate_cameras", lambda _: [])
    rig = start_rig({"camera.source": "A camera that was unplugged"}, source=None, real_time=True)
    wait_for(lambda: len(rig.rows("notice", "text")) == 2)
    assert "unplugged" in rig.rows("notice", "text")[0]
    assert "No camera" in rig.view.notice.text
    assert rig.view.demo
    throwaway = rig.session.library.folder
    assert throwaway != Library().folder

    cv2.imwrite(str(tmp_path / "wall.png"), BLANK)
    rig.session.apply(rig.session.settings.changed({"camera.source": str(tmp_path / "wall.png")}))
    wait_for(lambda: not rig.view.demo and np.array_equal(rig.view.frame.image, BLANK))
    assert rig.session.library.folder == Library().folder
    assert Library().object_names() == []
    rig.session.close()
    assert not throwaway.exists()
