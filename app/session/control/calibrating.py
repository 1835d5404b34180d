"""Runs a calibration on a worker, since its first use compiles for seconds and each try takes many frames."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from app.calibration.view import CalibrationView, hand_area
from app.session.core.context import Context
from vision.frame import Frame

if TYPE_CHECKING:
    from app.calibration.guided import CalibrationSession

_PREPARING = "Getting ready to calibrate. The first time takes longest."
_SAY_PREPARING_AFTER_S = 1.5
_MASK_LASTS_S = 0.3  # an older mask no longer lies on a hand that moves


class Calibrating:
    """Gives the worker the newest frame whenever it is free. `show` and `fail` run on the frame loop."""

    def __init__(
        self,
        context: Context,
        name: str,
        show: Callable[[CalibrationView], None],
        fail: Callable[[], None],
    ) -> None:
        self.preparing = True
        self._workers, self._name, self._show, self._fail = context.workers, name, show, fail
        self._cancelled = threading.Event()
        self._session: CalibrationSession | None = None
        self._shown: CalibrationView | None = None
        self._shown_t = 0.0
        self._say_preparing_at: float | None = time.monotonic() + _SAY_PREPARING_AFTER_S
        self._busy = True
        self._workers.detector.submit(lambda: self._work(self._prepare))

    def cancel(self) -> None:
        self._cancelled.set()

    def update(self, frame: Frame) -> None:
        if self.preparing:
            self.show_preparing(frame)
        elif (session := self._session) and not self._busy:
            self._busy = True
            self._workers.detector.submit(lambda: self._work(lambda: session.update(frame), frame.t))
        elif (shown := self._shown) and shown.mask and abs(frame.t - self._shown_t) > _MASK_LASTS_S:
            self._shown = CalibrationView(shown.area, None, shown.prompt, None, shown.progress)
            self._show(self._shown)

    def show_preparing(self, frame: Frame) -> None:
        slow = self._say_preparing_at is not None and time.monotonic() > self._say_preparing_at
        if slow:
            self._say_preparing_at = None
        self._show(CalibrationView(hand_area(frame), None, _PREPARING, _PREPARING if slow else None, 0))

    def _prepare(self) -> None:
        from app.calibration.guided import CalibrationSession  # numba

        session = CalibrationSession(self._name, self._cancelled.is_set)
        session.warm_up()
        self._session = session

    def _work(self, job: Callable[[], CalibrationView | None], t: float = 0.0) -> None:
        if self._cancelled.is_set():
            return
        try:
            view = job()
        except Exception:
            self._workers.post(lambda: self._cancelled.is_set() or self._fail())
            raise
        self._workers.post(lambda: self._take(view, t))

    def _take(self, view: CalibrationView | None, t: float) -> None:
        self.preparing = self._busy = False
        if view and not self._cancelled.is_set():
            self._shown, self._shown_t = view, t
            self._show(view)
