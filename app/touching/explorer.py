"""Speaks each label as the finger comes to it, and says why when there is none to speak."""

import math

from app.touching.outlet import Outlet
from app.touching.surveyor import Surveyor
from vision.following.observation import Observation
from vision.frame import Frame
from vision.panels.label import Label

_LOST_S = 0.8  # blur and a passing hand last less
_NOTHING_S, _NOTHING_AGAIN_S = 3.0, 20.0
_NO_FINGER_S = 8.0
_SAME_AGAIN_S = 0.6  # a label that is back within this time was never left


class Explorer:
    def __init__(self, surveyor: Surveyor, outlet: Outlet, t: float) -> None:
        surveyor.resume(t)
        self._surveyor, self._outlet = surveyor, outlet
        self._spoken: Label | None = None
        self._touched_t = -math.inf
        self._labelled_t = self._began_t = t
        self._complain_t = t + _NOTHING_S
        self._has_panel = self._finger_known = self._welcomed = False

    def see(self, frame: Frame, observation: Observation | None) -> bool:
        """Returns whether there is anything new to draw."""
        surveyor = self._surveyor
        if not surveyor.see(frame, observation, self._outlet):
            return False
        self._report_panel(frame.t)
        surveyor.advise(self._outlet)
        if label := surveyor.touch.label:
            self._speak(label, frame.t)
        return True

    def _speak(self, label: Label, t: float) -> None:
        last, recent = self._spoken, t - self._touched_t < _SAME_AGAIN_S
        self._spoken, self._touched_t = label, t
        if not (last and recent and last.text == label.text and label.distance_px(last.region.centre) == 0):
            self._outlet.read_out(label.text)
            self._outlet.emit("touch", text=label.text, box=list(self._surveyor.survey.labels[label].box))

    def _report_panel(self, t: float) -> None:
        surveyor, outlet = self._surveyor, self._outlet
        self._finger_known |= surveyor.touch.finger is not None
        if surveyor.survey.labels:
            if not self._has_panel:
                outlet.chime("found")
                if not surveyor.touch.finger:
                    outlet.tell("panel_again" if self._welcomed else "panel_ready")
            self._has_panel, self._welcomed, self._labelled_t = True, True, t
            if not self._finger_known and t - self._began_t > _NO_FINGER_S and not outlet.speaking:
                self._finger_known = True
                outlet.tell("panel_no_finger")
        elif self._has_panel:
            if t - self._labelled_t >= _LOST_S and not (surveyor.reading and surveyor.survey.located):
                self._has_panel, self._complain_t = False, t + _NOTHING_AGAIN_S
                outlet.tell("panel_lost")
        elif t >= self._complain_t and not (surveyor.reading or surveyor.asked_to_lift):
            self._complain_t = t + _NOTHING_AGAIN_S
            outlet.tell("panel_none")
