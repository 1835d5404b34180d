import pytest

from app.cues import END, Schedule, check_words, parse_cues
from speech.vocabulary import english_vocabulary


def test_cues_come_in_order_of_time_and_then_as_written():
    schedule = Schedule(parse_cues(" END:Snap, end:tell,3.5:stop, 0:start,"))
    assert [[cue.request.command for cue in schedule.due(t)] for t in (0, 3.4, 1e9, END)] == [
        ["start"],
        [],
        ["stop"],
        ["snap", "tell"],
    ]


@pytest.mark.parametrize("text", ["start", "-1:start", "nan:start", "inf:stop", "1:jump", "1:", "1:2:stop"])
def test_a_bad_cue_is_named(text):
    with pytest.raises(ValueError, match=text.removeprefix("1:j")):
        check_words(parse_cues(f"0:start,{text}"), english_vocabulary())


def test_words_pass_if_they_are_a_request_or_may_answer_a_question():
    cues = parse_cues("1:When does it expire?,2:remember this,4:Coffee cup,5:yes")
    check_words(cues, english_vocabulary())
    assert cues[2].request.about == "Coffee cup"
