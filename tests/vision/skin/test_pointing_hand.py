import math

import cv2
import numpy as np
import pytest

from vision.skin.fingers import outlines
from vision.skin.pointing_hand import Blob


def test_moments_give_an_ellipses_orientation_and_elongation():
    mask = cv2.ellipse(np.zeros((200, 200), np.uint8), (100, 90), (60, 20), 30, 0, 360, 1, cv2.FILLED)
    blob = Blob.of(outlines(mask)[0])
    assert (*blob.centre, blob.elongation) == pytest.approx((100, 90, 3), abs=0.1)
    assert blob.axis == pytest.approx((math.sqrt(3) / 2, 0.5), abs=0.01)
