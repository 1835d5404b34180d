from dataclasses import replace

import pytest
from PyQt6.QtCore import QPoint, QPointF, Qt
from PyQt6.QtGui import QWheelEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QMessageBox, QPushButton, QWidget

from app.qt.settings_dialog.keeping import SpaceLabel
from app.qt.settings_dialog.pages import PAGES
from app.settings.file import load_settings
from app.settings.tables import RULES
from tests.support.drawn_things import snap_of, thing


def editor(stage, key):
    stage.desktop.show_settings()
    return stage.desktop.settings.findChild(QWidget, key)


def test_every_setting_is_on_a_page_but_the_mode_which_has_a_button():
    assert sorted(key for page in PAGES.values() for key in page) == sorted(RULES.keys() - {"display.mode"})


def test_each_kind_of_editor_saves_at_once(stage):
    editor(stage, "speaking.sounds").click()
    editor(stage, "speaking.rate_wpm").stepUp()
    QTest.keyClick(editor(stage, "camera.turn_degrees"), Qt.Key.Key_Down)
    QTest.keyClicks(editor(stage, "telling.remote_model"), "my model")
    QTest.keyClick(editor(stage, "telling.remote_model"), Qt.Key.Key_Return)
    stage.play(6, 6.2)
    saved = load_settings()
    assert (saved.speaking.sounds, saved.speaking.rate_wpm) == (False, 185)
    assert (saved.camera.turn_degrees, saved.telling.remote_model) == (90, "my model")
    assert stage.view.frame.size == (480, 640)


def test_editors_follow_changes_from_elsewhere_and_hide_passwords(start_stage):
    stage = start_stage({"camera.source": "rtsp://me:secret@127.0.0.1/camera"})
    scale = editor(stage, "worn.scale")
    stage.change({"worn.scale": 1.255})
    assert scale.value() == pytest.approx(1.255, abs=0.006)
    assert stage.session.settings.worn.scale == 1.255, "showing a value must not round it"
    assert editor(stage, "camera.source").currentText() == "Network stream"


def test_the_source_is_changed_by_name_while_running(start_stage):
    stage = start_stage()
    chooser = editor(stage, "camera.source")
    stage.wait_until(lambda: chooser.findText("Drawn desk") >= 0)
    chooser.activated.emit(chooser.findText("Drawn desk"))
    stage.wait_until(lambda: stage.view.source_name == "demo" and stage.source.ended)
    assert stage.session.settings.camera.source == "demo"


def test_every_choice_of_a_technical_setting_is_explained(stage):
    for key in (key for key in RULES if key.startswith("tracking.")):
        explained = set()
        for choice in RULES[key].choices or [RULES[key].default]:
            view = replace(stage.view, settings=stage.view.settings.changed({key: choice}))
            widget = editor(stage, key)
            stage.windows.feed.settings_changed.emit(view)
            explained.add(widget.accessibleDescription())
        assert all(explained) and len(explained) == max(1, len(RULES[key].choices)), key


def test_the_wheel_scrolls_past_a_setting_and_leaves_it(stage):
    spin, none = editor(stage, "speaking.rate_wpm"), Qt.KeyboardModifier.NoModifier
    turn = QPoint(), QPoint(0, -120), Qt.MouseButton.NoButton, none, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(spin, QWheelEvent(QPointF(5, 5), QPointF(5, 5), *turn))
    assert stage.session.settings.speaking.rate_wpm == 175


@pytest.mark.parametrize("agreed", [False, True])
def test_a_shorter_time_for_snaps_erases_only_after_a_yes(stage, monkeypatch, agreed):
    library, asked = stage.session.library, []
    library.add_snap(snap_of(thing(0)))
    with library.database.writing() as db:
        db.execute("UPDATE snaps SET taken_at = '2001-01-01T00:00:00+00:00'")
    answer = QMessageBox.StandardButton.Yes if agreed else QMessageBox.StandardButton.No
    monkeypatch.setattr(QMessageBox, "question", lambda *words, **_: asked.append(words[2]) or answer)
    chooser = editor(stage, "snaps.keep_days")
    stage.desktop.settings.tabs.setCurrentIndex(list(PAGES).index("Sn&aps"))
    stage.wait_until(lambda: "kB" in stage.desktop.settings.findChild(SpaceLabel).text())
    for _ in range(3):
        QTest.keyClick(chooser.days, Qt.Key.Key_Down)
        stage.settle()
    assert not asked and stage.session.settings.snaps.keep_days == 0
    stage.click(chooser.apply)
    stage.wait_until(lambda: asked)
    stage.settle()
    assert len(asked) == 1 and "once it is 30 days old? That takes 1 snap now." in asked[0]
    assert (len(library.snaps()), chooser.days.currentData()) == ((0, 30) if agreed else (1, 0))
    assert load_settings().snaps.keep_days == 30 * agreed


def test_a_time_that_takes_no_snap_today_is_asked_about_too(stage, monkeypatch):
    asked = []
    monkeypatch.setattr(QMessageBox, "question", lambda *words, **_: asked.append(words[2]))
    chooser = editor(stage, "snaps.keep_days")
    QTest.keyClick(chooser.days, Qt.Key.Key_Down)
    chooser.apply.click()
    stage.wait_until(lambda: asked)
    assert stage.session.settings.snaps.keep_days == 0


def test_calibration_comes_first_and_the_papers_choices_are_folded_away(stage):
    detector = editor(stage, "tracking.detector")
    stage.desktop.settings.tabs.setCurrentIndex(list(PAGES).index("&Finger"))
    calibrate, advanced = stage.desktop.settings.tabs.currentWidget().findChildren(QPushButton)
    assert "Calibrate" in calibrate.text() and not detector.isVisible()
    stage.click(advanced)
    assert detector.isVisible() and calibrate.y() < editor(stage, "tracking.profile").y()


def test_a_source_that_works_is_not_called_missing(stage, monkeypatch):
    monkeypatch.setattr("app.qt.settings_dialog.editors.list_cameras", list)
    chooser = editor(stage, "camera.source")
    stage.wait_until(lambda: chooser.findText("Drawn desk") >= 0)
    assert chooser.currentText() == "In use: test camera"
