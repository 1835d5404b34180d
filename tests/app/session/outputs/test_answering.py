"""The parts of an answer. The recognisers are stood in for, so that each part comes when the test says."""

import threading

import pytest

from app.telling.answer import Answer

LONG = Answer(say="A letter. Dear Ada.", more=("Second.", "Third."))


@pytest.fixture
def reading(monkeypatch):
    """Cleared, it holds the answer back after its opening."""
    may_finish = threading.Event()

    def tell_offline(_teller, _image, surroundings=False, on_opening=None):
        if on_opening:
            on_opening("A letter.")
            may_finish.wait(120)
        return LONG

    may_finish.set()
    monkeypatch.setattr("app.telling.teller.Teller.tell_offline", tell_offline)
    yield may_finish
    may_finish.set()


def test_go_on_gives_each_part_in_turn_and_say_again_the_last(reading, rig):
    rig.select_compass()
    rig.command("tell")
    assert rig.view.more_parts == 2
    rig.command("more", "stop", "faster", "repeat", "more", "more")
    assert rig.said[1:] == [LONG.say, "Second.", "Okay.", "Faster.", "Second.", "Third.", "That is all."]
    rig.command("tell", "reset", "more")
    assert rig.said[-1] == "That is all." and rig.view.more_parts == 0


def test_the_opening_is_spoken_while_the_rest_is_read_but_only_after_tell(reading, start_rig):
    rig = start_rig(real_time=True)
    reading.clear()
    rig.select_compass()
    rig.command("snap")
    assert rig.rows("opening", "text") == []
    rig.command("tell")
    rig.wait_until(lambda: rig.rows("opening", "text") == ["A letter."])
    assert rig.view.busy
    reading.set()
    rig.wait_until(lambda: LONG.say in rig.said)


def test_an_answer_stopped_before_it_came_is_kept_for_go_on(reading, start_rig):
    rig = start_rig(real_time=True)
    reading.clear()
    rig.select_compass()
    rig.command("tell", "stop")
    reading.set()
    rig.wait_until(lambda: rig.view.more_parts == 3)
    assert LONG.say not in rig.said
    rig.command("more")
    assert rig.said[-1] == LONG.say
