import numpy as np

from tests.support.drawn_things import thing
from vision.recognition.keypoints import find_keypoints, shared_keypoints

OPAQUE = np.full((200, 200), 255, np.uint8)


def test_keypoints_match_through_a_turn_and_not_across_things():
    plain, turned, other = (find_keypoints(i, OPAQUE) for i in (thing(1), thing(1, 70), thing(3)))
    assert shared_keypoints(turned, plain) > 10 > 4 > shared_keypoints(other, plain)
