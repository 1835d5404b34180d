import numpy as np
import pytest

from app.touching.explorer import Explorer
from app.touching.surveyor import Surveyor
from benchmarks.reading.drawing import placed
from tests.support.panels import COOKER, PLACES, SIZE, Wearer, panel


class Exploring(Wearer):
    def __init__(self):
        super().__init__()
        self.explorer = Explorer(Surveyor(), self, 0)

    def sees(self, image, seconds, tip=None, pose=None):
        self.show(self.explorer.see, image, seconds, tip, pose)

    @property
    def touched(self):
        return self.rows("touch", "text")


@pytest.fixture
def user():
    return Exploring()


def test_each_covered_label_is_spoken_once_as_the_head_turns_and_none_between(user):
    user.sees(panel(), 0.4)
    for step, tip in enumerate([PLACES[0], (125, 97), PLACES[4], PLACES[4], PLACES[8]]):
        pose = np.array([[1, 0.01 * step, 2 * step], [0, 1, -step], [6e-5 * step, 0, 1]])
        user.sees(panel(), 0.4, tip, pose)
    assert user.touched == ["Pizza", "5", "Start"]


def test_a_hand_that_was_there_from_the_start_is_asked_to_lift(user):
    user.sees(panel(), 1.1, PLACES[4])
    assert (user.touched, user.said) == ([], [user.phrase("lift_hand")])
    user.sees(panel(), 0.9)
    user.sees(panel(), 0.3, PLACES[4])
    assert user.touched == ["5"]


@pytest.mark.parametrize(("index", "text"), [(1, "12:38"), (4, "8"), (8, "Pause")])
def test_a_display_that_changes_is_read_anew(user, index, text):
    changed = panel([text if n == index else old for n, old in enumerate(COOKER)])
    user.sees(panel(), 0.4)
    user.sees(changed, 0.6)
    user.sees(changed, 0.3, PLACES[index])
    assert user.touched == [text]


def test_when_the_screen_changes_what_was_under_the_hand_is_not_spoken(user):
    drinks = panel(("Tea", "Latte", "Mocha", "Milk", "Soup", "Water", "Back", "Sugar", "Pay"))
    user.sees(panel(), 0.4)
    user.sees(panel(), 0.3, PLACES[4])
    user.sees(drinks, 0.5, PLACES[4])
    user.sees(drinks, 1.0, PLACES[7])
    assert user.touched == ["5"]
    assert user.said[-1] == user.phrase("lift_hand")


def test_a_time_that_has_long_been_hidden_is_not_spoken(user):
    user.sees(panel(), 0.4)
    user.sees(panel(), 5.5, (180, 15))
    user.sees(panel(), 1.0, PLACES[1])
    assert user.touched == []


def test_a_lost_panel_is_said_to_be_lost_and_is_taken_up_again(user):
    user.sees(panel(), 0.4)
    user.sees(np.full_like(panel(), 120), 1.5, PLACES[0])
    assert (user.touched, user.said[-1]) == ([], user.phrase("panel_lost"))
    user.sees(panel(), 0.6, PLACES[2], np.array([[1, 0, 15], [0, 1, 10], [0, 0, 1.0]]))
    assert user.touched == ["Grill"]


def test_a_finger_under_running_print_hears_that_line_once(user):
    lines = ["Take one tablet with water", "each morning before you", "have eaten anything at all."]
    page = placed([(line, 40, 80 + 26 * row, 19) for row, line in enumerate(lines)], SIZE)
    user.sees(page, 0.3)
    for x in range(60, 240, 12):
        user.sees(page, 0.1, (x, 114))
    assert user.touched == [lines[1]]
