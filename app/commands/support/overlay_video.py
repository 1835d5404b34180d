"""Draws what the follower saw on a frame, for `track --overlay`."""

from collections.abc import Sequence

import cv2
import numpy as np

from vision.following.observation import Observation
from vision.frame import Image, Point

_WINDOW, _HAND, _PATH = (200, 200, 200), (255, 160, 60), (60, 210, 255)
_TIP, _PRESSED = (90, 230, 90), (70, 70, 255)


def annotated(image: Image, observation: Observation, path: Sequence[Point]) -> Image:
    picture = image.copy()
    thickness = max(1, round(max(image.shape) / 400))
    sighting = observation.sighting
    cv2.rectangle(picture, observation.window, _WINDOW, thickness // 2 or 1)
    if sighting.hand:
        cv2.rectangle(picture, sighting.hand, _HAND, thickness // 2 or 1)
    for points, colour in ((sighting.outline, _HAND), (path, _PATH)):
        if len(points) > 1:
            cv2.polylines(picture, [np.round(points).astype(np.int32)], False, colour, thickness, cv2.LINE_AA)
    colour = _PRESSED if sighting.pressed else _TIP
    for tip in observation.tips:
        x, y = round(tip.xy[0]), round(tip.xy[1])
        cv2.circle(picture, (x, y), 4 * thickness, colour, thickness, cv2.LINE_AA)
        corner = (x + 5 * thickness, y - 3 * thickness)
        cv2.putText(picture, str(tip.id), corner, cv2.FONT_HERSHEY_SIMPLEX, thickness / 4, colour, thickness)
    return picture
