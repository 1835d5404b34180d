"""From a window of the frame to the tip of the pointing finger."""

import math

import cv2
import numpy as np

from vision.detectors.detector import Layer, Search, Sighting
from vision.detectors.skin.mean_shift import hsv_cone, label_regions, region_means, shift_to_modes
from vision.frame import Frame
from vision.skin.fingers import fingers_of, outlines
from vision.skin.profile import SkinProfile, prior_profile
from vision.skin.reduced import Reduced


class SkinDetector:
    def __init__(self, profile: SkinProfile | None = None, fingers: int = 1) -> None:
        self._profile = profile or prior_profile()
        self._fingers = fingers

    def reset(self) -> None:
        """Nothing is kept between frames."""

    def detect(self, frame: Frame, search: Search) -> Sighting:
        view = Reduced.of(frame.image, 260, search.window)
        labels = label_regions(shift_to_modes(hsv_cone(cv2.cvtColor(view.image, cv2.COLOR_BGR2HSV_FULL))))
        skin = region_means(labels, self._profile.probability(view.image))
        mask = cv2.medianBlur((skin > 127).astype(np.uint8), 3)
        found = [
            (min(finger.length_px / finger.width_px, 3) * math.sqrt(cv2.contourArea(outline)), finger)
            for outline in outlines(mask)
            if cv2.contourArea(outline) > 150
            for finger in fingers_of(outline, mask.shape, 30)
            if finger.width_px > 4 and finger.length_px > 1.3 * finger.width_px
        ]
        found.sort(key=lambda pair: -pair[0])
        tips = tuple(finger.fingertip(view, 1.0) for _, finger in found[: self._fingers])
        return Sighting(tips, skin=Layer(skin, search.window))
