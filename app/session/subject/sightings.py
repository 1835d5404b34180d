"""What the camera has shown lately, as far as a request can mean it."""

import math
from collections.abc import Callable

from app.session.core.context import Context
from vision.fingertip import Fingertip
from vision.following.observation import Observation
from vision.frame import Frame, Image
from vision.selection.sameness import best_of_same_view

_STILL_POINTING_S = 0.5  # the hand often drops as the question ends
_NEW_GESTURE_S = 1.0  # a finger that was away for this long has come back to point at something
_RECENT_S, _RECENT_STEP_S = 0.7, 0.12  # about as long as a question lasts, in a few frames
_STALE_S = 2.0  # a camera that has sent nothing for this long has failed, and its last picture would mislead


class Sightings:
    def __init__(
        self, context: Context, find_finger: Callable[[Image], Fingertip | None], live: Callable[[], bool]
    ) -> None:
        self.find_finger = find_finger
        """A longer look than the follower takes."""
        self.came_t = -math.inf
        """When the finger last came into view."""
        self._context, self._live = context, live
        self._recent: list[Frame] = []
        self._seen: tuple[Frame, Fingertip] | None = None

    def update(self, frame: Frame, observation: Observation | None) -> None:
        self._recent = [each for each in self._recent if 0 <= frame.t - each.t <= _RECENT_S]
        if not self._recent or frame.t - self._recent[-1].t >= _RECENT_STEP_S:
            self._recent.append(frame)
        if observation and observation.finger:
            if self._seen is None or not 0 <= frame.t - self._seen[0].t <= _NEW_GESTURE_S:
                self.came_t = frame.t
            self._seen = frame, observation.finger

    def best_recent(self, newest: Frame) -> Frame:
        return best_of_same_view([*(each for each in self._recent if each is not newest), newest])

    def pointing(self, began_t: float) -> tuple[Frame, Fingertip] | None:
        """The last sight of the finger, if it was there when a request began."""
        frame, seen = self._context.view.frame, self._seen
        if frame is None or seen is None:
            return None
        return seen if min(began_t, frame.t) - _STILL_POINTING_S <= seen[0].t <= frame.t else None

    @property
    def stale(self) -> bool:
        frame = self._context.view.frame
        return self._live() and self._context.clock.now() - (frame.t if frame else 0.0) > _STALE_S
