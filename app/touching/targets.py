"""The two ways to keep sight of what is sought: as a label on the map, or as a thing between looks."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from app.touching.matching import best_label
from app.touching.outlet import Outlet
from app.touching.survey import LOOK_STEP_S
from app.touching.surveyor import Surveyor
from vision.following.observation import Observation
from vision.frame import Box, Frame, Image, Point
from vision.panels.label import Label
from vision.selection.flow import SmallGrey
from vision.selection.hand_area import HandArea
from vision.selection.scene_motion import SceneMotion
from vision.similarity import Points, Similarity, as_pairs

_MISSES = 3  # looks in a row, after which a thing is taken to be gone
_HELD = 0.65  # a finger that has reached a thing may stray a little past its edge, or the words would flutter
_BLIND_S = 0.5  # how long a place is believed when the scene's motion cannot be measured


class Seen(Protocol):
    @property
    def box(self) -> Box: ...
    @property
    def sure(self) -> bool: ...
    @property
    def name(self) -> str: ...


LookFor = Callable[[Image], Seen | None]


@dataclass(frozen=True)
class Target:
    name: str
    outline: tuple[Point, ...]
    touched: bool
    sure: bool = True
    is_label: bool = False
    crossed: bool = False
    """The finger is over it, and has yet to slow down."""

    @property
    def centre(self) -> Point:
        x, y = np.mean(self.outline, axis=0).tolist()
        return x, y


class LabelTarget:
    def __init__(self, words: str, surveyor: Surveyor) -> None:
        self._words, self._surveyor = words, surveyor
        self._among: list[Label] = []
        self._label: Label | None = None

    def target(self) -> Target | None:
        labels = self._surveyor.survey.labels
        if self._among != list(labels):
            self._among = list(labels)
            self._label = best_label(self._words, labels)
        if (label := self._label) is None:
            return None
        touched = self._surveyor.touch.label
        if touched and touched.text == label.text:  # a panel may have two of it
            label = touched
        crossed = self._surveyor.touch.nearest is label
        return Target(label.text, labels[label].outline, touched is label, is_label=True, crossed=crossed)


class ThingTarget:
    """A look takes longer than a frame, so its box is moved as the scene has moved since."""

    def __init__(self, name: str, look: LookFor, outlet: Outlet) -> None:
        self.tip: Point | None = None
        self._name, self._look, self._outlet = name, look, outlet
        self._motion, self._hand = SceneMotion(), HandArea()
        self._corners: Points | None = None
        self._since_look: Similarity | None = None
        self._looked_t = self._placed_t = self._tip_t = self._t = -math.inf
        self._misses, self._sure, self._reached = 0, False, False

    def see(self, frame: Frame, observation: Observation | None) -> Target | None:
        t = self._t = frame.t
        observation = observation or Observation(frame.index, t, frame.box)
        if observation.tip or abs(t - self._tip_t) > _BLIND_S:
            self.tip, self._tip_t = observation.tip, t
        step = self._motion.update(SmallGrey.of(frame.image), self._hand.update(observation, frame.size), t)
        if step:
            self._placed_t = t
            self._corners = None if self._corners is None else step(self._corners)
            self._since_look = self._since_look and self._since_look.then(step)
        if self._since_look is None and abs(t - self._looked_t) >= LOOK_STEP_S - 1e-6:
            self._looked_t, self._since_look = t, Similarity()
            self._outlet.work(lambda: (self._look(frame.image),), lambda seen: self._take(*seen))
        if self._corners is None or t - self._placed_t > _BLIND_S + LOOK_STEP_S:
            self._corners = None
            return None
        self._reached = self._is_within(_HELD if self._reached else 0.5)
        target = Target(self._name, as_pairs(self._corners), self._reached, self._sure)
        return target if frame.box.contains(target.centre) else None

    def _is_within(self, share: float) -> bool:
        """Whether the fingertip is at most this share of the thing's size from its middle."""
        if self.tip is None or self._corners is None:
            return False
        offset = complex(*self.tip) - self._corners.mean()
        width, height = np.ptp(self._corners.real), np.ptp(self._corners.imag)
        return bool(abs(offset.real) <= share * width and abs(offset.imag) <= share * height)

    def _take(self, seen: Seen | None) -> None:
        moved, self._since_look = self._since_look or Similarity(), None
        if seen:
            x, y, w, h = seen.box
            corners = moved(complex(x, y) + np.array([0, w, complex(w, h), 1j * h]))
            same = self._corners is not None and abs(corners.mean() - self._corners.mean()) < max(w, h) / 2
            self._corners, self._sure = corners, seen.sure or (same and self._sure)
            self._misses, self._placed_t, self._name = 0, self._t, seen.name or self._name
        elif not self._is_within(1.0):  # the hand that reaches for a thing hides it
            self._misses += 1
            self._corners = self._corners if self._misses < _MISSES else None
