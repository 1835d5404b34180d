import numpy as np
import pytest
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QAction
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QProgressBar,
    QWidget,
)

from app.protocol import Command, State
from app.qt.live.colours import MINT, TRAILS
from app.qt.theme import CONTRAST, DARK, LIGHT
from app.qt.widgets import Card
from tests.support.rig import CIRCLING, ROUND_THE_COMPASS, scene
from tests.support.stage import halves, pixels, where
from vision.errors import VisionError
from vision.sources.demo import DemoScene
from vision.sources.opening import open_source
from vision.sources.source import frames

Key, CONTROL = Qt.Key, Qt.KeyboardModifier.ControlModifier


def test_the_buttons_lead_from_a_circling_finger_to_its_name(stage):
    stage.teach_demo_things()
    bar, picture = stage.live.commands, stage.live.picture
    assert [word for word, button in bar.buttons.items() if button.isVisible()] == ["ask", "read", "start"]
    stage.click(bar.buttons[Command.START])
    stage.play(*CIRCLING)
    assert bar.title.text() == "Circling"
    assert bar.buttons[Command.STOP].property("role") == "primary"
    drawn = where(pixels(picture), MINT)
    for point in (stage.view.observation.tip, *stage.view.path[5::10]):
        on_screen = picture.viewport.to_screen(point)
        assert np.hypot(*(drawn - (on_screen.x(), on_screen.y())).T).min() < 3
    stage.click(bar.buttons[Command.STOP])
    stage.play(CIRCLING[1], 5.4)
    stage.click(bar.buttons[Command.SNAP])
    assert stage.live.result.preview.image.hasAlphaChannel()
    stage.click(bar.buttons[Command.TELL])
    assert stage.live.result.headline.text() == "compass"
    assert "north" in stage.live.result.sentence.text()


def test_the_keys_give_commands_and_step(stage):
    stage.select_compass()
    for key, state in [
        (Key.Key_4, State.SNAPPED),
        (Key.Key_PageUp, State.WAITING),
        (Key.Key_Space, State.TRACKING),
        (Key.Key_6, State.WAITING),
        (Key.Key_PageDown, State.TRACKING),
    ]:
        stage.press(key)
        assert stage.view.state is state


def test_typing_a_name_gives_no_commands(stage):
    stage.press(Key.Key_T, CONTROL)
    for key in (Key.Key_1, Key.Key_Space, Key.Key_M):
        stage.press(key)
    assert (stage.live.teach.name.text(), stage.view.state) == ("1 m", State.WAITING)
    stage.press(Key.Key_Escape)
    stage.press(Key.Key_1)
    assert stage.view.state is State.TRACKING


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_loop_drawn_with_the_mouse_cuts_out_what_was_under_it(stage, mirrored):
    stage.windows.feed.set_mirrored(mirrored)
    stage.show(*[halves()] * 3)
    rect = stage.live.picture.viewport.rect
    shown = pixels(stage.live.picture)[round(rect.center().y()), round(rect.left() + rect.width() / 4)]
    assert tuple(shown) == ((255, 0, 0) if mirrored else (0, 0, 255))
    stage.drag([rect.topLeft() + QPointF(x, y) * rect.width() / 640 for x, y in ROUND_THE_COMPASS])
    stage.command("snap")
    cutout = stage.view.result.cutout
    assert tuple(cutout[len(cutout) // 2, cutout.shape[1] // 2]) == (*shown, 255)


def test_a_click_on_the_picture_selects_nothing(stage):
    stage.drag([stage.live.picture.rect().center()])
    assert (stage.view.state, stage.view.caption) == (State.WAITING, None)


def test_the_mirror_belongs_to_one_camera(start_stage):
    stage = start_stage({"camera.mirrored": ["Another"]})
    assert not stage.view.mirrored
    stage.press(Key.Key_M, CONTROL | Qt.KeyboardModifier.ShiftModifier)
    assert stage.session.settings.camera.mirrored == ("Another", "test camera")


def test_a_snap_is_named_corrected_and_found_in_the_library(stage):
    card, name = stage.live.teach, "<b>R&D</b> dial"
    stage.select_compass()
    stage.command("tell")
    stage.click(stage.live.result.name_it)
    assert not card.teach.isEnabled()
    card.name.setText(name)
    card.about.setText("It points.")
    stage.click(card.teach)
    assert stage.live.result.headline.text() == name
    assert stage.live.result.headline.textFormat() == Qt.TextFormat.PlainText
    stage.press(Key.Key_T, CONTROL)
    assert card.confirm.isVisible()
    card.name.setText(name)
    stage.wait_until(lambda: "Add" in card.teach.text())
    card.name.setText("compass")
    QTest.keyClick(card.name, Key.Key_Return)
    stage.settle()
    stage.press(Key.Key_2, CONTROL)
    stage.wait_until(lambda: stage.desktop.library.disk_jobs.idle)
    assert len(stage.desktop.library.objects.list.entries) == 2
    stage.press(Key.Key_1)
    assert stage.view.state is State.TOLD, "the keys of the live page rest while the library shows"


def test_text_that_was_read_can_be_copied(stage):
    stage.show(*[DemoScene(zoom=2).picture(6.2)] * 3)
    stage.session.select([(420, 140), (840, 120), (860, 440), (440, 470), (410, 160)])
    stage.command("tell")
    stage.click(stage.live.result.copy)
    assert "ROAD TRIP" in QApplication.clipboard().text()


def test_a_thing_held_up_is_learnt(stage):
    stage.press(Key.Key_T, CONTROL)
    stage.live.teach.name.setText("desk")
    stage.click(stage.live.teach.gather)
    stage.play(6.0, 6.2)
    assert stage.live.guided_task.isVisible()
    assert stage.live.commands.title.text() == "Learning"
    for second in range(30):
        if stage.view.gathering:
            stage.play(second, second + 1)
    assert stage.session.library.object_names() == ["desk"]
    assert not stage.live.guided_task.isVisible()


def test_calibration_shows_its_mask_and_prompt_and_can_be_left(stage):
    hand = scene().picture(12.6)
    stage.show(hand)
    plain = pixels(stage.live.picture)
    stage.press(Key.Key_K, CONTROL)
    stage.show(hand, hand)
    assert stage.live.commands.advice.text() == stage.view.calibration.prompt
    palm = stage.live.picture.viewport.to_screen((315, 220)).toPoint()
    before, after = (each[palm.y(), palm.x()] for each in (plain, pixels(stage.live.picture)))
    assert before[2] > before[1] and after[1] > after[2], "skin turns green"
    stage.press(Key.Key_Escape)
    assert stage.view.calibration is None and stage.live.result.isVisible()


def test_diagnostics_show_stage_times_and_layers(stage):
    stage.press(Key.Key_D, CONTROL)
    stage.play(1.0, 1.6)
    stage.wait_until(
        lambda: stage.show(scene().picture(1.6)) or " ms" in stage.live.diagnostics.figures.text()
    )
    assert stage.live.diagnostics.isVisible() and stage.windows.controls.diagnostics.isChecked()
    assert stage.view.observation.sighting.heat is not None


def test_with_several_fingers_a_trail_is_drawn(start_stage):
    stage = start_stage({"tracking.fingers": 5})
    for step in range(12):
        stage.show(scene().picture(2 + step / 15))
    tip = stage.view.observation.tips[0]
    trail = where(pixels(stage.live.picture), TRAILS[tip.id % len(TRAILS)])
    assert np.ptp(trail, axis=0).max() > 60


def test_a_recorded_clip_replays(stage):
    stage.press(Key.Key_R, CONTROL)
    path = stage.view.recording
    stage.play(1, 2)
    stage.press(Key.Key_R, CONTROL)
    with open_source(str(path)) as clip:
        assert len(list(frames(clip))) >= 10


def test_a_fault_is_shown_until_it_is_dismissed(stage):
    stage.source.items.put(VisionError("The <camera> fell off. Put it back."))
    stage.wait_until(stage.desktop.notice.isVisible)
    assert stage.desktop.notice.text.text() == "The <camera> fell off. Put it back."
    stage.click(stage.desktop.notice.findChild(QAbstractButton))
    stage.play(6, 6.2)
    assert not stage.desktop.notice.isVisible()


def test_the_theme_changes_while_running(stage):
    for name, theme in (("contrast", CONTRAST), ("dark", DARK), ("light", LIGHT)):
        stage.change({"display.theme": name})
        picture = pixels(stage.desktop)
        assert len(where(picture[:4, :4], theme.ground)) == 16
        assert len(where(pixels(stage.live.commands.title), theme.text)) > 20


def test_every_control_has_a_name_and_a_key(stage):
    stage.desktop.show_settings()
    kinds = QAbstractButton | QComboBox | QLineEdit | QAbstractSpinBox | QProgressBar
    for widget in stage.desktop.findChildren(QWidget):
        inner = isinstance(widget.parent(), QAbstractSpinBox | QComboBox) or widget.objectName().startswith(
            "Scroll"
        )
        if isinstance(widget, kinds) and not inner:
            assert widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()), widget
            assert isinstance(widget, QProgressBar) or widget.focusPolicy() & Qt.FocusPolicy.TabFocus, widget
        if isinstance(widget, QLabel) and widget.text():
            assert widget.textFormat() == Qt.TextFormat.PlainText, widget.text()
    actions = [*stage.windows.controls.findChildren(QAction), *stage.desktop.actions()]
    keys = [key.toString() for action in set(actions) for key in action.shortcuts()]
    assert all(action.shortcuts() for action in actions) and len(keys) == len(set(keys))


def test_no_text_widens_the_window(stage):
    stage.desktop.resize(640, 400)
    stage.settle()
    stage.live.result.headline.setText("x" * 500)
    stage.live.commands.advice.setText("y" * 500)
    stage.settle()
    assert stage.desktop.minimumSizeHint().width() <= 640 == stage.desktop.width()


def test_a_request_can_be_typed(stage):
    stage.press(Key.Key_Slash)
    QTest.keyClicks(stage.live.commands.request, "what colour is it")
    stage.press(Key.Key_Return)
    assert stage.said[-1].startswith("It is ") and stage.live.picture.hasFocus()


def test_large_text_grows_and_one_card_shows_at_a_time(start_stage):
    stage = start_stage({"display.welcome": True})
    usual_px = stage.live.commands.advice.fontMetrics().height()
    stage.change({"display.text_size": "largest"})
    assert stage.live.commands.advice.fontMetrics().height() > 1.8 * usual_px
    stage.change({"display.text_size": "normal"})
    assert stage.live.commands.advice.fontMetrics().height() == usual_px
    for command, card in (("reset", stage.live.welcome), ("ask", stage.live.result)):
        stage.command(command)
        assert [each for each in stage.live.findChildren(Card) if each.isVisible()] == [card]
