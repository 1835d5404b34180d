"""Finds the thing that a request means, and then gives way to the activity that the request is for."""

from collections.abc import Callable
from functools import partial

from app.cues import TimedRequest
from app.protocol import State
from app.session.activities.activity import Activity, Services
from app.session.subject.deciding import InView, what_is_meant
from app.session.subject.subject import Subject
from vision.following.observation import Observation
from vision.frame import Frame
from vision.selection.snap import Snap, cut_snap

OnSubject = Callable[[Services, TimedRequest, Subject], Activity]
_NEEDING_NO_PAGE_OUTLINE = ("expiry", "price", "lookup", "colour")  # which spares them a search for print
_CALLING_OFF = ("clear", "reset", "start", "calibrate")


def on_subject(then: OnSubject) -> Callable[[Services, TimedRequest], Activity]:
    """For the table's rows that are about "this"."""
    return partial(Locating, then=then)


class Locating(Activity):
    def __init__(self, services: Services, request: TimedRequest, then: OnSubject) -> None:
        super().__init__(services)
        self._request, self._then = request, then
        self._waiting: list[TimedRequest] = []
        self._decided = False

    def begin(self) -> None:
        if not self._request.quiet:
            self.announcer.interrupt()
        if self.services.sightings.stale:
            self.announcer.reply("no_picture")
            self.leave()
            return
        self.services.answering.await_answer(self._request.quiet)
        if frame := self.context.view.frame:
            self.see(frame, None)

    def take(self, request: TimedRequest) -> bool:
        if request.command == "stop":
            self.leave()
            self.announcer.acknowledge("cancelled")
        elif request.command not in _CALLING_OFF:
            self._waiting.append(request)
        return request.command not in _CALLING_OFF

    def see(self, frame: Frame, observation: Observation | None) -> None:
        if self._decided:
            return
        self._decided, services, selection = True, self.services, self.services.selection
        if selection.closed and selection.finish_loop(frame.t):
            selection.enter(State.REVIEW)
        earlier = services.answering.subject
        meant = what_is_meant(frame, self._request, selection, services.sightings, earlier)
        if isinstance(meant, InView):
            self.context.workers.telling.then(lambda: self._cut(meant), partial(self._found, meant))
        elif meant:
            self._hand_on(meant)
        elif snap := selection.cut_out():
            self._hand_on(Subject(snap, services.active_library.library))
        else:
            self.announcer.reply("out_of_view")
            self.leave()

    def end(self) -> None:
        self.services.answering.stop_waiting()

    def _cut(self, meant: InView) -> Snap:
        from vision.selection.pointed import pointed_region  # slow, and the first picture must not wait

        image, teller = meant.frame.image, self.services.active_library.teller
        if meant.finger is None and self._request.command in _NEEDING_NO_PAGE_OUTLINE:
            return cut_snap(image, meant.outline or pointed_region(image, None))
        return cut_snap(image, meant.outline or teller.region_pointed_at(image, meant.finger))

    def _found(self, meant: InView, snap: Snap | None) -> None:
        if snap is None or not self.in_front:
            self.leave()
            return
        services = self.services
        subject = Subject(snap, services.active_library.library, marked=meant.marked)
        services.answering.take(subject)
        if meant.outline is None:
            services.selection.show_found(snap.polygon, meant.frame)
        self._hand_on(subject)

    def _hand_on(self, subject: Subject) -> None:
        self.services.foreground.bring(self._then(self.services, self._request, subject))
        for request in self._waiting:
            self.services.give(request)
