import pytest

from app.cues import END, Schedule, parse_cues


def test_cues_come_in_order_of_time_and_then_as_written():
    schedule = Schedule(parse_cues(" END:Snap, end:tell,3.5:stop, 0:start,"))
    assert [[cue.request.command for cue in schedule.due(t)] for t in (0, 3.4, 1e9, END)] == [
        ["start"],
        [],
        ["stop"],
        ["snap", "tell"],
    ]


@pytest.mark.parametrize("text", ["start", "-1:start", "nan:start", "inf:stop", "1:begin", "1:", "1:2:stop"])
def test_a_bad_cue_is_named(text):
    with pytest.raises(ValueError, match=text):
        parse_cues(f"0:start,{text}")
