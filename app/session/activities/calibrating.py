"""The guided calibration. It runs on a worker: it compiles for seconds, and each try takes many frames."""

from __future__ import annotations

import dataclasses
import time
from typing import TYPE_CHECKING

from app.calibration.view import CalibrationView, hand_area
from app.cues import TimedRequest
from app.session.activities.activity import Activity, Services
from app.storage.skin_profiles import DEFAULT_PROFILE
from vision.following.observation import Observation
from vision.frame import Frame

if TYPE_CHECKING:
    from app.calibration.guided import CalibrationSession

_PREPARING = "Getting ready to calibrate. The first time takes longest."
_SAY_PREPARING_AFTER_S = 1.5
_MASK_LASTS_S = 0.3  # an older mask no longer lies on a hand that moves
_OUTCOME_SHOWN_S = 5.0


class Calibrating(Activity):
    """Gives the worker the newest frame whenever it is free."""

    takes_camera = holds_clip = True

    def __init__(self, services: Services, request: TimedRequest) -> None:
        super().__init__(services)
        self._name = request.about or self.context.settings.tracking.profile or DEFAULT_PROFILE
        self._session: CalibrationSession | None = None
        self._busy, self._shown_t = False, 0.0
        self._say_preparing_at: float | None = time.monotonic() + _SAY_PREPARING_AFTER_S
        self._leave_at: float | None = None

    def begin(self) -> None:
        self.announcer.interrupt()
        if self.context.view.demo:  # the drawn hand's colour would replace the user's own
            self.announcer.notice("Calibration needs a camera. Plug one in, and choose it in the settings.")
            self.leave()
            return
        self.context.workers.detector.then(self._prepare, self._prepared)
        if frame := self.context.view.frame:
            self.see(frame, None)

    def take(self, request: TimedRequest) -> bool:
        return self.takes_camera and request.command != "calibrate" and self.insist(request)

    def see(self, frame: Frame, observation: Observation | None) -> None:
        session, shown = self._session, self.context.view.calibration
        if self._leave_at is not None:
            if time.monotonic() > self._leave_at:
                self.leave()
        elif session is None:
            slow = self._say_preparing_at is not None and time.monotonic() > self._say_preparing_at
            self._say_preparing_at = None if slow else self._say_preparing_at
            self._show(CalibrationView(hand_area(frame), None, _PREPARING, _PREPARING if slow else None, 0))
        elif not self._busy:
            self._busy = True
            self.context.workers.detector.then(
                lambda: session.update(frame) if self.in_front else None, lambda view: self._took(view, frame)
            )
        elif shown and shown.mask and abs(frame.t - self._shown_t) > _MASK_LASTS_S:
            self._show(CalibrationView(shown.area, None, shown.prompt, None, shown.progress))

    def end(self) -> None:
        self.context.store.update(calibration=None)

    def _prepare(self) -> CalibrationSession:
        from app.calibration.guided import CalibrationSession  # numba

        session = CalibrationSession(self._name, lambda: not self.in_front)
        session.warm_up()
        return session

    def _prepared(self, session: CalibrationSession | None) -> None:
        self._session, self.holds_clip = session, False
        if session is None:
            self.leave()

    def _took(self, view: CalibrationView | None, frame: Frame) -> None:
        self._busy, self._shown_t = False, frame.t
        if view is None or not self.in_front:
            self.leave()
            return
        # The outcome stays for some seconds, in which the hand would leave its last mask behind.
        self._show(dataclasses.replace(view, mask=None) if view.outcome else view)
        if view.outcome:
            self.takes_camera, self.yields_to_finger = False, True
            self._leave_at = time.monotonic() + _OUTCOME_SHOWN_S
        if view.outcome == "saved":
            chosen = {"tracking.profile": self._name}
            self.context.apply(self.context.settings.changed(chosen), renewed=chosen)

    def _show(self, view: CalibrationView) -> None:
        self.context.store.update(calibration=view)
        if view.speak:
            self.announcer.interrupt()
            self.announcer.say(view.speak)
