"""The two guided tasks that take the camera over for a while: calibration, and gathering views."""

import dataclasses
import time
from collections.abc import Callable

from app.calibration.view import CalibrationView
from app.protocol import Command, State
from app.session.control.calibrating import Calibrating
from app.session.control.protocol_runner import ProtocolRunner
from app.session.core.context import Context
from app.session.core.view_state import Gathering
from app.session.outputs.announcer import Announcer
from app.session.outputs.learning import Learning
from vision.frame import Box, Frame
from vision.recognition.gathering import ViewGatherer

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
        self._calibrating: Calibrating | None = None
        self._outcome_shown: tuple[float, State] | None = None

    @property
    def active(self) -> bool:
        return self._task is not None

    @property
    def preparing(self) -> bool:
        """Whether a calibration is still loading, and has no use for frames yet."""
        return self._calibrating is not None and self._calibrating.preparing

    def calibrate(self, name: str) -> None:
        if self._context.view.demo:  # the drawn hand's colour would replace the user's own
            self._announcer.notice("Calibration needs a camera. Plug one in, and choose it in the settings.")
            return
        calibrating = Calibrating(self._context, name, lambda view: self._show(view, name), self._end)
        self._begin(calibrating.update)
        self._calibrating = calibrating
        if frame := self._context.view.frame:
            calibrating.show_preparing(frame)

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
        if shown := self._outcome_shown:
            since, state = shown
            if time.monotonic() - since > _OUTCOME_SHOWN_S or state is not self._protocol.state:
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
        if self._calibrating:
            self._calibrating.cancel()
        self._task = self._calibrating = self._outcome_shown = None
        self._context.store.update(calibration=None, gathering=None)

    def _show(self, view: CalibrationView, name: str) -> None:
        # The outcome stays for some seconds, in which the hand would leave its last mask behind.
        self._context.store.update(calibration=dataclasses.replace(view, mask=None) if view.outcome else view)
        if view.speak:
            self._announcer.interrupt()
            self._announcer.say(view.speak)
        if view.outcome:
            self._task, self._outcome_shown = None, (time.monotonic(), self._protocol.state)
        if view.outcome == "saved":
            self.on_calibrated(name)

    def _gather(self, gatherer: ViewGatherer, name: str, about: str | None, frame: Frame) -> None:
        progress = gatherer.update(frame)
        self._context.store.update(gathering=Gathering(name, gatherer.box, progress))
        if progress >= 1:
            self._end()
            self._announcer.interrupt()
            self._learning.teach_views(name, gatherer.views, about)
