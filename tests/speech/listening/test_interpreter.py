"""Questions and dictation, heard step by step in a recording."""

import math

import numpy as np
import pytest

from speech.events import Dictated
from speech.listening.naming import Favoured
from speech.listening.sound_files import FileListener
from speech.samples import RATE_HZ
from speech.vocabulary import english_vocabulary


@pytest.fixture
def listener(moonshine, spoken):
    def of(*texts, pause_s=1.6):
        parts = [np.pad(spoken(text), (round(pause_s * RATE_HZ), 0)) for text in texts]
        return FileListener(np.pad(np.concatenate(parts), (RATE_HZ, RATE_HZ)), moonshine)

    return of


def rest(listener):
    return [
        each.hearings[0] if isinstance(each, Dictated) else each.command for each in listener.until(math.inf)
    ]


def test_a_whole_lesson_with_each_question_opened_after_the_last_answer(listener):
    file = listener(
        "yes", "remember this", "this is a water bottle", "yes", "I keep it in the fridge", "no", "start"
    )
    events = file.until(math.inf)
    assert next(events).command == "teach"
    file.expect("name", ["bottle"])
    assert next(events).hearings[0] == "water bottle"
    file.expect("yes_no")
    assert next(events).command == "yes"
    file.expect("description")
    assert next(events).hearings[0].rstrip(".") == "I keep it in the fridge"
    file.expect(None)
    assert [each.command for each in events] == ["start"]


def test_a_lone_stop_ends_dictation_but_other_commands_can_be_names(listener):
    file = listener("stop", "stop sign", "no", "reset")
    file.expect("name", ["Stop Sign"])
    heard = list(file.until(math.inf))
    assert [getattr(each, "command", None) for each in heard] == ["stop", None, "no", None]
    assert heard[1].hearings[0] == "Stop Sign"


def test_a_pause_for_thought_does_not_end_a_description(listener):
    file = listener("take one every morning", "with a glass of water", pause_s=0.4)
    file.expect("description")
    (text,) = rest(file)
    assert "morning" in text
    assert "water" in text


def test_only_what_has_ended_is_given(listener):
    file = listener("start", "stop")
    assert list(file.until(2.9)) == []
    assert [each.command for each in file.until(4.0)] == ["start"]
    assert list(file.until(4.1)) == []
    assert rest(file) == ["stop"]


def test_each_way_to_say_stop_is_one_stop(listener):
    assert rest(listener("stop stop", "stop please", "okay, stop")) == ["stop"] * 3
    assert rest(listener("stop", "stop", pause_s=0)) == ["stop"]


def test_an_unknown_kind_of_question_is_refused(listener):
    with pytest.raises(ValueError, match="colour"):
        listener("yes").expect("colour")


def test_favoured_names_win_from_behind_and_unknown_ones_can_still_win():
    favoured = Favoured(["mug", "The Hobbit", "toothbrush"], english_vocabulary())
    assert favoured.ranked({"Blue mud.": 0.5, "It's a blue mug": 0.1}) == ("blue mug", "blue mud")
    assert favoured.ranked({"It is called the hobbit": 0.1, "a tooth brush": 0.05}) == (
        "The Hobbit",
        "toothbrush",
    )
    assert favoured.ranked({"theremin": 0.9, "mug": 0.001, "this is": 0.05}) == ("theremin", "mug")
    assert favoured.ranked({"tug": 0.4, "mug": 0.02, "jug": 0.01}) == ("mug", "tug", "jug")


@pytest.mark.parametrize("quiet_s", [0, 3])
def test_a_name_is_whole_in_digital_silence_and_at_a_files_very_start(moonshine, spoken, quiet_s):
    file = FileListener(np.pad(spoken("blue mug"), (quiet_s * RATE_HZ, 0)), moonshine)
    file.expect("name")
    (heard,) = file.until(math.inf)
    assert "blue mug" in heard.hearings[:2]


@pytest.mark.parametrize("kind", ["name", "description"])
def test_real_people_can_stop_a_question(shared_data, moonshine, kind):
    heard = []
    for path in sorted((shared_data / "speech" / "stop").iterdir())[::8]:
        file = FileListener(path, moonshine)
        file.expect(kind)
        heard.append(rest(file))
    assert heard.count(["stop"]) >= len(heard) - 1, heard
