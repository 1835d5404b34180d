import numpy as np
import pytest

from tests.support.drawn_hands import BLUE_GLOVE, DARK, LIGHT, PALM_BOX, WALL, hand_picture, wall
from vision.calibration.profile_learning import learn_profile
from vision.errors import VisionError
from vision.frame import Box


def probability(profile, colour):
    return profile.probability(np.array([[colour]], np.uint8))[0, 0] / 255


@pytest.mark.parametrize("colour", [LIGHT, DARK, BLUE_GLOVE, (25, 25, 25), (250, 250, 250)])
def test_any_colour_of_hand_is_learnt(colour):
    profile = learn_profile([(hand_picture(colour=colour)[0], PALM_BOX)])
    assert probability(profile, colour) > 0.9
    assert probability(profile, WALL) < 0.1


def test_a_fist_is_a_hand():
    assert probability(learn_profile([(hand_picture(fingers=0)[0], PALM_BOX)]), LIGHT) > 0.9


@pytest.mark.parametrize(
    ("image", "box", "message"),
    [
        (wall(), PALM_BOX, "no hand"),
        (wall(LIGHT), PALM_BOX, "no hand|too like"),
        (np.zeros((480, 640, 3), np.uint8), PALM_BOX, "too dark"),
        (np.full((480, 640, 3), 255, np.uint8), PALM_BOX, "plain white"),
        (np.random.default_rng(0).integers(0, 256, (480, 640, 3), np.uint8), PALM_BOX, "no hand"),
        (hand_picture()[0], Box(40, 40, 40, 40), "no hand"),
        (hand_picture()[0], Box(900, 40, 40, 40), "640x480"),
        (hand_picture()[0], Box(0, 0, 640, 480), "half"),
    ],
)
def test_a_sample_with_no_hand_is_refused(image, box, message):
    with pytest.raises(VisionError, match=message):
        learn_profile([(image, box)])
