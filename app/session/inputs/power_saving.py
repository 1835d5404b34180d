"""Decides how few frames will do. Decoding and painting them is most of the cost of waiting."""

import math

from app.protocol import State
from app.session.core.view_state import ViewState

_ALERT_S = 1.0  # a finger that was seen this lately is likely to be back, and gets every frame
_RESTING_AFTER_S = 5.0  # with no finger, and nothing said or changed
_WATCHING_STEP_S = 1 / 15  # the fewest frames with which a loop stays on its thing
_RESTING_STEP_S = 1 / 5


class PowerSaving:
    def __init__(self) -> None:
        self._finger_t = self._news_t = -math.inf
        self._news: tuple[object, ...] = ()

    def frame_step_s(self, view: ViewState) -> float:
        """The time to leave between frames from now on; 0 for every frame."""
        if view.frame is None or not view.settings.display.save_power:
            return 0.0
        t = view.frame.t
        if view.observation and view.observation.hand_about:
            self._finger_t = self._news_t = t
        if self._news != (news := (view.caption, view.state, view.settings, view.source_name)):
            self._news, self._news_t = news, t
        in_use = view.guide or view.calibration or view.gathering or view.recording or view.diagnostics
        if in_use or view.state in (State.TRACKING, State.REVIEW) or 0 <= t - self._finger_t < _ALERT_S:
            return 0.0
        watching = (view.loop and view.in_view) or 0 <= t - self._news_t < _RESTING_AFTER_S
        return _WATCHING_STEP_S if watching else _RESTING_STEP_S
