"""Collects varied views of a thing that is held up and turned, and teaches them."""

from functools import partial

from app.cues import TimedRequest
from app.library import changes
from app.session.activities.activity import Activity, Services
from app.session.core import view_state
from app.session.outputs.learning import Lesson, Then
from vision.following.observation import Observation
from vision.frame import Box, Frame
from vision.recognition.gathering import ViewGatherer

_GATHERING_SIDE = 0.6  # of the frame's shorter side: a thing at arm's length fills about half of this


class Gathering(Activity):
    takes_camera = True

    def __init__(
        self,
        services: Services,
        name: str,
        about: str | None,
        then: Then = None,
        lesson: Lesson | None = None,
    ) -> None:
        super().__init__(services)
        self._name, self._about, self._then, self._lesson = name, about, then, lesson
        self._gatherer: ViewGatherer | None = None

    def begin(self) -> None:
        self.services.unmark()
        self.announcer.reply("gathering")

    def take(self, request: TimedRequest) -> bool:
        return request.command != "calibrate" and self.insist(request)

    def see(self, frame: Frame, observation: Observation | None) -> None:
        if self._gatherer is None:
            side_px = _GATHERING_SIDE * min(frame.size)
            self._gatherer = ViewGatherer(Box.around(frame.box.centre, side_px, frame.size))
        progress = self._gatherer.update(frame)
        self.context.store.update(gathering=view_state.Gathering(self._name, self._gatherer.box, progress))
        if progress >= 1:
            self.leave()
            self.announcer.interrupt()
            teach = partial(changes.teach, name=self._name, images=self._gatherer.views, about=self._about)
            self.services.learning.change(teach, "taught", self._name, self._then, self._lesson)

    def end(self) -> None:
        self.context.store.update(gathering=None)
