import math

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.drawn_hands import DARK, LIGHT, draw_hand, hand_frame, hand_picture, wall
from vision.detectors.curvature import CurvatureDetector
from vision.detectors.detector import Search
from vision.detectors.eigenhand import EigenhandDetector
from vision.detectors.skin import SkinDetector
from vision.fingertip import Fingertip
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions
from vision.frame import Box, Frame
from vision.sources.demo import DemoScene

DETECTORS = [SkinDetector, CurvatureDetector, EigenhandDetector]


def sighting(detector, image):
    frame = Frame(image)
    return detector.detect(frame, Search(frame.box, still=True))


def follower(detector, **options):
    return FingerFollower(FollowerOptions(detector=detector, **options))


@pytest.mark.parametrize("make", DETECTORS)
@pytest.mark.parametrize(("degrees", "colour"), [(0, LIGHT), (50, DARK), (-90, LIGHT), (180, DARK)])
def test_the_tip_is_found_in_any_direction_and_tone(make, degrees, colour):
    image, (pad,) = hand_picture((320, 240), colour, degrees=degrees)
    (tip,) = sighting(make(), image).tips
    assert math.dist(tip.xy, pad) < 12
    assert math.dist(tip.direction, (math.sin(math.radians(degrees)), -math.cos(math.radians(degrees)))) < 0.3


@pytest.mark.parametrize("make", DETECTORS)
@pytest.mark.parametrize("zoom", [0.5, 2.25])
def test_resolution_does_not_matter(make, zoom):
    image, (pad,) = hand_picture()
    (tip,) = sighting(make(), cv2.resize(image, None, fx=zoom, fy=zoom)).tips
    assert math.dist(np.divide(tip.xy, zoom), pad) < 12


@pytest.mark.parametrize("make", DETECTORS)
def test_walls_faces_specks_and_fists_have_no_tip(make):
    face = cv2.ellipse(wall(), (320, 240), (70, 95), 0, 0, 360, LIGHT, cv2.FILLED)
    speck = cv2.line(wall(), (300, 200), (300, 212), LIGHT, 5)
    for image in (wall(), wall(LIGHT), face, speck, hand_picture(fingers=0)[0]):
        assert sighting(make(), image).tips == ()


@pytest.mark.parametrize("make", [SkinDetector, CurvatureDetector])
@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_fingers_are_counted(make, count):
    image, pads = hand_picture(fingers=count)
    tips = sighting(make(None, 5), image).tips
    assert len(tips) == count
    assert max(min(math.dist(pad, tip.xy) for tip in tips) for pad in pads) < 14


@pytest.mark.parametrize("make", DETECTORS)
@given(width=st.integers(1, 400), height=st.integers(1, 60), seed=st.integers(0, 99))
def test_any_picture_and_window_is_survived(make, width, height, seed):
    random, detector = np.random.default_rng(seed), make()
    for index in range(2):
        blotches = np.array([LIGHT, DARK, (0, 0, 0)], np.uint8)[random.integers(0, 3, (5, 9))]
        frame = Frame(cv2.resize(blotches, (width, height)), index / 30, index)
        xy = random.uniform(0, width - 1), random.uniform(0, height - 1)
        window = Box.around(xy, random.uniform(1, 200), frame.size)
        for tip in detector.detect(frame, Search(window, Fingertip(xy, 1, 5.0, (0, -1)))).tips:
            assert -1 <= tip.xy[0] <= width
            assert -1 <= tip.xy[1] <= height


def test_skin_keeps_the_finger_while_the_light_turns_dim_and_blue():
    following = follower("skin")
    for index in range(24):
        frame, (pad,) = hand_frame(index, (200 + 8 * index, 300))
        gains = 1 - min(index / 15, 1) * np.array([0.25, 0.45, 0.6])
        seen = following.update(Frame((frame.image * gains).astype(np.uint8), frame.t, index))
        assert math.dist(seen.tip, pad) < 12
    assert seen.window.w < 320


def test_skin_stays_on_its_finger_when_a_second_hand_enters():
    following = follower("skin")
    for index in range(40):
        frame, (pad,) = hand_frame(index, (200, 300))
        if index > 3:
            draw_hand(frame.image, (460, 240))
        assert math.dist(following.update(frame).tip, pad) < 12


def test_skin_leaves_a_still_false_tip_for_a_real_finger():
    following = follower("skin")
    for index in range(25):
        image = wall()
        draw_hand(image, (130, 150), degrees=180, width=17)
        pads = draw_hand(image, (440, 300)) if index else None
        seen = following.update(Frame(image, index / 10, index))
        assert index or seen.sighting.tips[0].xy[0] < 200
    assert math.dist(seen.tip, pads[0]) < 12


def test_curvature_keeps_each_fingers_id_as_others_rise_and_fall():
    following, ids = follower("curvature", fingers=5), {}
    for index, count in enumerate(np.repeat([1, 2, 3, 4, 5, 3], 4)):
        frame, pads = hand_frame(index, (260 + 4 * index, 300), fingers=count)
        tips = following.update(frame).tips
        for tip in tips:
            ids.setdefault(np.argmin([math.dist(pad, tip.xy) for pad in pads]), set()).add(tip.id)
    assert len(tips) == 3
    assert [len(each) for each in ids.values()] == [1] * 5


@pytest.mark.parametrize("detector", ["skin", "curvature", "eigenhand"])
def test_the_demo_hand_is_followed_and_nothing_takes_its_place_when_it_leaves(detector):
    scene, following = DemoScene(), follower(detector)
    for index in range(100):
        t = index / 15
        tip = following.update(Frame(scene.picture(t), t, index)).tip
        if 1.3 <= t <= 3.9:
            assert math.dist(tip, scene.fingertip(t)) < 20
        elif t > 5.1:
            assert tip is None
