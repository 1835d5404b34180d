import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import cv2
import numpy as np
import pytest

from benchmarks.contour import footage, trials
from benchmarks.contour.rendering import Person, Pose, render
from benchmarks.contour.scripts import filmed, wandering
from benchmarks.contour.stages import Stage
from benchmarks.fingertips.footage import read_frames
from vision.detectors.contour.detector import ContourDetector
from vision.detectors.contour.press import PressFilter
from vision.detectors.contour.tracker import ContourOptions
from vision.detectors.detector import Search, Sighting
from vision.fingertip import Fingertip
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions
from vision.frame import Frame

OPTIONS = FollowerOptions(detector="contour")


@pytest.fixture(scope="module")
def alone():
    """With no proposer, so that these tests judge the contour tracker and not the network."""
    return FingerFollower(OPTIONS, ContourDetector())


@pytest.mark.parametrize("person", [Person(), Person((55, 75, 120), 3.8, thumb_on_left=True)])
def test_it_finds_and_follows_either_hand_in_clutter(alone, clutter, person):
    assert fmean(trials.tip_errors(alone, Stage(clutter.background, person), 1.5)) < 6


def test_it_locks_soon_after_the_hand_enters(alone, clutter):
    assert trials.frames_to_lock(alone, clutter, 300, 10) <= 7


def test_it_lets_go_of_a_hand_that_leaves_and_restarts_on_the_other(alone, clutter):
    alone.reset()
    hands = [clutter.person] * 10 + [None] * 10 + [replace(clutter.person, thumb_on_left=True)] * 10
    tips = []
    for index, person in enumerate(hands):
        image = (
            render(clutter.background, person, Pose((200 + 10 * index, 120)))
            if person
            else clutter.background
        )
        tips.append(alone.update(Frame(image, index / 30, index)).tip)
    assert tips[9] and not any(tips[10:20]) and math.dist(tips[-1], (490, 120)) < 8


def test_clicks_are_found_and_fast_motion_makes_none(alone, clutter):
    assert trials.clicks_found(alone, clutter, 3) == (3, 0)
    assert trials.false_presses(alone, clutter, 3) == 0


def test_a_thumb_that_leaves_the_picture_presses_nothing(alone, clutter):
    frames = trials.followed(alone, lambda t: Pose((320, min(150 + 200 * t, 370))), 1.6, clutter)
    assert not any(seen.sighting.pressed for seen, _ in frames if seen.t > 0.3)


def test_ieos_beats_the_simple_likelihood_in_clutter(clutter):
    ieos, simple = (
        fmean(trials.outline_errors(ContourOptions(likelihood=name, colour=False, refine=False), clutter, 2))
        for name in ("ieos", "simple")
    )
    assert ieos < simple / 2


@pytest.mark.parametrize("zoom", [0.5, 2.25])
def test_a_still_gives_the_same_tip_at_any_resolution(alone, clutter, zoom):
    image = cv2.resize(
        render(clutter.background, clutter.person, Pose((300, 110), 12)), None, fx=zoom, fy=zoom
    )
    (tip,) = alone.detect(image)
    assert math.dist(np.divide(tip.xy, zoom), (300, 110)) < 8


@pytest.mark.parametrize("shape", [(1, 1), (2, 900), (480, 640)])
def test_blank_and_odd_pictures_hold_no_hand(alone, shape):
    assert alone.detect(np.full((*shape, 3), (120, 150, 200), np.uint8)) == ()


def test_a_run_can_be_repeated(alone, clutter):
    assert trials.tip_errors(alone, clutter, 0.5) == trials.tip_errors(alone, clutter, 0.5)


class Told:
    """A proposer that reports what the test tells it."""

    tips = ()

    def detect(self, frame, search):
        return Sighting(self.tips)

    def reset(self):
        pass


def test_a_proposal_finds_a_blue_glove_that_points_down(clutter):
    proposer = Told()
    proposer.tips = (Fingertip((305, 396), 0.9, 28, (0.1, 0.995)),)
    frame = Frame(render(clutter.background, Person((220, 120, 30)), Pose((300, 400), 180)))
    sighting = ContourDetector(proposer=proposer).detect(frame, Search(frame.box, still=True))
    assert math.dist(sighting.tips[0].xy, (300, 400)) < 6 and not sighting.pressed
    assert sighting.hand.contains((300, 250)) and len(sighting.outline) > 20


def test_a_false_proposal_is_not_reported(clutter):
    proposer = Told()
    proposer.tips = (Fingertip((300, 150), 0.9, 26, (0.0, -1.0)),)
    detector = ContourDetector(proposer=proposer)
    frames = filmed(lambda t: replace(wandering()(t), pad=(0, 2000)), 0.3, *clutter)
    assert not any(detector.detect(frame, Search(frame.box)).tips for frame, _ in frames)


def test_a_fist_gives_no_tip(shared_data):
    observations = footage.observed(
        FingerFollower(OPTIONS), shared_data / "clips/assorted/fist_past_face.mp4"
    )
    assert [seen.tip for seen in observations] == [None] * 56


def test_a_stray_sighting_of_a_knuckle_gives_a_fist_no_tip(shared_data):
    proposer = Told()
    follower = FingerFollower(OPTIONS, ContourDetector(proposer=proposer))
    for frame in read_frames(shared_data / "clips/assorted/fist_past_face.mp4"):
        proposer.tips = (Fingertip((630, 120), 0.7, 30, (0.0, -1.0)),) if frame.index in (3, 15) else ()
        assert follower.update(frame).tip is None


@pytest.mark.parametrize(
    ("thumbs", "speed", "expected"),
    [
        ("1111001001", 0, "0000000000"),
        ("11110000111", 0, "00000011110"),
        ("0000110110", 0, "1111111111"),
        ("1111000000", 40, "0000000000"),
    ],
    ids=["flicker", "click", "flicker in a drag", "blur"],
)
def test_the_press_is_filtered_over_time(thumbs, speed, expected):
    press = PressFilter()
    pressed = [press.update(float(thumb), speed, index / 30) for index, thumb in enumerate(thumbs)]
    assert "".join(str(int(one)) for one in pressed) == expected


@pytest.mark.parametrize("name", ["translation_1", "rotation_1"])
def test_tip_and_press_follow_a_real_hand(shared_data, name):
    clip = shared_data / "clips" / "ti1k" / f"{name}.mp4"
    observations = footage.observed(FingerFollower(OPTIONS), clip)
    assert fmean(footage.hits(observations, clip)) >= 0.8
    assert fmean(footage.thumb_right(observations, clip, settled=1)) >= 0.8


FIRST_HAND = """
import gc
import numpy as np
from numba.core import dispatcher
from benchmarks.contour.rendering import Person, Pose, render
from benchmarks.fingertips.footage import read_frames
from vision.detectors.contour.detector import ContourDetector
from vision.detectors.detector import Search
from vision.frame import Frame
def compiled():
    return sum(len(one.signatures) for one in gc.get_objects() if isinstance(one, dispatcher.Dispatcher))
detector = ContourDetector()
before = compiled()
frame = Frame(render(np.full((480, 640, 3), 70, np.uint8), Person(), Pose((300, 100))))
assert detector.detect(frame, Search(frame.box, still=True)).tips
assert compiled() == before
"""


def test_the_first_hand_waits_for_no_compiler():
    subprocess.run([sys.executable, "-c", FIRST_HAND], cwd=Path(__file__).parents[4], check=True)
