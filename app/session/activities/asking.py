"""Answers a request about a thing. If this picture has no answer, it says why and looks at later ones."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from app.cues import TimedRequest
from app.protocol import State
from app.session.activities.activity import Activity, Services
from app.session.activities.locating import Locating
from app.session.subject.subject import Subject
from app.telling.sight import Want, worth_another_look
from vision.following.observation import Observation
from vision.frame import Frame

if TYPE_CHECKING:
    from app.telling.inquiry import Reply

_SECOND_READINGS_S = 1.5  # the user waits this long in silence for a doubtful number to become sure
_LOOKING_S = 12.0  # long enough to hear the advice, and turn a pack all the way round
_BETWEEN_LOOKS_S = 0.3


@dataclass
class _Search:
    """What outlasts one picture."""

    began_t: float
    looked_t: float = -math.inf
    held: Reply | None = None
    """A doubtful reply, which waits for a better one."""
    said: Want | None = None


class Asking(Activity):
    yields_to_finger = True

    def __init__(
        self, services: Services, request: TimedRequest, subject: Subject, search: _Search | None = None
    ) -> None:
        super().__init__(services)
        self._request, self._subject, self._search = request, subject, search
        self._want: Want | None = None

    def begin(self) -> None:
        if self._subject.held_up and not self._search and self._request.command in ("ask", "colour"):
            self.announcer.no_finger()  # or one that was missed would pass off another thing's name
        if self._request.command == "colour":
            self.leave()
            self.services.answering.tell_colour(self._subject, self._request)
            return
        self.services.answering.take(self._subject)
        self.services.selection.enter(State.TOLD)
        self.services.answering.inquire(self._request, self._weigh, quiet=bool(self._search))

    def see(self, frame: Frame, observation: Observation | None) -> None:
        self.tick()
        search = self._search
        if self._want and search and self.in_front and abs(frame.t - search.looked_t) >= _BETWEEN_LOOKS_S:
            search.looked_t = frame.t
            given_up = search.said is Want.SECOND_READING  # only another view can help now
            if worth_another_look(self._subject, frame.image, Want.OTHER_SIDE if given_up else self._want):
                again = replace(self._request, began_t=frame.t, ended_t=frame.t, quiet=True)
                self.services.foreground.bring(
                    Locating(self.services, again, partial(Asking, search=self._search))
                )

    def tick(self) -> None:
        if self._want and (search := self._search):
            waited_s = abs(self.context.clock.now() - search.began_t)
            if waited_s > _SECOND_READINGS_S:
                self.source_ended()
            if waited_s > _LOOKING_S:
                self.leave()
                if search.said is not Want.SECOND_READING:
                    self.announcer.aside("stopped_looking")

    def source_ended(self) -> None:
        if (search := self._search) and search.held and not search.said:
            search.said = Want.SECOND_READING
            self.services.answering.deliver(self._subject, search.held)

    def end(self) -> None:
        if self._want:
            self.services.answering.stop_waiting()

    def _weigh(self, reply: Reply | None) -> bool:
        """Whether to speak the reply now."""
        first = self._search is None
        if reply is None or reply.want is None or not self.in_front:
            spoken = first or self.in_front
            if spoken and not first:
                self.announcer.interrupt()
            self.leave()
            return spoken
        search = self._search = self._search or _Search(self.context.clock.now())
        self._want = reply.want
        if reply.want is Want.SECOND_READING and search.said is not reply.want:
            search.held, search.said = reply, None
        elif first or (search.said, reply.want) == (Want.BETTER_PICTURE, Want.OTHER_SIDE):
            search.said = reply.want
            if reply.want is Want.OTHER_SIDE:
                self.context.workers.post(lambda: self.announcer.aside("keep_looking"))
            return True
        return False
