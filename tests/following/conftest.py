import cmath
import math

import cv2
import numpy as np
import pytest

from assets import asset_path
from vision.frame import Frame
from vision.sources import demo_script


class Stage:
    """The demo's drawn hand, in any place, pose and colour, before the demo's desk or another backdrop."""

    def __init__(self):
        def art(name):
            image = cv2.imread(str(asset_path("demo", name)), cv2.IMREAD_UNCHANGED)
            zoom = 1 / demo_script.ART_ZOOM
            return cv2.resize(image, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)

        self.desk = cv2.resize(art("desk.webp"), (640, 480))
        self._hand = art("hand.webp").astype(np.float32)

    def picture(self, tip, behind=None, degrees=0, zoom=1.0, left=False, colour=None):
        behind = self.desk if behind is None else behind
        hand = self._hand.copy()
        if colour is not None:
            hand[..., :3] *= np.array(colour) / hand[hand[..., 3] > 250][:, :3].mean(axis=0)
        turn = cmath.rect(zoom, math.radians(degrees))
        linear = np.array([[turn.real, -turn.imag], [turn.imag, turn.real]]) @ np.diag([-1 if left else 1, 1])
        shift = tip - linear @ [demo_script.HAND_PAD.real, demo_script.HAND_PAD.imag]
        placed = cv2.warpAffine(hand, np.column_stack([linear, shift]), behind.shape[1::-1])
        return np.clip(behind * (1 - placed[..., 3:] / 255) + placed[..., :3], 0, 255).astype(np.uint8)

    @staticmethod
    def film(pictures):
        return [Frame(picture, index / 30, index) for index, picture in enumerate(pictures)]


@pytest.fixture(scope="session")
def stage():
    return Stage()
