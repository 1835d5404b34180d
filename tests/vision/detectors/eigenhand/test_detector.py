import math

import cv2
import numpy as np

from tests.support.drawn_hands import draw_hand, hand_frame, wall
from vision.detectors.eigenhand.eigenspace import nearest_in_eigenspace
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions
from vision.frame import Frame


def follower(detector, **options):
    return FingerFollower(FollowerOptions(detector=detector, **options))


def test_the_eigenspace_finds_the_nearest_window_when_it_spans_them_all():
    random = np.random.default_rng(0)
    for _ in range(10):
        candidates, reference = random.normal(size=(10, 200)), random.normal(size=200)
        nearest = np.linalg.norm(candidates - reference, axis=1).argmin()
        assert nearest_in_eigenspace(candidates, reference, random.normal(size=200)) == nearest


def test_eigenhand_keeps_a_moving_hand_across_a_face():
    following = follower("eigenhand")
    for index in range(44):
        image, palm = wall(), (100 + 10 * index, 240)
        cv2.ellipse(image, (320, 220), (70, 95), 0, 0, 360, (115, 140, 190), cv2.FILLED)
        draw_hand(image, palm, fingers=0, width=22)
        hand = following.update(Frame(image, index / 30, index)).sighting.hand
        assert index < 3 or hand.contains(palm)


def test_eigenhand_reports_nothing_under_a_cover_and_then_recovers():
    following = follower("eigenhand")
    for index in range(30):
        frame, (pad,) = hand_frame(index, (150 + 9 * index, 300))
        if covered := 10 <= index < 18:
            frame.image[:, 100:450] = (60, 90, 40)
        seen = following.update(frame)
        if covered:
            assert seen.tip is None
            assert seen.sighting.hand is None
        elif not 18 <= index < 21:
            assert math.dist(seen.tip, pad) < 12
            assert seen.sighting.hand.contains(seen.tip)
