"""Confirmation, the search window and rivalry, with sightings given by script."""

import math

import numpy as np
import pytest

from vision.detectors.detector import Sighting
from vision.errors import VisionError
from vision.fingertip import Fingertip
from vision.following.choices import TRACKERS
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions
from vision.frame import Frame

BLANK = np.zeros((480, 640, 3), np.uint8)


class Scripted:
    def __init__(self, script):
        self.script = script

    def detect(self, frame, search):
        return Sighting(tuple(tip for tip in self.script[frame.index] if search.window.contains(tip.xy)))

    def reset(self):
        pass


def tip(x, y, confidence=1.0):
    return Fingertip((x, y), confidence, 24.0, (0.0, -1.0))


def follow(script, **options):
    follower = FingerFollower(FollowerOptions(**options), Scripted(script))
    return [follower.update(Frame(BLANK, index / 30, index)) for index in range(len(script))]


def test_a_fair_sighting_is_reported_only_once_later_frames_confirm_it():
    assert [seen.tip for seen in follow([[tip(99, 99, 0.7)], [], [tip(99, 99, 0.7)], []])] == [None] * 4
    confirmed = follow([[tip(99, 99, 0.7)]] * 4)
    assert confirmed[0].tip is None
    assert confirmed[-1].tip == (99, 99)


def test_a_lost_finger_is_sought_everywhere_and_returns_under_a_new_id():
    seen = follow([[tip(100, 100)]] * 5 + [[]] * 25 + [[tip(600, 400)]])
    assert seen[4].window.w < 300
    assert not seen[29].following
    assert seen[29].window == (0, 0, 640, 480)
    assert (seen[4].tips[0].id, seen[30].tips[0].id) == (1, 2)


@pytest.mark.parametrize("tracker", TRACKERS)
def test_the_predicted_window_is_centred_on_a_moving_finger(tracker):
    script = [[tip(100 + 14 * step, 240)] for step in range(30)]
    predicted, previous = (
        follow(script, tracker=tracker, window=w)[-1].window for w in ("predicted", "previous")
    )
    assert math.dist(predicted.centre, script[-1][0].xy) < 7
    assert math.dist(previous.centre, script[-2][0].xy) < 2


def test_the_window_reaches_twice_as_far_as_the_last_error():
    seen = follow([[tip(300, 240)]] * 20 + [[tip(360, 240)]] * 2)
    assert seen[20].tip[0] == pytest.approx(360, abs=1)
    assert seen[21].window.w / 2 >= 2 * 60


def test_a_doubtful_track_gives_way_to_a_sure_tip():
    stick = tip(100, 100, 0.6)
    seen = follow([[stick]] * 10 + [[stick, tip(500, 300)]] * 12)
    assert (seen[9].tip, seen[-1].tip) == ((100, 100), (500, 300))


def test_a_doubtful_tip_that_has_never_moved_is_not_reported_for_long():
    assert follow([[tip(100, 100, 0.6)]] * 30)[-1].tip is None
    assert follow([[tip(100, 100, 0.9)]] * 30)[-1].tip == (100, 100)
    assert follow([[tip(100 + 10 * min(step, 5), 100, 0.6)] for step in range(30)])[-1].tip is not None


@pytest.mark.parametrize("wrong", [{"detector": "x"}, {"tracker": "x"}, {"window": "x"}, {"fingers": 6}])
def test_a_wrong_option_names_the_right_ones(wrong):
    with pytest.raises(VisionError, match="Choose from"):
        FollowerOptions(**wrong)
