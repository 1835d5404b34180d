"""Asking and teaching by key and button, in both displays."""

import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeySequence
from PyQt6.QtTest import QTest

from app.qt.live.colours import MINT
from speech.commands import SPOKEN_COMMANDS
from tests.support.stage import pixels, where

Key = Qt.Key
both_displays = pytest.mark.parametrize("mode", ["desktop", "hmd"])


@both_displays
def test_every_command_has_a_key_that_works(start_stage, monkeypatch, mode):
    stage, given = start_stage({"display.mode": mode}), []
    monkeypatch.setattr(stage.session._components, "give", lambda request: given.append(request.command))
    for command in SPOKEN_COMMANDS.values():
        keys = QKeySequence(command.key)[0]
        stage.press(keys.key(), keys.keyboardModifiers())
    assert given == list(SPOKEN_COMMANDS)


@both_displays
def test_a_name_is_typed_and_the_offers_are_answered_by_key(start_stage, mode):
    stage = start_stage({"display.mode": mode})
    stage.select_compass()
    stage.press(Key.Key_T)
    assert stage.view.question.kind == "name"
    before = pixels(stage.windows.window)
    for letter in "ny 1 dial":  # each of these is a shortcut at other times
        QTest.keyClick(stage.windows.window.windowHandle(), letter)
    assert (pixels(stage.windows.window) != before).any()
    stage.press(Key.Key_Return)
    assert stage.session.library.object_names() == ["ny 1 dial"]
    assert (
        stage.view.question.kind == "yes_no" and stage.live.question.text.text() == stage.view.question.text
    )
    stage.press(Key.Key_N)
    stage.press(Key.Key_Y)
    assert stage.view.question.kind == "description"
    stage.press(Key.Key_Escape)
    assert stage.view.question is None
    stage.press(Key.Key_1)
    assert stage.view.state == "tracking"


def test_the_button_asks_and_the_card_says_that_nothing_is_saved(stage):
    stage.teach_demo_things()
    stage.point_at_compass()
    stage.click(stage.live.commands.buttons["ask"])
    card = stage.live.result
    assert "Not saved" in card.facts.text() and stage.session.library.snaps() == []
    assert len(where(pixels(stage.live.picture), MINT)) > 300, "the outline"
    stage.click(stage.live.commands.buttons["snap"])
    assert "Not saved" not in card.facts.text() and len(stage.session.library.snaps()) == 1
