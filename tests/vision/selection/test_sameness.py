import cv2
import numpy as np

from benchmarks.reading.drawing import placed
from vision.selection.sameness import changed_share
from vision.selection.snap import cut_snap

LOOP = ((120.0, 100.0), (520.0, 100.0), (520.0, 380.0), (120.0, 380.0))


def label(dose):
    return placed([("Velotrin", 170, 180, 44), (f"{dose} mg tablets", 170, 260, 26)], (640, 480))


def test_a_thing_that_sways_in_a_noisy_picture_is_unchanged():
    moved = cv2.warpAffine(
        label(50), cv2.getRotationMatrix2D((300, 260), 1.5, 1.02), (640, 480), borderMode=1
    )
    noisy = (moved + np.random.default_rng(0).normal(0, 5, moved.shape)).clip(0, 255).astype(np.uint8)
    assert changed_share(cut_snap(label(50), LOOP), noisy, LOOP) == 0


def test_one_other_figure_is_a_small_change_and_another_thing_a_large_one():
    snap = cut_snap(label(50), LOOP)
    assert 0 < changed_share(snap, label(20), LOOP) < 0.1
    assert changed_share(snap, np.full((480, 640, 3), (30, 30, 200), np.uint8), LOOP) > 0.9
