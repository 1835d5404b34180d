import pytest

from app.library.store import Library
from tests.support.rig import ROUND_THE_COMPASS


def say(rig, *sentences):
    for words in sentences:
        rig.session.request(words)
        rig.settle()


@pytest.fixture
def told(rig):
    """The compass is taught as "dial", and has just been named so."""
    rig.select_compass()
    rig.command("snap")
    rig.session.teach("dial")
    rig.command("tell")
    assert rig.rows("tell", "object") == ["dial"]
    return rig


def test_a_wrong_name_is_replaced_and_that_can_be_undone(told):
    say(told, "that's wrong", "no", "compass", "yes")
    assert told.said[-1] == "It is now called compass." and Library().object_names() == ["compass"]
    told.command("tell", "undo")
    assert told.rows("tell", "object")[-1] == "compass" and Library().object_names() == ["dial"]


def test_another_thing_is_told_apart_in_later_views_even_with_no_name(rig):
    rig.teach_demo_things()
    rig.select_compass()
    rig.command("tell")
    say(rig, "that's wrong", "yes", "never mind")
    assert rig.said[-3:-2] == ["I will not call it compass."] and rig.said[-1] == "Done."
    rig.session.select([(x + 5, y - 4) for x, y in ROUND_THE_COMPASS])
    rig.command("tell", "undo", "tell")
    assert rig.rows("tell", "object") == ["compass", None, "compass"]


@pytest.mark.parametrize("words", ["forget this", "forget the dial"])
def test_forgetting_asks_first_and_goes_to_the_trash(told, words):
    say(told, words, "no")
    assert told.said[-2].startswith("Shall I forget dial?") and Library().object_names() == ["dial"]
    say(told, words, "yes", "what have I taught you")
    assert told.said[-1].startswith("You have taught me nothing") and Library().trash.latest()
    say(told, "undo that", "what have I taught you")
    assert told.said[-2:] == ["I have brought back dial.", "You have taught me one thing: dial."]


def test_undo_takes_back_each_change_in_turn(told):
    say(told, "rename the dial", "needle", "yes", "forget the needle", "yes")
    names = []
    for _ in range(4):
        told.command("undo")
        names.append(Library().object_names())
    assert names == [["needle"], ["dial"], [], []] and told.said[-1] == "There is nothing to undo."


def test_what_cannot_be_amended_is_said(rig):
    rig.teach_demo_things()
    say(rig, "that's wrong", "forget the ladder")
    assert rig.said == ["I have named nothing just now.", "I know nothing called ladder."]


def test_a_look_alike_is_pointed_out_while_teaching(told):
    say(told, "remember this", "spare dial", "spell that", "yes")
    assert told.said[-1].startswith("It looks much like dial. Will you show me the side that differs?")
    say(told, "yes")
    told.play(6.2, 6.3)
    assert told.view.gathering.name == "spare dial"
