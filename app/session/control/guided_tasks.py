"""The two guided tasks that take the camera over for a while: calibration, and gathering views."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from app.protocol import Command
from app.session.control.protocol_runner import ProtocolRunner
from app.session.core.context import Context
from app.session.core.view_state import Gathering
from app.session.outputs.announcer import Announcer
from app.session.outputs.learning import Learning
from vision.frame import Box, Frame
from vision.recognition.gathering import ViewGatherer

if TYPE_CHECKING:
    from app.calibration.guided import CalibrationSession

_OUTCOME_SHOWN_S = 5.0
_GATHERING_SIDE = 0.6  # of the frame's shorter side: a thing at arm's length fills about half of this


class GuidedTasks:
    def __init__(
        self, context: Context, announcer: Announcer, protocol: ProtocolRunner, learning: Learning
    ) -> None:
        self.on_calibrated: Callable[[str], None] = lambda name: None
        self._context, self._announcer = context, announcer
        self._protocol, self._learning = protocol, learning
        self._task: Callable[[Frame], None] | None = None
        self._ends_at: float | None = None

    @property
    def active(self) -> bool:
        return self._task is not None

    def calibrate(self, name: str) -> None:
        from app.calibration.guided import CalibrationSession  # the first picture need not wait for it

        calibration = CalibrationSession(name)
        self._begin(lambda frame: self._calibrate(calibration, name, frame))

    def gather(self, name: str, about: str | None) -> None:
        def first_frame(frame: Frame) -> None:
            box = Box.around(frame.box.centre, _GATHERING_SIDE * min(frame.size), frame.size)
            gatherer = ViewGatherer(box)
            self._task = lambda frame: self._gather(gatherer, name, about, frame)

        self._begin(first_frame)
        self._protocol.command(Command.RESET, quiet=True)
        self._announcer.reply("gathering")

    def cancel(self) -> None:
        if self._task:
            self._announcer.interrupt()
        self._end()

    def update(self, frame: Frame) -> None:
        if self._ends_at is not None and time.monotonic() > self._ends_at:
            self._end()
        try:
            if self._task:
                self._task(frame)
        except Exception:
            self._end()
            raise

    def _begin(self, task: Callable[[Frame], None]) -> None:
        self.cancel()
        self._task = task

    def _end(self) -> None:
        self._task = self._ends_at = None
        self._context.store.update(calibration=None, gathering=None)

    def _calibrate(self, calibration: CalibrationSession, name: str, frame: Frame) -> None:
        view = calibration.update(frame)
        self._context.store.update(calibration=view)
        if view.speak:
            self._announcer.interrupt()
            self._announcer.say(view.speak)
        if view.outcome:
            self._task, self._ends_at = None, time.monotonic() + _OUTCOME_SHOWN_S
        if view.outcome == "saved":
            self.on_calibrated(name)

    def _gather(self, gatherer: ViewGatherer, name: str, about: str | None, frame: Frame) -> None:
        progress = gatherer.update(frame)
        self._context.store.update(gathering=Gathering(name, gatherer.box, progress))
        if progress >= 1:
            self._end()
            self._announcer.interrupt()
            self._learning.teach_views(name, gatherer.views, about)
