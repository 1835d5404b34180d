import math

import cv2
import numpy as np
import pytest

from vision.following.head_motion import MotionSwitch, shipped_motion
from vision.frame import Frame

STANDING, WALKING = shipped_motion("standing"), shipped_motion("walking")
RANDOM = np.random.default_rng(0)
SCENE = cv2.resize(RANDOM.integers(40, 200, (24, 32, 3), np.uint8), (400, 300), interpolation=cv2.INTER_CUBIC)


def view(shift_px=0.0):
    left = 40 + round(shift_px)
    return SCENE[30:270, left : left + 320].copy()


def swaying(t):
    return view(25 * math.sin(6 * t))


def models(switch, picture, start_s, end_s, fps=30):
    return [switch.update(Frame(picture(t), t)) for t in np.arange(start_s, end_s, 1 / fps)]


def with_hand(image, t):
    return cv2.circle(image, (round(160 + 80 * math.cos(4 * t)), 170), 50, (90, 120, 220), cv2.FILLED)


@pytest.mark.parametrize("fps", [10, 30, 60])
def test_it_switches_once_each_way(fps):
    switch = MotionSwitch()
    chosen = models(switch, swaying, 0, 4, fps) + models(switch, lambda _: view(), 4, 6, fps)
    changes = np.flatnonzero(np.diff([model is WALKING for model in chosen])) / fps
    assert len(changes) == 2
    assert changes[0] < 2 and 4 < changes[1] < 5


@pytest.mark.parametrize(
    "picture",
    [
        pytest.param(lambda t: with_hand(view(), t), id="moving hand"),
        pytest.param(
            lambda t: with_hand(np.full((240, 320, 3), 200, np.uint8), t), id="hand on a blank wall"
        ),
        pytest.param(lambda t: cv2.convertScaleAbs(view(), alpha=0.8 + 0.3 * math.sin(5 * t)), id="exposure"),
        pytest.param(lambda t: view(30 * (t > 1)), id="one glance"),
        pytest.param(lambda _: RANDOM.integers(0, 12, (240, 320, 3), np.uint8), id="noise in the dark"),
        pytest.param(lambda _: np.zeros((1, 1, 3), np.uint8), id="one black pixel"),
    ],
)
def test_this_is_not_walking(picture):
    assert all(model is STANDING for model in models(MotionSwitch(), picture, 0, 3))


def test_between_the_thresholds_it_keeps_its_choice():
    def partly(t):
        return np.vstack([np.roll(view(), round(150 * t), axis=1)[:160], view()[160:]])

    assert models(MotionSwitch(), partly, 0, 5)[-1] is STANDING
    switch = MotionSwitch()
    models(switch, swaying, 0, 3)
    assert all(model is WALKING for model in models(switch, partly, 3, 8))
    switch.reset()
    assert switch.update(Frame(view())) is STANDING
