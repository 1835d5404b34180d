import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.errors import AppError
from app.pointing.pointer import CLICK_MODES, Pointer, PointerSettings
from app.pointing.stream import pointer_rows
from vision.detectors.detector import Sighting
from vision.fingertip import Fingertip
from vision.following.observation import NumberedTip, Observation
from vision.frame import Box

SIZE = (640, 480)


def observation(index, xy, thumb_in=False, following=True):
    finger, tips = (Fingertip(xy), (NumberedTip(1, xy),)) if xy else (None, ())
    return Observation(
        index, index / 30, Box(0, 0, *SIZE), finger, tips, following, Sighting(pressed=thumb_in)
    )


def play(frames, click="thumb"):
    pointer = Pointer(PointerSettings(click, dwell_s=0.5))
    return [pointer.update(observation(index, *frame), SIZE) for index, frame in enumerate(frames)]


def events(states):
    return [event for state in states for event in state.events]


AIMING = [((100, 100), False)] * 12


def test_a_click_lands_where_the_finger_was_before_the_thumb_nudged_it():
    nudged = [((104, 105), False), ((108, 110), False), *[((110, 112), True)] * 6, ((109, 111), False)]
    states = play(AIMING + nudged)
    assert events(states) == ["press", "release", "click"]
    assert {state.xy for state in states if state.pressed or state.events} == {(100, 100)}


def test_moving_while_pressed_is_a_drag_and_no_click():
    states = play([*AIMING, *[((100 + 10 * step, 100), True) for step in range(11)], ((200, 100), False)])
    assert events(states) == ["press", "release"]
    assert states[-2].pressed and states[-1].xy == (200, 100)


def test_a_hand_that_enters_with_its_thumb_in_presses_nothing():
    assert events(play([((100, 100), False)] * 2 + [((100, 100), True)] * 20)) == []


def test_a_short_gap_keeps_a_drag_and_a_loss_releases_it_without_a_click():
    held = [*AIMING, *[((100, 100), True)] * 3]
    assert play([*held, (None,), (None,), ((100, 100), True)])[-1].pressed
    for gone in ([(None, False, False)], [(None,)] * 20):
        states = play(held + gone)
        assert events(states) == ["press", "release"]
        assert next(state for state in states if "release" in state.events).xy is None


def test_dwell_clicks_once_for_a_trembling_finger_and_again_only_after_it_has_left():
    tremor = random.Random(0)
    resting = [((100 + tremor.uniform(-6, 6), 100 + tremor.uniform(-6, 6)),) for _ in range(90)]
    states = play(resting + [((300, 100),)] * 20, "dwell")
    assert events(states) == ["press", "release", "click"] * 2
    assert states[15].events and states[15].xy == pytest.approx((100, 100), abs=3)
    assert states[6].dwell_progress == pytest.approx(0.4)


def test_dwell_never_clicks_for_a_moving_finger():
    assert events(play([((3.0 * step, 100),) for step in range(200)], "dwell")) == []


def test_dwell_drag_presses_at_one_rest_and_releases_at_the_next():
    states = play([((100, 100),)] * 20 + [((300, 200),)] * 20, "dwell-drag")
    assert [(state.events, state.xy) for state in states if state.events] == [
        (("press",), (100, 100)),
        (("release",), (300, 200)),
    ]


def test_off_only_points():
    states = play(AIMING + [((100, 100), True)] * 30, "off")
    assert events(states) == [] and states[-1].xy == (100, 100)


RUNS = st.tuples(
    st.sampled_from([None, (100, 100), (110, 100), (300, 200)]), st.booleans(), st.integers(1, 20)
)


@given(st.lists(RUNS, max_size=12), st.sampled_from(CLICK_MODES))
def test_every_press_is_released_once(runs, click):
    frames = [(xy, thumb_in) for xy, thumb_in, length in runs for _ in range(length)]
    buttons = [event for event in events(play([*frames, (None, False, False)], click)) if event != "click"]
    assert buttons == ["press", "release"] * (len(buttons) // 2)


@pytest.mark.parametrize("settings", [{"click": "nod"}, {"dwell_s": 0}, {"dwell_s": float("nan")}])
def test_impossible_settings_are_refused(settings):
    with pytest.raises(AppError):
        PointerSettings(**settings)


def test_the_stream_has_a_row_for_the_frame_and_one_for_each_event():
    state = play([*AIMING, ((100, 100), True), ((100, 100), False)])[-1]
    rows = json.loads(json.dumps(pointer_rows(observation(15, (100.04, 100)), state)))
    assert [row["event"] for row in rows] == ["pointer", "release", "click"]
    assert rows[0]["tips"] == [{"id": 1, "xy": [100, 100]}]
    assert rows[2] == {"t": 0.5, "event": "click", "xy": [100, 100]}
