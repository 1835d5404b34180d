import math

import cv2
import numpy as np
import pytest
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtWidgets import QMessageBox

from app.pointing.hand_draft import CLICK, POINT
from app.qt.hand_editor.editor import HandEditor
from app.storage.hand_models import default_hand_model, load_hand_model
from benchmarks.contour.rendering import Pose, render
from vision.detectors.contour.detector import ContourDetector
from vision.detectors.detector import Search
from vision.frame import Frame
from vision.sources.recording import Recorder

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
THUMB = 13


@pytest.fixture
def editor(qtbot, clutter):
    dialog = HandEditor("standard", render(clutter.background, clutter.person, Pose((250, 90), -15)))
    qtbot.addWidget(dialog, before_close_func=lambda widget: widget.draft.mark_saved())
    with qtbot.waitExposed(dialog, timeout=60_000):
        dialog.show()
    return dialog


def on_screen(editor, xy):
    return editor.canvas.to_widget.map(QPointF(*xy)).toPoint()


def drag(qtbot, editor, start, end):
    qtbot.mousePress(editor.canvas, LEFT, pos=on_screen(editor, start))
    for xy in np.linspace(start, end, 4)[1:]:
        qtbot.mouseMove(editor.canvas, on_screen(editor, xy))
    qtbot.mouseRelease(editor.canvas, LEFT, pos=on_screen(editor, end))


def finish(qtbot, editor):
    qtbot.waitUntil(lambda: not editor.busy, timeout=300_000)


def test_a_drag_is_one_step_of_undo_and_moves_a_shared_point_in_both_poses(qtbot, editor):
    before = editor.draft.points()
    drag(qtbot, editor, before[2], (150, 200))
    for pose in (POINT, CLICK):
        assert editor.draft.points(pose)[2] == pytest.approx((150, 200), abs=1.5)
    editor.panel.undo.click()
    assert (editor.draft.points() == before).all() and not editor.panel.undo.isEnabled()
    editor.panel.redo.click()
    assert editor.draft.points()[2] == pytest.approx((150, 200), abs=1.5)


def test_the_click_pose_has_its_own_thumb_and_its_own_place(qtbot, editor):
    before = editor.draft.shape("")
    editor.panel.poses.button(CLICK).click()
    drag(qtbot, editor, (20, 20), (90, 50))
    assert editor.draft.shape("") == before
    thumb = editor.draft.points()[THUMB]
    drag(qtbot, editor, thumb, thumb - (0, 20))
    after = editor.draft.shape("")
    assert after.point == before.point
    assert np.subtract(after.click[THUMB], before.click[THUMB]) == pytest.approx((0, -20), abs=1.5)


def test_points_are_added_and_removed_but_the_fingertip_stays(qtbot, editor):
    points, tip = editor.draft.points(), editor.draft.tip
    between = (points[0] + points[1]) / 2 - (15, 0)
    qtbot.mouseDClick(editor.canvas, LEFT, pos=on_screen(editor, between))
    assert editor.draft.points()[1] == pytest.approx(between, abs=1.5) and editor.draft.tip == tip + 1
    qtbot.mouseClick(editor.canvas, RIGHT, pos=on_screen(editor, between))
    qtbot.mouseClick(editor.canvas, RIGHT, pos=on_screen(editor, points[tip]))
    assert (editor.draft.points() == points).all() and "fingertip" in editor.panel.status.text()


def test_keys_alone_can_edit(qtbot, editor):
    before, index = editor.draft.points(), editor.draft.tip + 1
    for key in (Qt.Key.Key_N, Qt.Key.Key_Right, Qt.Key.Key_Right):
        qtbot.keyClick(editor.canvas, key)
    assert np.flatnonzero(editor.draft.points()[:, 0] > before[:, 0] + 1).tolist() == [index]
    qtbot.keyClick(editor.canvas, Qt.Key.Key_Plus)
    assert np.ptp(editor.draft.points()[:, 1]) == pytest.approx(1.03 * np.ptp(before[:, 1]))


def test_a_fitted_and_saved_hand_is_used_by_the_tracker(qtbot, editor, clutter):
    editor.panel.mirror.click()
    editor.panel.fit.click()
    finish(qtbot, editor)
    assert math.dist(editor.draft.points()[editor.draft.tip], (250, 90)) < 35
    with qtbot.waitSignal(editor.saved) as saved:
        editor.panel.save.click()
    assert saved.args == ["default"] and not editor.draft.unsaved
    frame = Frame(render(clutter.background, clutter.person, Pose((400, 140), 10, thumb=0)))
    sighting = ContourDetector(hand_model=default_hand_model()).detect(frame, Search(frame.box, still=True))
    assert math.dist(sighting.tips[0].xy, (400, 140)) < 8 and sighting.pressed


def test_a_frame_of_a_video_is_loaded_and_a_bad_file_is_explained(qtbot, editor, tmp_path):
    recorder = Recorder(tmp_path / "hand.mp4", 10)
    for level in (20, 120, 220):
        recorder.write(np.full((240, 320, 3), level, np.uint8))
    recorder.close()
    before = editor.draft.points()
    editor.open_file(tmp_path / "hand.mp4")
    finish(qtbot, editor)
    editor.panel.frame.setValue(2)
    finish(qtbot, editor)
    assert editor.canvas.pictures[POINT].pixelColor(5, 5).red() == pytest.approx(220, abs=8)
    assert editor.draft.points() == pytest.approx(before / 2)
    editor.panel.frame.setValue(9)
    finish(qtbot, editor)
    assert "only 3 frames" in editor.panel.status.text()
    (tmp_path / "bad.png").write_bytes(cv2.imencode(".png", np.zeros((9, 9), np.uint8))[1].tobytes()[:20])
    editor.open_file(tmp_path / "bad.png")
    finish(qtbot, editor)
    assert "bad.png" in editor.panel.status.text()


def test_closing_offers_to_save(qtbot, editor, monkeypatch):
    qtbot.keyClick(editor.canvas, Qt.Key.Key_Up)
    for answer, stays in (
        (QMessageBox.StandardButton.Cancel, True),
        (QMessageBox.StandardButton.Save, False),
    ):
        monkeypatch.setattr(QMessageBox, "question", lambda *_, answer=answer: answer)
        editor.close()
        assert editor.isVisible() == stays
    assert load_hand_model("default").shapes == (editor.draft.shape("default"),)
