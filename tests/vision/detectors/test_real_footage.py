"""Fails if accuracy on a little real footage falls below what it has been."""

from statistics import fmean

import pytest

from benchmarks.fingertips.measures import ClipScore
from benchmarks.paper_detectors import (
    PaperDetector,
    count_right,
    fist_kept,
    hand_hits,
    load_clip,
    own_profile,
)


@pytest.mark.parametrize("name", ["circlecc_3", "square_17", "tick_15"])
def test_skin_follows_the_finger_after_calibration(name, shared_data):
    clip, score = load_clip(shared_data, f"egogestar/{name}"), ClipScore()
    score.add(PaperDetector("skin", own_profile(clip)), clip)
    assert score["tip_hit"] > 0.9


def test_curvature_counts_fingers(shared_data):
    assert count_right(shared_data, held_out=None) > 0.85


def test_eigenhand_keeps_the_hand(shared_data):
    hits = []
    for label in sorted(shared_data.glob("clips/ti1k/*.json")):
        clip, detector = load_clip(shared_data, f"ti1k/{label.stem}"), PaperDetector("eigenhand")
        detector.track(clip.frames)
        hits += hand_hits(detector.hands, clip)
    assert fmean(hits) >= 0.97


def test_eigenhand_keeps_a_fist_as_it_crosses_a_face(shared_data):
    assert fmean(fist_kept(shared_data)) > 0.95
