"""The views in which the finder seeks a new finger. It knows fingers of 3.5 to 20 input pixels."""

import itertools
import math
from typing import NamedTuple

import cv2

from vision.detectors.fused.view import View
from vision.frame import Box, Frame, Image


class Sweep(NamedTuple):
    side: int
    """The frame's longer side, in input pixels."""
    start: float = 0.0
    end: float = 1.0
    """The part of that side that is covered."""
    upside_down: bool = False
    """The finder knows least well the fingers that point down."""

    def view(self, box: Box) -> View:
        long = max(box.w, box.h)
        offset, length = round(self.start * long), max(1, round((self.end - self.start) * long))
        wide = box.w >= box.h
        part = box._replace(x=box.x + offset, w=length) if wide else box._replace(y=box.y + offset, h=length)
        return View.of(part, self.side / long)._replace(turn_rad=math.pi * self.upside_down)


NEAR, MIDDLE, _TURNED = Sweep(64), Sweep(160), Sweep(192, upside_down=True)
STILL_SWEEPS = (NEAR, Sweep(128), Sweep(192), _TURNED, Sweep(320), Sweep(512))
# One turn for each thirtieth of a second. The finest sweep is halved, so that no frame waits long.
_FAR = Sweep(416, 0, 0.54), Sweep(416, 0.46, 1)
_TURNS = (MIDDLE, _FAR[0], NEAR, MIDDLE, _FAR[1], _TURNED)
_RARE_TURNS = (MIDDLE, _FAR[1], MIDDLE, NEAR, MIDDLE, _FAR[0], MIDDLE, _TURNED)
_TURNS_A_SECOND, _MOST_TURNS_A_FRAME, _RESTING_TURNS = 30, 4, 10
_THUMBNAIL = (80, 60)
_CHANGED_LEVELS = 10  # in any one cell of the thumbnail: more than a sensor's noise
_LONGEST_REST_S = 1.0


class SweepSchedule:
    """Spreads the sweeps of a video over its frames, and skips those that would see nothing new."""

    def __init__(self) -> None:
        self.restart()

    def restart(self) -> None:
        self._turn = -1
        self._in_turn = itertools.cycle(_RARE_TURNS)
        self._started_at = self._t = math.nan
        self._swept: dict[Sweep, tuple[float, Image]] = {}

    def due(self, frame: Frame) -> list[Sweep]:
        if self._turn < 0:
            self._started_at = frame.t
        turn = round((frame.t - self._started_at) * _TURNS_A_SECOND) if frame.t != self._t else self._turn + 1
        turns = range(self._turn + 1, turn + 1)
        self._turn, self._t = max(turn, self._turn), frame.t
        if len(turns) > _MOST_TURNS_A_FRAME:  # frames are rare, because time is short or nobody points
            sweeps = list(itertools.islice(self._in_turn, 1 if len(turns) > _RESTING_TURNS else 2))
        else:
            sweeps = list(dict.fromkeys(_TURNS[n % len(_TURNS)] for n in turns))
        if not sweeps:
            return []
        sampled = cv2.resize(frame.image, (2 * _THUMBNAIL[0], 2 * _THUMBNAIL[1]))
        thumbnail = cv2.resize(sampled, _THUMBNAIL, interpolation=cv2.INTER_AREA)
        sweeps = [sweep for sweep in sweeps if self._is_stale(sweep, frame.t, thumbnail)]
        self._swept.update(dict.fromkeys(sweeps, (frame.t, thumbnail)))
        return sweeps

    def _is_stale(self, sweep: Sweep, t: float, thumbnail: Image) -> bool:
        if sweep not in self._swept:
            return True
        swept_at, before = self._swept[sweep]
        return t - swept_at > _LONGEST_REST_S or cv2.norm(before, thumbnail, cv2.NORM_INF) > _CHANGED_LEVELS
