"""Turns observations of a finger into a pointer with one button."""

import math
from collections import deque
from dataclasses import dataclass
from typing import Literal

from app.errors import AppError
from vision.following.observation import Observation
from vision.frame import Point, Size

CLICK_MODES = ("off", "thumb", "dwell", "dwell-drag")
PointerEvent = Literal["press", "release", "click"]

# Closing the thumb nudges the finger, and a press is confirmed late, so it lands where the finger was before.
_REWIND_S = 0.2
# A hand that comes into view presses nothing until its thumb has been out for this long.
_ARMING_S = 0.2
# These are shares of the frame's shorter side. A held pointer becomes a drag beyond the first,
_DRAG_DISTANCE = 0.05
# and a finger rests while it stays within the second, which allows for tremor and a swaying head.
_REST_RADIUS = 0.04
# A finger that is unseen for longer has gone, whatever the follower still hopes.
_LOST_AFTER_S = 0.5


@dataclass(frozen=True)
class PointerSettings:
    """How the button is worked.

    `thumb` follows the detector's press. `dwell` clicks when the finger has rested for `dwell_s`.
    With `dwell-drag`, one rest presses and the next releases.
    """

    click: str = "thumb"
    dwell_s: float = 1.0

    def __post_init__(self) -> None:
        if self.click not in CLICK_MODES:
            raise AppError(f"{self.click!r} is not a way to click. Choose from {', '.join(CLICK_MODES)}.")
        if not 0 < self.dwell_s < math.inf:
            raise AppError(f"A dwell of {self.dwell_s} s cannot be waited for. Use a time such as 1.0.")


@dataclass(frozen=True)
class PointerState:
    """The pointer after one frame.

    A click follows the release of a press that was not dragged. A release while `xy` is None
    means that the finger was lost: abandon the drag.
    """

    xy: Point | None = None
    pressed: bool = False
    dwell_progress: float = 0.0
    events: tuple[PointerEvent, ...] = ()


class _Rest:
    """Times how long a finger has stayed in one place."""

    def __init__(self, xy: Point, t: float) -> None:
        self.xy = xy
        self.since = t
        self.used = False
        self._count = 1

    def include(self, xy: Point) -> None:
        self._count += 1
        x, y = self.xy
        self.xy = x + (xy[0] - x) / self._count, y + (xy[1] - y) / self._count


class Pointer:
    """One instance follows one source."""

    def __init__(self, settings: PointerSettings | None = None) -> None:
        self.settings = settings or PointerSettings()
        self._trail: deque[tuple[float, Point]] = deque(maxlen=256)
        self._rest: _Rest | None = None
        self._xy: Point | None = None
        self._pressed = False
        self._held_at: Point | None = None
        self._finger_at_press: Point = (0.0, 0.0)
        self._thumb_out_at: float | None = None
        self._armed = False

    def update(self, observation: Observation, frame_size: Size) -> PointerState:
        """Advance by one frame."""
        tip, t = observation.tip, observation.t
        if self._trail and not 0 <= t - self._trail[-1][0] <= _LOST_AFTER_S:
            return self.reset()
        if tip is None:
            return PointerState(self._xy, self._pressed) if observation.following else self.reset()
        self._trail.append((t, tip))
        unit_px = min(frame_size)
        if self._held_at and math.dist(tip, self._finger_at_press) > _DRAG_DISTANCE * unit_px:
            self._held_at = None
        self._xy = self._held_at or tip
        events: tuple[PointerEvent, ...] = ()
        progress = 0.0
        if self.settings.click == "thumb":
            events = self._follow_thumb(observation.sighting.pressed, t)
        elif self.settings.click != "off":
            events, progress = self._dwell(tip, t, _REST_RADIUS * unit_px)
        return PointerState(self._xy, self._pressed, progress, events)

    def reset(self) -> PointerState:
        """Forget the finger. The state returned releases the button if it was down."""
        events: tuple[PointerEvent, ...] = ("release",) if self._pressed else ()
        self._trail.clear()
        self._rest = self._xy = self._held_at = self._thumb_out_at = None
        self._pressed = self._armed = False
        return PointerState(events=events)

    def _follow_thumb(self, thumb_in: bool, t: float) -> tuple[PointerEvent, ...]:
        if not thumb_in:
            self._thumb_out_at = t if self._thumb_out_at is None else self._thumb_out_at
            self._armed |= t - self._thumb_out_at >= _ARMING_S
            return self._release() if self._pressed else ()
        self._thumb_out_at = None
        if self._pressed or not self._armed:
            return ()
        return self._press(next(xy for when, xy in self._trail if when >= t - _REWIND_S))

    def _dwell(self, tip: Point, t: float, radius_px: float) -> tuple[tuple[PointerEvent, ...], float]:
        if self._rest is None or math.dist(tip, self._rest.xy) > radius_px:
            self._rest = _Rest(tip, t)
        rest = self._rest
        if rest.used:  # the finger must leave before it can click again
            return (), 0.0
        rest.include(tip)
        progress = (t - rest.since) / self.settings.dwell_s
        if progress < 1:
            return (), progress
        rest.used = True
        if self._pressed:
            return self._release(), 1.0
        events = self._press(rest.xy)
        if self.settings.click == "dwell":
            return events + self._release(), 1.0
        self._rest = _Rest(rest.xy, t)
        return events, 1.0

    def _press(self, xy: Point) -> tuple[PointerEvent, ...]:
        self._pressed = True
        self._xy = self._held_at = xy
        self._finger_at_press = self._trail[-1][1]
        return ("press",)

    def _release(self) -> tuple[PointerEvent, ...]:
        dragged = self._held_at is None
        self._pressed, self._held_at = False, None
        return ("release",) if dragged else ("release", "click")
