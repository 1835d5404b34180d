"""The protocol: start, circle, stop, snap, tell. It is in front whenever nothing else is."""

from collections.abc import Sequence

from app.cues import TimedRequest
from app.protocol import Command, Effect, State, Step, needs_loop, transition
from app.session.activities.activity import Activity, Services
from app.session.outputs.hints import Hints
from app.session.subject.subject import Subject
from vision.following.observation import Observation
from vision.frame import Frame, Point

_STEPS = {"next": 1, "back": -1}


class Circling(Activity):
    yields_to_finger = True

    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self._selection, self._answering = services.selection, services.answering
        self._hints = Hints(self.context, self.announcer)
        self._closed = self._following = False
        self._in_view = True

    def take(self, request: TimedRequest) -> bool:
        if request.command in tuple(Command):
            self._obey(Command(request.command), request)
        elif request.command == "more":
            self.announcer.go_on()
        elif request.command in _STEPS:
            self.announcer.move(_STEPS[request.command], request.began_t)
        elif request.command == "spell":
            self.announcer.spell(request.began_t)
        else:
            return False
        return True

    def see(self, frame: Frame, observation: Observation | None) -> None:
        """Mark what has changed with a sound."""
        state, closed, in_view = self._selection.state, self._selection.closed, self.context.view.in_view
        following = state is State.TRACKING and bool(observation and observation.following)
        if state is State.TRACKING and following != self._following:
            self.announcer.chime("found" if following else "lost")
        if closed and not self._closed:
            self.announcer.chime("closed")
        if state is State.REVIEW and self._in_view and not in_view:
            self.announcer.reply("out_of_view")
        self._following, self._closed, self._in_view = following, closed, in_view
        self._hints.update(self.context.view)

    def select(self, points: Sequence[Point]) -> None:
        """Take a path that was drawn by other means, from any state."""
        self.announcer.interrupt()
        if not self._selection.selector.set_loop(list(points)):
            self.announcer.reply("no_loop_drawn")
            return
        self._answering.take(None)
        self._in_view = True
        self._hints.path_begun()
        self._selection.enter(State.REVIEW)
        self.announcer.acknowledge("stopped")

    def _obey(self, command: Command, request: TimedRequest) -> None:
        state, subject = self._selection.state, self._answering.subject
        # The loop ends where the word began, unless the finger was only then coming round.
        ends = request.began_t, request.ended_t
        has_loop = needs_loop(state, command) and any(map(self._selection.finish_loop, ends))
        planned = transition(state, command, has_loop=has_loop, unsaved=bool(subject and not subject.kept))
        if not request.quiet:
            self.announcer.interrupt()
        if all(self._step(step, request.began_t) for step in planned.steps) and not request.quiet:
            speak = self.announcer.acknowledge if planned.steps else self.announcer.reply
            if planned.reply:
                speak(self._fitting(planned.reply))

    def _fitting(self, reply: str) -> str:
        if reply == "no_loop":
            return self._hints.why_no_loop()
        return "snapped_in_demo" if reply == "snapped" and self.context.view.demo else reply

    def _step(self, step: Step, t: float) -> bool:
        match step.effect:
            case Effect.BEGIN_PATH:
                self._selection.selector.begin(t)
                self._hints.path_begun()
                self._answering.take(None)
            case Effect.FORGET:
                self._selection.selector.clear()
                self._answering.take(None)
            case Effect.SNAP if not self._snap():
                return False
            case Effect.TELL:
                self._answering.tell()
            case Effect.SILENCE:
                self.announcer.silence()
                self._answering.hush()
        self._selection.enter(step.state)
        return True

    def _snap(self) -> bool:
        if self._answering.subject is None:
            if (snap := self._selection.cut_out()) is None:
                self.announcer.reply("out_of_view")
                return False
            self._answering.take(Subject(snap, self.services.active_library.library))
        self.announcer.chime("snap")
        self._answering.keep()
        return True
