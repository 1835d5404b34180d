"""Decides which label a finger has come to."""

import math

from app.touching.survey import Survey
from vision.fingertip import Fingertip
from vision.following.observation import Observation
from vision.panels.label import Label

_USUAL_FINGER = 0.05  # of the frame's longer side, for detectors that measure no width
# In finger widths:
_REACH, _MAX_REACH = 0.35, 0.6  # a button is wider than its print, and more so if that is large
_UNDER_LINE = 0.6  # a reader's finger runs below the line, so as not to hide it
_LEAD = 0.08  # a label must be this much nearer than the next, or the finger is between the two
_HOLD = 0.12  # a label that is touched is this much nearer than it is, so that a tremor does not repeat it
_SLOW = 2.0  # a second; a label that is crossed faster would be cut short before it was heard
_RESTED_S = 0.2  # after so long it is spoken, whatever the speed
_SPEED_SPAN_S = 0.09
_GAP_S = 0.5  # a finger that is missed for less is still there


class Touch:
    def __init__(self) -> None:
        self.label: Label | None = None
        """The one that the finger is on, as a key of `Survey.labels`."""
        self.finger: Fingertip | None = None
        """As last seen, unless that was long ago."""
        self.nearest: Label | None = None
        """The one that it is over, though perhaps only in passing."""
        self._seen_t = self._came_t = -math.inf
        self._path: list[tuple[float, complex]] = []

    def update(self, survey: Survey, observation: Observation | None, frame_side_px: int) -> None:
        t, finger = survey.t, observation.finger if observation else None
        if finger:
            self.finger, self._seen_t = finger, t
        elif abs(t - self._seen_t) > _GAP_S:
            self.finger = self.label = self.nearest = None
        if self.label not in survey.labels:
            self.label = None
        if finger is None or not survey.steady:
            return
        width_px, tip = finger.width_px or _USUAL_FINGER * frame_side_px, complex(*finger.xy)
        if (nearest := self._under(survey, tip, finger, width_px)) is not self.nearest:
            self.nearest, self._came_t, self.label = nearest, t, None
        if self._is_slow(survey, tip, width_px) or t - self._came_t >= _RESTED_S:
            self.label = nearest

    def _is_slow(self, survey: Survey, tip: complex, width_px: float) -> bool:
        here, t = survey.on_panel(tip), survey.t
        self._path = [*(step for step in self._path if 0 < t - step[0] < _GAP_S), (t, here)]
        earlier = [step for step in self._path if t - step[0] >= _SPEED_SPAN_S]
        width = abs(survey.on_panel(tip + width_px) - here)
        return bool(earlier) and abs(here - earlier[-1][1]) < _SLOW * width * (t - earlier[-1][0])

    def _under(self, survey: Survey, tip: complex, finger: Fingertip, width_px: float) -> Label | None:
        ahead = tip + _UNDER_LINE * width_px * complex(*(finger.direction or (0, -1)))

        def apart(label: Label) -> float:
            placed = survey.labels[label]
            point = ahead if label.running and placed.region.height_px < width_px else tip
            # The centre breaks the tie between boxes that touch.
            across = abs(placed.region.local(point).imag) / placed.region.height_px
            distance = placed.distance_px(point) / width_px + 0.3 * min(across, 0.5) - 0.15
            return distance - _HOLD * (label is self.label)

        ranked = sorted(((apart(label), label) for label in survey.labels), key=lambda pair: pair[0])
        if not ranked:
            return None
        (distance, label), rival = ranked[0], ranked[1][0] if len(ranked) > 1 else math.inf
        reach = min(max(_REACH, 0.5 * survey.labels[label].line_height_px / width_px), _MAX_REACH)
        return label if distance <= reach and (label.running or rival - distance >= _LEAD) else None
