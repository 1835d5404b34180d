import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QWidget

from app.qt.settings_dialog.dialog import PAGES
from app.settings.file import load_settings
from app.settings.tables import RULES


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
