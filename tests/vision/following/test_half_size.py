import math

import cv2
import pytest

from tests.support.rig import CIRCLING, scene
from vision.following.detector_factory import make_detector
from vision.following.follower import FingerFollower
from vision.following.half_size import HalfSizeDetector
from vision.following.options import FollowerOptions
from vision.frame import Frame
from vision.sources.jpeg import HalvedFrame


@pytest.mark.parametrize(("zoom", "wide"), [(2, True), (1, False)])
def test_a_wide_finger_is_followed_as_well_at_half_size_and_a_narrow_one_gets_the_whole(zoom, wide):
    plain, halving = (
        FingerFollower(),
        FingerFollower(None, HalfSizeDetector(make_detector(FollowerOptions()))),
    )
    decoded = set()
    for index in range(60):
        image = cv2.resize(scene().picture(CIRCLING[0] + 0.5 + index / 30), None, fx=zoom, fy=zoom)
        half = cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        frame = HalvedFrame(half, lambda i=index, whole=image: decoded.add(i) or whole, index / 30, index)
        expected, seen = plain.update(Frame(image, index / 30, index)).finger, halving.update(frame).finger
        if index >= 30:
            assert math.dist(seen.xy, expected.xy) < 0.15 * expected.width_px
            assert seen.width_px == pytest.approx(expected.width_px, rel=0.15)
    assert decoded & set(range(30, 60)) == (set() if wide else set(range(30, 60)))
