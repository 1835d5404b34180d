"""What exploring and finding a label share: the map, its looks, the finger on it, and advice."""

import math

from app.touching.outlet import Outlet
from app.touching.survey import Look, Survey
from app.touching.touch import Touch
from vision.following.observation import Observation
from vision.frame import Frame, Point
from vision.panels.label import Label

Drawing = tuple[tuple[tuple[str, tuple[Point, ...]], ...], int | None]
"""Each label's text and outline, and which of them is touched."""

_KEPT_S = 20.0  # a map outlasts the pause between "explore" and "find", since the hand stays on the panel
_HIDDEN_S = 0.7  # a finger that only crosses an unread place needs no advice
_ADVICE_AGAIN_S = 10.0


class Surveyor:
    """One serves a whole session. It holds pictures only in memory."""

    def __init__(self) -> None:
        self.survey, self.touch = Survey(), Touch()
        self.reading = False
        self._hidden_t = self._advised_t = -math.inf

    def resume(self, t: float) -> None:
        if not 0 <= t - self.survey.t < _KEPT_S:
            self.survey = Survey()
        self.touch.label, self.touch.nearest, self.reading = None, None, False
        self._hidden_t, self._advised_t = t, -math.inf

    def see(self, frame: Frame, observation: Observation | None, outlet: Outlet, eager: bool = False) -> bool:
        """Returns False for a frame that it leaves out."""
        if not self.survey.see(frame, observation):
            return False
        self.touch.update(self.survey, observation, max(frame.size))
        if not self.reading and (look := self.survey.next_look(eager)):
            self.reading = True
            outlet.work(lambda: look.read(outlet.networks()), lambda labels: self._adopt(look, labels))
        return True

    def advise(self, outlet: Outlet) -> None:
        """Ask for the hand to be lifted, if it rests on what has not been read."""
        t, finger = self.survey.t, self.touch.finger
        if finger is None or self.touch.label or not self.survey.is_unread(finger):
            self._hidden_t = t
        elif t - self._hidden_t >= _HIDDEN_S and not (self.asked_to_lift or outlet.speaking):
            self._advised_t = t
            outlet.tell("lift_hand")

    @property
    def asked_to_lift(self) -> bool:
        return abs(self.survey.t - self._advised_t) < _ADVICE_AGAIN_S

    def drawing(self) -> Drawing:
        labels, touched = self.survey.labels, self.touch.label
        shown = tuple((label.text, label.outline) for label in labels.values())
        return shown, list(labels).index(touched) if touched in labels and touched else None

    def _adopt(self, look: Look, labels: list[Label]) -> None:
        self.reading = False
        self.survey.adopt(look, labels)
