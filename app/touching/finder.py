"""Looks for a label or a thing, says where it is, and guides the head and then the hand to it."""

import math

import cv2
import numpy as np

from app.touching.matching import names_label
from app.touching.outlet import Outlet
from app.touching.steering import Move, Way, way_to
from app.touching.surveyor import Drawing, Surveyor
from app.touching.targets import LabelTarget, LookFor, Target, ThingTarget
from vision.following.observation import Observation
from vision.frame import Frame, Point

_GIVE_UP_S, _LAST_CHANCE_S = 60.0, 120.0  # the second for a hand that is on its way
_ARRIVED_S = 3.0  # a finger that has stayed this long needs no more guidance
_LOST_S = 0.8
_BETWEEN_WORDS_S, _AGAIN_S = 0.6, 4.0
_STILL_LOOKING_S = 20.0
_NO_PRINT_S = 1.0  # a view with nothing to hold on to gets no look


class Finder:
    """With a `surveyor` it looks in print, and with `look` for a thing. A label in view comes first."""

    def __init__(
        self, words: str, outlet: Outlet, t: float, surveyor: Surveyor | None, look: LookFor | None
    ) -> None:
        self.target: Target | None = None
        self.way: Way | None = None
        self._words, self._outlet, self._surveyor = words, outlet, surveyor
        self._thing = ThingTarget(words, look, outlet) if look else None
        self._label = surveyor and LabelTarget(words, surveyor)
        self._began_t = self._spoke_t = t
        self._touched_t = math.inf
        self._seen_t = -math.inf
        self._said: tuple[Move, bool] | None = None
        self._named: tuple[str, bool] | None = None
        self._owes_verdict = look is None
        if surveyor:
            surveyor.resume(t)

    def see(self, frame: Frame, observation: Observation | None, mirrored: bool) -> None:
        target, tip = self._find(frame, observation)
        last = self.way.move if self.way else None
        way = way_to(target.centre, tip, target.touched, frame.size, mirrored, last) if target else None
        if target and target.crossed and not target.touched:
            way = self.way  # no new direction at the last moment
        self.target, self.way = target, way
        if (move := way.move if way else None) != last:
            box = target and list(cv2.boundingRect(np.array(target.outline, np.float32)))
            self._outlet.emit("guide", box=box, move=move)
        if target and way:
            self._seen_t, self._owes_verdict = frame.t, False
            self._guide(target, way, frame.t)
        elif not target:
            self._search(frame.t)
        self._touched_t = min(self._touched_t, frame.t) if target and target.touched else math.inf

    def is_over(self, t: float) -> bool:
        """Whether the finger has arrived, or time is up, which it then says."""
        if t - self._began_t >= (_LAST_CHANCE_S if self.way and self.way.by_hand else _GIVE_UP_S):
            self._outlet.tell(
                "find_gave_up" if math.isinf(self._seen_t) else "find_stopped", name=self._words
            )
            return True
        return t - self._touched_t >= _ARRIVED_S

    def drawing(self) -> Drawing:
        return self._surveyor.drawing() if self._surveyor else ((), None)

    def _find(self, frame: Frame, observation: Observation | None) -> tuple[Target | None, Point | None]:
        if (surveyor := self._surveyor) and self._label:
            surveyor.see(frame, observation, self._outlet, eager=not self.target and not self._thing)
            if (target := self._label.target()) or not self._thing:
                return target, surveyor.touch.finger.xy if surveyor.touch.finger else None
            if not surveyor.survey.looks and (surveyor.reading or frame.t - self._began_t < _NO_PRINT_S):
                return None, None
        return (self._thing.see(frame, observation), self._thing.tip) if self._thing else (None, None)

    def _guide(self, target: Target, way: Way, t: float) -> None:
        outlet, saying, waited_s = self._outlet, (way.move, way.by_hand), t - self._spoke_t
        step, where = f"find_{'hand' if way.by_hand else 'head'}_{way.move}", ""
        if target.touched:
            if saying == self._said:
                return
            outlet.chime("closed")
            reached = "find_reached" if target.sure else "find_reached_maybe"
            key = "find_touched" if target.is_label else reached
        elif self._named != (target.name, target.sure):
            outlet.chime("found")
            key = ("find_seen" if target.sure else "find_maybe") + "_by_hand" * way.by_hand
            where = outlet.phrase(step if way.by_hand else f"find_where_{way.move}")
        else:
            left_it = self._said == ("here", True)
            due = waited_s >= _AGAIN_S if saying == self._said else waited_s >= _BETWEEN_WORDS_S
            if not left_it and (outlet.speaking or not due or (saying == self._said and way.move == "here")):
                return
            key = step
        outlet.tell(key, name=target.name, where=where)
        self._named, self._said, self._spoke_t = (target.name, target.sure), saying, t

    def _search(self, t: float) -> None:
        surveyor, key = self._surveyor, None
        if self._said and t - self._seen_t >= _LOST_S:
            key, self._said, self._named = "find_lost", None, None
        elif self._owes_verdict and surveyor:
            survey = surveyor.survey  # the second look finds lone keys, so a view with print waits for it
            looked = survey.located and survey.looks > bool(survey.labels)
            if looked or (t - self._began_t >= _NO_PRINT_S and not surveyor.reading):
                self._owes_verdict = False
                key = "find_no_label" if names_label(self._words) else "find_unknown"
        elif t - self._spoke_t >= _STILL_LOOKING_S:
            key = "find_still_looking"
        elif surveyor and not self._thing:
            surveyor.advise(self._outlet)
        if key:
            self._spoke_t = t
            self._outlet.tell(key, name=self._words)
