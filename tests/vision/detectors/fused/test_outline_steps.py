import math

import pytest

from vision.detectors.fused.colour import AdaptiveColour
from vision.detectors.fused.outline import ROLES, finger_patch
from vision.detectors.fused.outline_steps import OutlineSteps
from vision.detectors.fused.peak import Peak
from vision.frame import Frame
from vision.skin.profile import prior_profile

TIP = Peak(300, 200, 0.9, 28, 0, -1)


@pytest.fixture
def steps(hand_studio):
    colour, patch = AdaptiveColour(prior_profile()), finger_patch(hand_studio.picture(TIP.xy), TIP)
    colour.learn(patch, ROLES, 0.0)
    steps = OutlineSteps(colour)
    steps.start(patch, TIP, 0.0)
    return steps


@pytest.mark.parametrize("truth", [(300, 200), (303, 198), (297, 203)])
def test_a_step_corrects_the_prediction(steps, hand_studio, truth):
    assert math.dist(steps.step(Frame(hand_studio.picture(truth), 1 / 30), TIP).xy, truth) < 1.5


@pytest.mark.parametrize("truth", [(320, 200), (300, 180), (300, 225), None])
def test_a_finger_that_is_not_where_it_should_be_is_left_to_the_networks(steps, hand_studio, truth):
    picture = hand_studio.picture(truth) if truth else hand_studio.desk
    assert steps.step(Frame(picture, 1 / 30), TIP) is None


def test_the_networks_look_again_within_a_tenth_of_a_second(steps, hand_studio):
    assert steps.step(Frame(hand_studio.picture(TIP.xy), 0.1), TIP) is None
