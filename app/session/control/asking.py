"""Point and ask: finds the thing that is meant when no loop was drawn round it."""

import math
from collections.abc import Callable

import cv2

from app.protocol import Command, State
from app.session.control.protocol_runner import ProtocolRunner
from app.session.core.context import Context
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from app.session.outputs.answering import Answering
from app.session.outputs.subject import Subject
from vision.fingertip import Fingertip
from vision.following.observation import Observation
from vision.frame import Frame, Image
from vision.selection.snap import Snap, cut_snap
from vision.similarity import as_complex, as_rows

_STILL_POINTING_S = 0.5  # the hand often drops as the question ends
_NEW_GESTURE_S = 1.0  # a finger that was away for this long has come back to point at something
_BESIDE_LOOP_WIDTHS = 2.0  # a fingertip this close to the loop means what is in it
_REMEMBERED_S = 60.0  # "remember this" any later after "what is this" is about something else


class Asking:
    def __init__(
        self,
        context: Context,
        announcer: Announcer,
        active_library: ActiveLibrary,
        answering: Answering,
        protocol: ProtocolRunner,
    ) -> None:
        self.find_finger: Callable[[Image], Fingertip | None] = lambda image: None
        """A longer look than the follower takes."""
        self.picture_is_stale: Callable[[], bool] = lambda: False
        self._context, self._announcer, self._active_library = context, announcer, active_library
        self._answering, self._protocol = answering, protocol
        self._seen: tuple[Frame, Fingertip] | None = None
        self._came_t = self._found_t = -math.inf
        self._held_up = False
        self._awaiting_frame: Callable[[], None] | None = None
        self._deferred: list[Callable[[], None]] | None = None

    def update(self, frame: Frame, observation: Observation | None) -> None:
        if observation and observation.finger:
            if self._seen is None or not 0 <= frame.t - self._seen[0].t <= _NEW_GESTURE_S:
                self._came_t = frame.t
            self._seen = frame, observation.finger
        if look := self._awaiting_frame:
            self._awaiting_frame = None
            look()

    def defer(self, command: Callable[[], None]) -> bool:
        """Keep a command until the thing has been found. False if none is being looked for."""
        if self._deferred is not None:
            self._deferred.append(command)
        return self._deferred is not None

    def cancel(self) -> bool:
        """Give up looking. False if nothing was being looked for."""
        if self._deferred is None:
            return False
        self._deferred = self._awaiting_frame = None
        self._answering.stop_waiting()
        return True

    def ask(self, began_t: float) -> None:
        self._look(began_t, lambda _: self._answering.tell())

    def colour(self, began_t: float) -> None:
        self._end_closed_loop()
        outlined = self._protocol.state in (State.REVIEW, State.SNAPPED, State.TOLD)
        held_up = self._protocol.asked and self._held_up  # the hand may hold another thing by now
        if not outlined or held_up or self._has_moved_on(began_t):
            self._look(began_t, lambda subject: self._answering.tell_colour(subject.snap))
        elif snap := self._circled():
            self._answering.tell_colour(snap)

    def with_subject(self, began_t: float, then: Callable[[Subject], None]) -> None:
        """Hand on what "this" is: what was just circled or asked about, or else what is pointed at."""
        self._end_closed_loop()
        subject = self._answering.subject
        if subject and (subject.kept or abs(began_t - self._found_t) < _REMEMBERED_S):
            then(subject)
        elif self._protocol.state is not State.REVIEW:
            self._look(began_t, then)
        elif snap := self._circled():
            then(Subject(snap, self._active_library.library))

    def _end_closed_loop(self) -> None:
        if self._protocol.closed and self._protocol.finish_loop(self._context.clock.now()):
            self._protocol.command(Command.STOP, quiet=True)

    def _circled(self) -> Snap | None:
        subject = self._answering.subject
        return subject.snap if subject else self._protocol.cut_out()

    def _has_moved_on(self, began_t: float) -> bool:
        """Whether the wearer has turned from the outlined thing, or points at another."""
        view, seen = self._context.view, self._pointing(began_t)
        if view.state is not State.TOLD or view.loop is None:
            return False
        if seen is None or not (self._protocol.asked or self._came_t > self._protocol.outlined_t):
            return not view.in_view
        outside_px = -cv2.pointPolygonTest(as_rows(as_complex(view.loop)), seen[1].xy, True)
        return outside_px > _BESIDE_LOOP_WIDTHS * (seen[1].width_px or 0)

    def _pointing(self, began_t: float) -> tuple[Frame, Fingertip] | None:
        frame, seen = self._context.view.frame, self._seen
        if frame is None or seen is None:
            return None
        return seen if min(began_t, frame.t) - _STILL_POINTING_S <= seen[0].t <= frame.t else None

    def _look(self, began_t: float, then: Callable[[Subject], None]) -> None:
        if self.picture_is_stale():
            self._announcer.reply("no_picture")
            return
        deferred = self._deferred = [] if self._deferred is None else self._deferred
        self._answering.hush()
        self._answering.await_answer()
        if (newest := self._context.view.frame) is None:
            self._awaiting_frame = lambda: self._look(began_t, then)
            return
        frame, finger = self._pointing(began_t) or (newest, self.find_finger(newest.image))

        def find() -> None:
            snap = None
            try:
                outline = self._active_library.teller.region_pointed_at(frame.image, finger)
                snap = cut_snap(frame.image, outline)
            finally:
                self._context.workers.post(lambda: found(snap))

        def found(snap: Snap | None) -> None:
            if deferred is not self._deferred:  # it was called off
                return
            self.cancel()
            if snap is None:
                return
            self._held_up, self._found_t = finger is None, frame.t
            self._protocol.show_found(snap.polygon, frame)
            if finger is None:  # or a finger that was missed would pass off another thing's name
                self._announcer.acknowledge("in_the_middle")
            then(self._answering.take(snap))
            for command in deferred:
                command()

        self._context.workers.telling.submit(find)
