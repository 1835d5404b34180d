import math

import numpy as np
import pytest

from benchmarks.filters.identities import count_changes
from trackers.association import Associator
from trackers.catalogue import make_tracker

VGA = 640, 480


def associator(max_tracks=5):
    return Associator(VGA, max_tracks, lambda: make_tracker("three-point", VGA))


def ids(numbered):
    return [number for number, _ in numbered]


def hand(t):
    """Five tips 35 px apart, which sweep up to 30 px a frame along their own row."""
    return [(250 + 35 * finger + 150 * math.sin(6 * t), 200 + 5 * abs(finger - 2)) for finger in range(5)]


def test_ids_follow_fingers_in_any_order_through_fast_motion():
    random, tracks = np.random.default_rng(0), associator()
    for frame in range(90):
        order = random.permutation(5) if frame else np.arange(5)
        points = [hand(frame / 30)[finger] for finger in order]
        assert tracks.update(points, frame / 30) == list(zip(order + 1, points, strict=True))


@pytest.mark.parametrize(("missed_frames", "id_after"), [(8, 3), (20, 6)])
def test_a_finger_keeps_its_id_through_a_flicker_but_not_a_fold(missed_frames, id_after):
    tracks = associator()
    for frame in range(10 + missed_frames):
        points = [p for finger, p in enumerate(hand(frame / 30)) if frame < 10 or finger != 2]
        assert ids(tracks.update(points, frame / 30)) == ([1, 2, 3, 4, 5] if frame < 10 else [1, 2, 4, 5])
    t = (10 + missed_frames) / 30
    assert ids(tracks.update(hand(t), t)) == [1, 2, id_after, 4, 5]


def test_ids_survive_a_dead_stop():
    tracks = associator()
    for frame in range(30):
        points = hand(min(frame, 16) / 30)
        assert ids(tracks.update(points, frame / 30)) == [1, 2, 3, 4, 5]


def test_a_point_outside_the_gate_is_a_new_finger():
    tracks = associator()
    tracks.update([(100, 100)], 0)
    assert ids(tracks.update([(400, 300)], 0.03)) == [2]
    assert ids(tracks.update([(401, 300), (101, 100)], 0.06)) == [2, 1]


def test_followed_fingers_outrank_new_ones_when_there_is_no_room():
    tracks = associator(2)
    assert ids(tracks.update([(100, 100), (300, 100), (500, 100)], 0)) == [1, 2]
    assert tracks.update([(500, 100), (300, 101), (100, 101)], 0.03) == [(2, (300, 101)), (1, (100, 101))]
    assert ids(tracks.update([(500, 100), (300, 102)], 0.06)) == [3, 2]
    assert tracks.update([], 0.09) == []
    tracks.reset()
    assert ids(tracks.update([(300, 102)], 0.12)) == [1]


def test_ids_survive_on_real_counting(shared_data):
    counts = count_changes(shared_data / "clips/assorted/count_1to5.mp4", "three-point", missed=0.1)
    assert counts["changed"] < 0.01 * counts["seen"]
