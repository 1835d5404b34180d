import math

import cv2
import numpy as np

from benchmarks.contour.rendering import Person, Pose, render
from tests.support.drawn_hands import LIGHT, draw_hand, hand_frame, wall
from vision.detectors.eigenhand import keeper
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
        draw_hand(image, palm, fingers=5, width=22)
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


def test_a_box_left_on_a_patch_of_skin_colour_is_dropped_and_the_hand_is_found_again():
    following, boxes = follower("eigenhand"), []
    for index in range(60):
        image = cv2.circle(wall(), (200, 240), 70, LIGHT, cv2.FILLED)
        if index < 10 or index >= 45:
            draw_hand(image, (200, 240) if index < 10 else (470, 280), fingers=5)
        boxes.append(following.update(Frame(image, index / 30, index)).sighting.hand)
    assert boxes[9].contains((200, 240))
    assert boxes[36:45] == [None] * 9
    assert all(box.contains((470, 280)) for box in boxes[49:])


def test_of_two_hands_the_moving_one_is_followed():
    following, resting = follower("eigenhand"), render(wall(), Person(), Pose((130, 150)))
    for index in range(20):
        x, y = 470, 150 + 50 * math.sin(index / 2)
        image = render(resting, Person(), Pose((x, y))) if index >= 3 else resting
        hand = following.update(Frame(image, index / 15, index)).sighting.hand
        assert index > 2 or hand.centre[0] < 320
        assert index < 12 or hand.contains((x, y + 100))


def test_between_looks_the_eigenspace_alone_carries_the_box(monkeypatch):
    monkeypatch.setattr(keeper, "_CHECKS_EVERY_S", math.inf)
    following = follower("eigenhand")
    following.update(hand_frame(0, (150, 300), fingers=5)[0])
    monkeypatch.setattr(keeper, "HandTrack", None)  # so that starting again would fail
    for index in range(1, 30):
        frame, _ = hand_frame(index, (150 + 10 * index, 300), fingers=5)
        assert abs(following.update(frame).sighting.hand.centre[0] - (150 + 10 * index)) < 45


def test_a_far_hand_that_waves_past_a_lamp_in_a_skin_coloured_room_is_held_from_the_start():
    room = cv2.circle(wall((120, 150, 200)), (200, 250), 45, (150, 190, 250), cv2.FILLED)
    cv2.line(room, (200, 250), (200, 480), (90, 120, 180), 40)
    for y in range(60, 400, 14):
        cv2.line(room, (430, y), (600, y), (60, 70, 100), 6)
    following, held = follower("eigenhand"), []
    for index in range(50):
        image, palm = room.copy(), (350 + 170 * math.cos(index / 8), 260)
        draw_hand(image, palm, (60, 80, 130), fingers=5, width=9)
        hand = following.update(Frame(image, index / 25, index)).sighting.hand
        held.append(bool(hand) and math.dist(hand.centre, palm) < 40)
    assert any(held[:8])
    assert sum(held) >= 0.85 * len(held)
