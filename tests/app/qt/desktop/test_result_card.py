from dataclasses import replace

import pytest
from PyQt6.QtWidgets import QLabel

from app.qt.desktop.result_card import headline
from app.session.core.view_state import Result
from app.telling.answer import Answer
from tests.support.drawn_things import thing


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (Answer(guess="mug", kind="crockery"), "Looks like mug"),
        (Answer(kind="fruit", colour="red"), "Some kind of fruit"),
        (Answer(unread=True), "Text that is hard to read"),
    ],
)
def test_the_headline_says_as_much_as_is_known(answer, expected):
    assert headline(answer) == expected


def texts(card):
    return "\n".join(each.text() for each in card.findChildren(QLabel) if each.isVisible())


def test_the_card_shows_colour_unread_text_and_the_parts_to_come(stage):
    answer = Answer(text="One", say="It says: One.", colour="red", unread=True, more=("Two.", "Three."))
    stage.windows.feed.changed.emit(replace(stage.view, result=Result(thing(0), None, answer), more_parts=2))
    for expected in ("Colour: red", "could not be read", "“Go on” has 2 more parts", "Three."):
        assert expected in texts(stage.live.result)
    assert stage.live.commands.buttons["more"].isVisible()


def test_the_demo_never_says_that_a_snap_is_kept(start_stage):
    stage = start_stage(demo=True)
    stage.select_compass()
    stage.command("snap")
    assert "Nothing is kept" in texts(stage.live.demo)
    assert "does not keep" in texts(stage.live.result) and "library" not in texts(stage.live)
