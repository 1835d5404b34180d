"""Labels must move with the pixels."""

import cv2
import numpy as np
import pytest

from training.fingertips.framing import Framing, view_of_hand
from training.fingertips.picture import Picture, tip_rows


@pytest.mark.parametrize("facing", [False, True])
def test_a_tip_and_its_direction_stay_on_the_finger(facing):
    image = np.full((300, 300, 3), 40, np.uint8)
    cv2.circle(image, (150, 120), 8, (40, 40, 250), cv2.FILLED)
    cv2.circle(image, (130, 120), 8, (250, 40, 40), cv2.FILLED)
    picture = Picture(image, 16, tip_rows([[150, 120, 1, 0, 16, 1, 1]]))
    random = np.random.default_rng(0)
    for _ in range(50):
        crop = view_of_hand(random, picture, Framing(128, (6, 11), facing), to_paste=True)
        x, y, dx, dy, width_px = crop.tips[0, :5]
        assert crop.image[round(y), round(x), 2] > 200
        assert crop.image[round(y - 1.25 * width_px * dy), round(x - 1.25 * width_px * dx), 0] > 200
        assert dy < 0 or not facing
