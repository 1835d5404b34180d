import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

from app.errors import AppError
from app.protocol import State
from app.qt.live.colours import AMBER, MINT, WHITE
from app.qt.windows import find_screen, require_screen
from app.settings.file import load_settings
from tests.support.rig import CIRCLING
from tests.support.stage import halves, pixels, where

Key = Qt.Key


@pytest.fixture
def worn(start_stage):
    return start_stage({"display.mode": "hmd", "camera.mirrored": ["test camera"]})


def at_size(stage, width, height):
    stage.worn.showNormal()
    stage.wait_until(lambda: stage.worn.resize(width, height) or stage.worn.width() == width)
    return pixels(stage.worn)


def test_it_is_full_screen_and_never_mirrored(worn):
    worn.show(halves())
    assert worn.worn.isFullScreen() and not worn.desktop.isVisible()
    picture = at_size(worn, 640, 400)
    assert (tuple(picture[200, 150]), tuple(picture[200, 490])) == ((0, 0, 255), (255, 0, 0))


def test_one_key_goes_to_the_desktop_and_back(worn):
    worn.press(Key.Key_F11)
    assert worn.desktop.isVisible() and not worn.worn.isVisible()
    worn.press(Key.Key_F11)
    assert worn.worn.isFullScreen() and not worn.desktop.isVisible()


def test_a_clicker_steps_through_the_protocol(worn):
    worn.press(Key.Key_PageDown)
    worn.play(*CIRCLING)
    worn.press(Key.Key_Right)
    worn.play(CIRCLING[1], 5.4)
    for key in (Key.Key_Space, Key.Key_PageDown, Key.Key_Escape):  # clickers send Esc too
        worn.press(key)
    assert worn.rows("state", "state")[-4:] == ["tracking", "review", "snapped", "told"]
    assert worn.worn.isVisible()
    worn.press(Key.Key_Left)
    assert worn.view.state is State.WAITING


@pytest.mark.parametrize("size", [(640, 400), (1920, 1080)])
def test_captions_are_large_and_inside_the_picture(worn, size):
    worn.change({"worn.see_through": "optical"})
    worn.select_compass()
    worn.command("tell")
    worn.session.say("HIGH " * 30)
    worn.settle()
    letters = where(at_size(worn, *size), WHITE)
    lowest = letters[letters[:, 1] > 0.86 * size[1]]
    assert np.ptp(lowest[:, 1]) >= 0.045 * size[1], "the height of a capital"
    assert letters.min() > 0 and (letters.max(axis=0) < np.array(size) - 5).all()


def test_the_optical_overlay_is_black_and_can_be_aligned(worn):
    worn.select_compass()
    worn.press(Key.Key_O)

    def loop():
        picture = at_size(worn, 640, 400)[70:290]
        assert (picture == 0).all(axis=2).mean() > 0.95
        return where(picture, MINT)[:, 0]

    before = loop()
    for _ in range(5):
        worn.press(Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
    assert loop().min() - before.min() == pytest.approx(0.05 * 533, abs=2)
    for _ in range(10):
        worn.press(Key.Key_Minus)
    assert np.ptp(loop()) / np.ptp(before) == pytest.approx(0.8, abs=0.03)
    assert load_settings().worn.scale == 0.8
    worn.press(Key.Key_0)
    assert loop().min() == before.min()


@pytest.mark.parametrize("squeeze", [False, True])
def test_both_eyes_see_the_same(worn, squeeze):
    worn.change({"worn.squeeze": squeeze})
    worn.select_compass()
    worn.command("tell")
    worn.press(Key.Key_E)
    left, right = np.hsplit(at_size(worn, 1280, 400).astype(int), 2)
    assert np.abs(left - right).mean() < 0.5
    width, height = np.ptp(where(left, AMBER), axis=0)
    assert (width / height < 0.7) == squeeze


def test_a_display_is_found_by_name_or_number(qapp):
    screen = QApplication.primaryScreen()
    assert find_screen("") is find_screen("0") is find_screen(screen.name()) is screen
    with pytest.raises(AppError, match=r"no display 'glasses'\. Choose from 0"):
        require_screen("glasses")


def test_a_saved_display_that_is_unplugged_gives_way_to_the_main_one(start_stage):
    assert start_stage({"display.mode": "hmd", "display.screen": "glasses"}).worn.isFullScreen()


def test_there_are_ways_out_besides_the_key_that_macos_takes(worn):
    both = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
    for leave in (
        lambda: worn.press(Key.Key_W),
        lambda: worn.press(Key.Key_W, both),
        lambda: QTest.mouseDClick(worn.worn, Qt.MouseButton.LeftButton),
    ):
        leave()
        worn.wait_until(worn.desktop.isVisible)
        worn.press(Key.Key_W, both)
        assert worn.worn.isVisible()


def test_a_pointed_answer_leaves_the_view_free_and_suggests_no_loop(start_stage, monkeypatch):
    stage, plates = start_stage({"display.mode": "hmd", "worn.see_through": "optical"}), []
    stage.point_at_compass()
    stage.command("ask")
    stage.worn._way_back = None
    monkeypatch.setattr("app.qt.live.scene.Scene.paint_marks", lambda *_: None)
    monkeypatch.setattr("app.qt.worn.wrapped", lambda text, *_: plates.append(text) or (text,))
    assert (at_size(stage, 640, 400).max(axis=2) > 0).mean() < 0.2
    assert plates[-1] == "Answered"
