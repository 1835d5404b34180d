"""Guesses which part of a frame the pointing hand hides, from its fingertip alone."""

import cv2
import numpy as np

from vision.following.observation import Observation
from vision.frame import Size
from vision.similarity import Points, as_complex, as_rows

NO_HAND: Points = np.empty(0, np.complex128)
# In finger widths from the tip: the real part runs back along the finger, the imaginary part across it.
# It is wide on both sides, since it must hold either hand, a thumb held out, and a bent arm.
_SIDE = np.array([-1.2 + 1.1j, 1.8 + 1.6j, 3.5 + 4.2j, 8 + 7j, 40 + 45j])
_OUTLINE = np.concatenate([_SIDE, _SIDE[::-1].conj()])
_USUAL_FINGER_WIDTH = 0.06  # of the frame's shorter side, for detectors that measure none
_REMEMBER_S = 0.4  # a hand whose tip was missed is still there


class HandArea:
    """A polygon that surely holds the hand and arm."""

    def __init__(self) -> None:
        self._polygon = NO_HAND
        self._seen_at = 0.0

    def update(self, observation: Observation, frame_size: Size) -> Points:
        """Return the polygon for this frame; it is empty when no hand is about."""
        finger, box = observation.finger, observation.sighting.hand
        if finger is not None:
            tip = complex(*finger.xy)
            if finger.direction is not None:
                back = -complex(*finger.direction)
            else:
                back = complex(*box.centre) - tip if box else 1j
            width_px = finger.width_px or _USUAL_FINGER_WIDTH * min(frame_size)
            self._polygon = tip + _OUTLINE * width_px * (back / abs(back) if back else 1j)
        elif box is not None:
            corners = [(box.x + right * box.w, box.y + down * box.h) for right in (0, 1) for down in (0, 1)]
            self._polygon = as_complex(cv2.convexHull(as_rows(as_complex(corners))))
        else:
            return self._polygon if 0 <= observation.t - self._seen_at <= _REMEMBER_S else NO_HAND
        self._seen_at = observation.t
        return self._polygon
