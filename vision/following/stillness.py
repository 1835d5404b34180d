"""Tells a pen on the desk from a finger: a hand moves as it enters, or else is seen surely."""

import math

from vision.fingertip import Fingertip

_SURE = 0.82  # on average
_GRACE_S = 0.5
_DRIFT_S = 1.0  # less than a step in this time is the camera's drift


class Stillness:
    def __init__(self, tip: Fingertip, t: float) -> None:
        self.lying = False
        """Whether the tip is doubtful, and has not moved since it was first seen."""
        self._started_at = self._placed_at = t
        self._place = tip.xy
        self._moved = False
        self._surplus = tip.confidence - _SURE

    def see(self, tip: Fingertip, step_px: float, t: float) -> None:
        self._moved = self._moved or math.dist(self._place, tip.xy) > step_px
        if t - self._placed_at > _DRIFT_S:
            self._place, self._placed_at = tip.xy, t
        self._surplus += tip.confidence - _SURE
        self.lying = not self._moved and self._surplus < 0 and t - self._started_at > _GRACE_S
