"""Whatever fails is announced, nothing is lost, and the session goes on."""

import socket
import threading

import numpy as np

from app.library.store import Library
from app.protocol import State
from app.settings.file import settings_path
from tests.support.rig import wait_for


def test_an_error_in_the_frame_loop_is_shown_once_and_the_path_is_kept(rig):
    rig.command("start")
    rig.play(0.8, 1.6)
    drawn = len(rig.view.path)
    for _ in range(3):
        rig.source.items.put(RuntimeError("a driver's bug"))
    rig.play(1.6, 2.0)
    assert rig.rows("notice", "text") == ["Something went wrong (RuntimeError). The log has the details."]
    assert len(rig.view.path) > drawn > 0


def test_an_error_in_a_worker_is_shown_and_the_next_try_works(rig, monkeypatch):
    rig.select_compass()
    with monkeypatch.context() as patch:
        patch.setattr("app.telling.teller.Teller.tell_offline", lambda *_, **__: 1 / 0)
        rig.command("tell")
    assert "ZeroDivisionError" in rig.view.notice.text
    assert not rig.view.busy
    assert len(Library().snaps()) == 1
    rig.command("tell")
    assert rig.view.result.answer


def test_a_snap_that_cannot_be_saved_is_still_told(start_rig, home):
    home.mkdir()
    (home / "library").write_text("a file where the folder should be")
    rig = start_rig()
    rig.select_compass()
    rig.command("tell")
    assert rig.session.failed
    assert "library" in rig.view.notice.text
    assert rig.rows("snap", "image") == []
    assert len(rig.rows("tell", "say")) == 1


def test_a_snap_taken_just_before_closing_is_saved(rig):
    rig.select_compass()
    rig.session.command("snap")
    wait_for(lambda: rig.view.state is State.SNAPPED)
    rig.session.close()
    assert len(wait_for(Library().snaps)) == 1


def test_settings_that_name_missing_things_leave_the_session_working(start_rig):
    rig = start_rig({"tracking.profile": "deleted", "listening.vocabulary": "lost"})
    rig.change({"camera.source": "no such camera"})
    rig.play(1.0, 1.5)
    notices = " ".join(rig.rows("notice", "text"))
    assert all(name in notices for name in ("deleted", "lost", "no such camera"))
    assert rig.view.source_name == "test camera"
    assert rig.view.observation.tip


def test_a_change_holds_for_this_run_when_it_cannot_be_saved(rig):
    settings_path().parent.mkdir(exist_ok=True)
    settings_path().write_text("version = 9\n")
    rig.change({"display.theme": "dark"})
    assert rig.view.settings.display.theme == "dark"
    assert "version is 9" in rig.view.notice.text


def test_a_recording_that_cannot_be_written_stops(rig, tmp_path):
    (tmp_path / "clip.mp4").mkdir()
    rig.session.record(tmp_path / "clip.mp4")
    rig.show(*[np.zeros((48, 64, 3), np.uint8)] * 3)
    assert rig.view.recording is None
    assert "Cannot write" in rig.view.notice.text


def test_a_slow_server_hears_nothing_before_tell_and_holds_nothing_up(start_rig):
    with socket.create_server(("127.0.0.1", 0)) as server:
        connections = []
        threading.Thread(target=lambda: connections.append(server.accept()[0]), daemon=True).start()
        remote = {
            "telling.remote_url": f"http://127.0.0.1:{server.getsockname()[1]}/v1",
            "telling.remote_model": "any",
            "telling.remote_timeout_s": 120,
        }
        rig = start_rig(remote, real_time=True)
        rig.select_compass()
        rig.command("snap")
        rig.session.teach("compass")
        wait_for(lambda: "learnt" in rig.view.caption.text)
        assert not connections

        rig.command("tell")
        wait_for(lambda: connections and rig.view.caption.text == "Looking.")
        rig.play(6.2, 6.4)
        assert (rig.view.busy, rig.view.frame.index) == (True, rig.frames - 1)
        rig.command("stop")
        connections[0].close()
    wait_for(lambda: rig.view.result.answer)
    assert rig.view.result.answer.object == "compass"
    assert rig.view.caption.text == "Okay."


def test_a_lesson_waits_for_no_server_and_closing_stores_it(start_rig):
    with socket.create_server(("127.0.0.1", 0)) as server:
        remote = {"telling.remote_url": f"http://127.0.0.1:{server.getsockname()[1]}/v1"}
        rig = start_rig(remote | {"telling.remote_timeout_s": 120}, real_time=True)
        rig.select_compass()
        rig.command("tell")
        with server.accept()[0]:
            rig.session.teach("compass")
            wait_for(lambda: "I have learnt compass." in rig.said)
            rig.session.teach("dial")
            rig.session.close()
            assert Library().object_names() == ["compass", "dial"] and not rig.session.failed
