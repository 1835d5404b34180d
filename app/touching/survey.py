"""Keeps a map of the panel in view, and decides when a frame is worth reading."""

import math
from dataclasses import dataclass, field

import cv2
import numpy as np

from vision.fingertip import Fingertip
from vision.following.observation import Observation
from vision.frame import Box, Frame, Image
from vision.panels.label import Label
from vision.panels.label_map import LabelMap
from vision.panels.plane import PlaneTracker, Pose, Relief, projected
from vision.panels.reading import LOOK_SIDES_PX, is_whole, look_for_labels
from vision.reading.picture.networks import TextNetworks
from vision.selection.hand_area import HandArea
from vision.similarity import Points, as_rows, filled

_STEP_S = 0.06  # at 30 frames a second, every other one
_CHECK_S = 0.19
_STEADY = 0.25  # frame diagonals a second; faster than this, print is blurred
_AFRESH_AFTER_S = 1.0
_UNSEEN_SHARE = 0.04  # of the frame, which is worth a look of its own
_EARLY_LOOKS = 5  # faint keys show in one frame and not the next, and the hand soon hides them
# From the start of one look to the next:
LOOK_STEP_S = 0.4  # for a new panel, a changed display, or while a label is sought
_FILLING_STEP_S = 0.8
_WATCHING_STEP_S = 6.0  # for print that appears where there was none
_REST = 2.5  # times the last look's length, so that reading takes under a third of a core
_GRID = np.add.outer(np.linspace(0.06, 0.94, 16), 1j * np.linspace(0.06, 0.94, 12)).ravel()


@dataclass(eq=False)
class _Panel:
    tracker: PlaneTracker
    map: LabelMap = field(default_factory=LabelMap)
    whole_looks: int = 0


@dataclass(frozen=True, eq=False)
class Look:
    """A frame to be read, on any thread."""

    panel: _Panel
    frame: Frame
    relief: Relief
    clear: Image
    pose: Pose
    side_px: int
    known: list[Label]
    within: Box | None
    adds_view: bool

    def read(self, networks: TextNetworks) -> list[Label]:
        return look_for_labels(
            networks, self.frame.image, self.side_px, self.clear, self.known, self.within, brief=True
        )


class Survey:
    def __init__(self) -> None:
        self.labels: dict[Label, Label] = {}
        """Each label in view, from its place on the panel to its place in the frame."""
        self.steady = False
        self.looks = 0
        """How many have been read."""
        self.t = -math.inf
        self._hand = HandArea()
        self._panel: _Panel | None = None
        self._earlier: _Panel | None = None
        self._pose: Pose | None = None
        self._now: tuple[Frame, Relief, Image] | None = None
        self._located_t = self._checked_t = self._looked_t = self._rested_t = -math.inf

    def see(self, frame: Frame, observation: Observation | None) -> bool:
        """Returns False for a frame that it leaves out."""
        hand = self._hand.update(observation or Observation(frame.index, frame.t, frame.box), frame.size)
        if 0 <= (step_s := frame.t - self.t) < _STEP_S:
            return False
        grey = cv2.cvtColor(frame.image, cv2.COLOR_BGR2GRAY)
        relief, clear, before = Relief.of(grey, hand), ~filled(hand, grey.shape), self._pose
        self.t, self._now = frame.t, (frame, relief, clear)
        pose = self._pose = self._locate(relief)
        self.labels, was_steady, self.steady = {}, self.steady, False
        if pose is None or self._panel is None:
            return True
        self._located_t, middle = frame.t, np.array([complex(*frame.box.centre)])
        if before is not None:
            moved_px = abs(projected(pose @ np.linalg.inv(before), middle) - middle)[0]
            self.steady = moved_px < _STEADY * math.hypot(*frame.size) * abs(step_s)
        if self.steady and (not was_steady or abs(frame.t - self._checked_t) >= _CHECK_S):
            self._checked_t = frame.t
            self._panel.map.check(grey, clear, pose)
        placed = ((label, projected(pose, label.corners)) for label in self._panel.map.labels)
        self.labels = {
            label: label.at(corners)
            for label, corners in placed
            if frame.box.contains(((centre := corners.sum() / 4).real, centre.imag))
        }
        return True

    @property
    def located(self) -> bool:
        return self._pose is not None

    def on_panel(self, point: complex) -> complex:
        """A point of the frame, in coordinates that the head's movement leaves alone."""
        pose = np.eye(3) if self._pose is None else np.linalg.inv(self._pose)
        return complex(projected(pose, np.array([point]))[0])

    def is_unread(self, finger: Fingertip) -> bool:
        """Whether the finger is on a place that it has hidden all along, or since the place changed."""
        if self._panel is None or self._pose is None:
            return False
        tip = complex(*finger.xy)
        changed = any(
            old.distance_px(tip) < old.line_height_px for old in self._panel.map.changed(self._pose)
        )
        return changed or not self._panel.tracker.has_seen(np.array([self.on_panel(tip)]))[0]

    def next_look(self, eager: bool = False) -> Look | None:
        """The look that is due, if any. Give it back to `adopt` before asking again."""
        panel, pose, waited_s = self._panel, self._pose, round(abs(self.t - self._looked_t), 3)
        if panel is None or pose is None or self._now is None or not self.steady or waited_s < LOOK_STEP_S:
            return None
        if not eager and self._looked_t <= self.t < self._rested_t:
            return None
        frame, relief, clear = self._now
        grid = _GRID.real * frame.size[0] + 1j * _GRID.imag * frame.size[1]
        grid = grid[clear[grid.imag.astype(int), grid.real.astype(int)] > 0]
        unseen = grid[~panel.tracker.has_seen(projected(np.linalg.inv(pose), grid))]
        widens = len(unseen) > _UNSEEN_SHARE * len(_GRID)
        changed = [label for label in panel.map.changed(pose) if is_whole(label, clear)]
        step_s = LOOK_STEP_S if panel.whole_looks < _EARLY_LOOKS else _WATCHING_STEP_S
        side_px, within, renews = LOOK_SIDES_PX[0], None, len(changed) > 2
        if renews or len(unseen) > len(_GRID) / 4:  # so much is new that it gets each size of look
            panel.whole_looks = 1
        elif changed:
            margin_px = 3 * max(label.line_height_px for label in changed)  # the new print may be longer
            within = _around(np.concatenate([label.corners for label in changed]), margin_px, frame)
        elif eager or not panel.whole_looks or waited_s >= step_s:
            side_px = LOOK_SIDES_PX[panel.whole_looks % len(LOOK_SIDES_PX)]
            panel.whole_looks += 1
        elif widens and waited_s >= _FILLING_STEP_S:
            within = _around(unseen, 0.15 * max(frame.size), frame)
        else:
            return None
        self._looked_t = self.t
        adds_view = renews or (widens and not changed)
        return Look(panel, frame, relief, clear, pose, side_px, panel.map.settled(pose), within, adds_view)

    def adopt(self, look: Look, labels: list[Label]) -> None:
        panel, self.looks = look.panel, self.looks + 1
        # The second look follows the first at once, since it finds the keys that the first has missed.
        self._rested_t = self.t + _REST * (self.t - look.frame.t) * (self.looks > 1)
        panel.map.adopt(labels, cv2.cvtColor(look.frame.image, cv2.COLOR_BGR2GRAY), look.clear, look.pose)
        if sum(label.running for label in labels) > 2:  # a page takes several looks
            panel.whole_looks = min(panel.whole_looks, 1)
        if look.adds_view:
            panel.tracker.keep(look.relief, look.pose)
        if labels or look.adds_view:
            panel.tracker.focus([label.corners for label in panel.map.labels])

    def _locate(self, relief: Relief) -> Pose | None:
        """A panel that is lost is remembered until another has labels, in case the head turns back."""
        panel, earlier = self._panel, self._earlier
        if panel and panel.map.labels:
            self._earlier = None
        elif earlier and (pose := earlier.tracker.locate(relief, self.t)) is not None:
            self._panel, self._earlier = earlier, None
            return pose
        if panel:
            pose = panel.tracker.locate(relief, self.t)
            patience_s = _AFRESH_AFTER_S if panel.whole_looks else _CHECK_S
            if pose is not None or abs(self.t - self._located_t) < patience_s:
                return pose
            self._earlier = panel if panel.map.labels else earlier
        self._panel, self._located_t = _Panel(PlaneTracker(relief)), self.t
        return None


def _around(points: Points, margin_px: float, frame: Frame) -> Box:
    (x, y, w, h), margin = cv2.boundingRect(as_rows(points)), round(margin_px)
    return Box(x - margin, y - margin, w + 2 * margin, h + 2 * margin).clipped(frame.size)
