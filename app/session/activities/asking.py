"""Point and ask: answers a request about a thing, with no need for a loop."""

from app.cues import TimedRequest
from app.protocol import State
from app.session.activities.activity import Activity, Services
from app.session.subject.subject import Subject


class Asking(Activity):
    def __init__(self, services: Services, request: TimedRequest, subject: Subject) -> None:
        super().__init__(services)
        self._request, self._subject = request, subject

    def begin(self) -> None:
        answering = self.services.answering
        self.leave()
        if self._subject.held_up:  # or a finger that was missed would pass off another thing's name
            self.announcer.acknowledge("in_the_middle")
        if self._request.command == "colour":
            answering.tell_colour(self._subject.snap)
            return
        answering.take(self._subject)
        self.services.selection.enter(State.TOLD)
        answering.tell()
