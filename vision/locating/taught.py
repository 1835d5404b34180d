"""Where a taught thing is."""

from collections.abc import Mapping, Sequence

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.images import shrunk_to
from vision.locating.sighting import Sighting

_MIN_AGREEING = 12


class TaughtLocator:
    def __init__(self, views: Mapping[str, Sequence[Image]]) -> None:
        self._sift = cv2.SIFT.create(2000)
        small = [(name, shrunk_to(view, 400)) for name, own in views.items() for view in own]
        self._views = [(name, view.shape, *self._sift.detectAndCompute(view, None)) for name, view in small]

    def locate(self, image: Image, thorough: bool) -> Sighting | None:
        points, descriptors = self._sift.detectAndCompute(image, None)
        for name, (h, w, *_), own_points, own in self._views if len(points) > 1 else ():
            pairs = cv2.BFMatcher().knnMatch(own, descriptors, 2) if own_points else ()
            good = [first for first, second in pairs if first.distance < 0.8 * second.distance]
            if len(good) < _MIN_AGREEING:
                continue
            ends = np.array([(own_points[m.queryIdx].pt, points[m.trainIdx].pt) for m in good])
            move, agree = cv2.estimateAffinePartial2D(ends[:, 0].copy(), ends[:, 1].copy())
            if move is not None and agree.sum() >= _MIN_AGREEING:
                corners = np.array([(0, 0, 1), (w, 0, 1), (w, h, 1), (0, h, 1)]) @ move.T
                box = Box(*cv2.boundingRect(corners.astype(np.float32)))
                return Sighting(box.clipped((image.shape[1], image.shape[0])), True, name)
        return None
