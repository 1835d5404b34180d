"""Fails if accuracy on a little real footage falls below what it has been."""

from statistics import fmean

import cv2
import numpy as np
import pytest

from benchmarks.fingertips.footage import Clip
from benchmarks.fingertips.measures import ClipScore
from benchmarks.hand_boxes import boxed_clip, hand_hits
from benchmarks.paper_detectors import (
    PaperDetector,
    count_right,
    fist_kept,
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


def test_eigenhand_keeps_a_fist_as_it_crosses_a_face_and_gives_it_no_tip(shared_data):
    kept, silent = fist_kept(shared_data)
    assert kept > 0.95
    assert silent == 1


@pytest.mark.parametrize("name", ["openhand_test_4", "huytung_hand"])
@pytest.mark.parametrize("light", [(1, 1, 1), (0.55, 0.85, 1.15)], ids=["plain", "lamplight"])
def test_eigenhand_is_not_taken_in_by_a_face_or_a_wall(shared_data, name, light):
    clip, detector = (
        boxed_clip(shared_data / "clips" / "assorted" / f"{name}.mp4"),
        PaperDetector("eigenhand"),
    )
    start = Clip(clip.frames[:60], {"hand": clip.label["hand"][:60]})
    detector.track(start.changed(lambda image: cv2.transform(image, np.diag(light).astype(float))).frames)
    assert fmean(hand_hits(detector.hands, start)) >= 0.95


def test_eigenhand_finds_a_dark_finger_on_a_cream_curtain_uncalibrated(shared_data):
    score = ClipScore()
    score.add(PaperDetector("eigenhand"), load_clip(shared_data, "egogestar/tick_1"))
    assert score["tip_hit"] > 0.85
