"""Accuracy on real footage may not fall below these figures. Raise them when it improves."""

import itertools
import json
from functools import partial

import cv2
import pytest

from benchmarks.fingertips.contenders import Fused
from benchmarks.fingertips.footage import Clip, read_frames, stills, unseen_clips, unseen_stills
from benchmarks.fingertips.measures import ClipScore, stills_right


def scored(contender, some_clips):
    score = ClipScore()
    for clip in some_clips:
        score.add(contender, clip)
    return score


def test_pointing_fingers(shared_data):
    score = scored(Fused(), unseen_clips(shared_data, "egogestar"))
    assert score["tip_hit"] >= 0.98
    assert score["tip_wrong"] <= 0.01
    assert score["loop_right"] == score["stroke_refused"] == 1


def test_harsh_light(shared_data):
    burnt = partial(cv2.convertScaleAbs, alpha=1.6)
    score = scored(Fused(), (clip.changed(burnt) for clip in unseen_clips(shared_data, "egogestar")))
    assert score["tip_hit"] >= 0.96


def test_a_finger_that_closes_on_the_thumb(shared_data):
    assert scored(Fused(), unseen_clips(shared_data, "ti1k"))["tip_hit"] >= 0.93


def test_bent_fingers_beside_a_thumb(shared_data):
    assert stills_right(Fused(), unseen_stills(shared_data, "ti1k")) >= 0.81


@pytest.mark.parametrize(("name", "least"), [("first-person", 0.70), ("close-finger", 0.95), ("print", 0.66)])
def test_strangers_fingers(shared_data, name, least):
    assert stills_right(Fused(), stills(shared_data, name)) >= least


def test_a_plaster_on_the_tip(shared_data):
    label = json.loads((shared_data / "clips" / "egogestar" / "circlecc_3.json").read_text())
    assert (
        scored(Fused(), [Clip(read_frames(shared_data / "cases" / "plaster.mp4"), label)])["tip_hit"] >= 0.95
    )


def test_photos_with_no_hand(shared_data):
    assert stills_right(Fused(), stills(shared_data, "no-hand")) >= 0.955


@pytest.mark.parametrize(
    ("name", "least", "most"), [("fist_past_face.mp4", 0.95, 1), ("ee332_finger-texture.avi", 0, 0.15)]
)
def test_a_face_and_a_fist_give_no_tip_and_a_lone_finger_does(shared_data, name, least, most):
    clip = Clip(read_frames(shared_data / "clips" / "assorted" / name), {})
    assert least <= scored(Fused(), [clip])["no_tip"] <= most


def test_fingers_are_counted(shared_data):
    follower, pictures = Fused(fingers=5).follower, stills(shared_data, "hgr")
    assert sum(len(follower.detect(image)) == label["fingers"] for image, label in pictures) >= 0.95 * len(
        pictures
    )


def test_fingers_keep_their_ids_while_a_hand_counts(shared_data):
    follower = Fused(fingers=5).follower
    frames = read_frames(shared_data / "clips" / "assorted" / "count_1to5.mp4")[:230]
    ids = [frozenset(tip.id for tip in follower.update(frame).tips) for frame in frames]
    held = [key for key, run in itertools.groupby(ids) if key and len(list(run)) > 10]
    assert [len(key) for key in held] == [1, 2, 3, 4, 5]
    assert all(before < after for before, after in itertools.pairwise(held))
