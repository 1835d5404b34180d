from functools import partial

import numpy as np
import pytest

from app.touching.finder import Finder
from app.touching.steering import way_to
from app.touching.surveyor import Surveyor
from tests.support.panels import PLACES, Wearer, panel
from vision.frame import Box
from vision.locating.sighting import Sighting


def finding(words, surveyor=None, look=None, mirrored=False):
    user = Wearer()
    finder = Finder(words, user, 0, surveyor, look)
    return user, finder, partial(user.show, partial(finder.see, mirrored=mirrored))


def red_patch(image):
    rows, columns = np.nonzero((image[..., 2] > 200) & (image[..., 1] < 50))
    return Sighting(Box(columns.min(), rows.min(), 40, 40), True) if len(rows) else None


def with_patch():
    image = panel()
    image[40:80, 270:310] = (0, 0, 255)
    return image


def test_the_finger_is_guided_to_a_label_and_then_it_is_over():
    user, finder, sees = finding("start button", Surveyor())
    sees(panel(), 0.4)
    for tip in (PLACES[3], PLACES[2], PLACES[8]):
        sees(panel(), 0.7, tip)
    assert user.rows("guide", "move") == ["right", "down", "here"]
    assert user.said[0] == "I see Start, to your right."
    assert user.said[1:] == ["Right.", "Down.", "Here: Start."]
    assert not finder.is_over(user.t)
    assert finder.is_over(user.t + 3)


@pytest.mark.parametrize(("words", "key"), [("wallet", "find_unknown"), ("wallet button", "find_no_label")])
def test_what_is_neither_known_nor_in_print_is_said_at_once(words, key):
    user, _, sees = finding(words, Surveyor())
    sees(np.full_like(panel(), 120), 1.2)
    assert user.said == [user.phrase(key, name=words)]


def test_a_thing_is_followed_between_looks_by_the_head_and_then_the_hand():
    looks = []
    user, finder, sees = finding("keys", look=lambda image: looks.append(0) or red_patch(image))
    for step in range(12):
        pose = np.array([[1, 0, -10 * step], [0, 1, 6 * step], [0, 0, 1.0]])
        sees(with_patch(), 0.1, pose=pose)
        assert step == 0 or finder.target.centre == pytest.approx((290 - 10 * step, 60 + 6 * step), abs=3)
    assert len(looks) == 3
    sees(with_patch(), 0.7, (290, 180), pose)
    sees(with_patch(), 0.2, (290, 62), pose)
    assert user.rows("guide", "move") == ["right", "here", "up", "here"]
    assert (user.said[0], user.said[-1]) == (
        "I see keys, to your right.",
        "There. Reach straight on for keys.",
    )


def test_a_thing_that_is_gone_is_said_to_be_and_the_search_ends_aloud_after_a_minute():
    user, finder, sees = finding("keys", look=red_patch, mirrored=True)
    sees(with_patch(), 0.3)
    sees(panel(), 2.5)
    assert user.events[-1] == ("guide", {"box": None, "move": None})
    assert user.said == ["I see keys, to your left.", user.phrase("find_lost")]
    assert not finder.is_over(59)
    assert finder.is_over(60)
    assert user.said[-1] == user.phrase("find_stopped")


def test_a_doubtful_sighting_is_a_might_be():
    user, _, sees = finding("mug", look=lambda image: Sighting(Box(160, 0, 40, 40), False))
    sees(panel(), 0.2)
    assert user.said == ["That might be mug, higher up."]


def test_the_tone_quickens_and_comes_from_the_wearers_side():
    far, near, faced = (
        way_to((500, 200), (x, 200), False, (640, 480), mirrored)
        for x, mirrored in ((200, False), (450, False), (450, True))
    )
    assert 0 < far.nearness < near.nearness < 1
    assert far.side > near.side == -faced.side > 0
    assert (near.move, faced.move) == ("right", "left")
