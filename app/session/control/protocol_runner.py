"""Runs the protocol: gives it commands, and carries out its effects on the selection."""

from collections.abc import Sequence

from app.protocol import Command, Effect, State, Step, needs_loop, transition
from app.session.control.hints import Hints
from app.session.core.clock import Spoken
from app.session.core.context import Context
from app.session.outputs.announcer import Announcer
from app.session.outputs.answering import Answering
from vision.errors import VisionError
from vision.following.observation import Observation
from vision.frame import Frame, Point
from vision.selection.selector import Selector
from vision.selection.snap import Snap


class ProtocolRunner:
    def __init__(self, context: Context, announcer: Announcer, answering: Answering, hints: Hints) -> None:
        self.state = State.WAITING
        self.asked = False
        """The loop was found, and not drawn."""
        self.outlined_t = 0.0
        """When the loop was made."""
        self._context, self._announcer, self._answering = context, announcer, answering
        self._hints = hints
        self._selector = Selector(context.settings.tracking.anchor)
        self._closed = self._following = False
        self._in_view = True

    def command(self, command: Command, when: Spoken | None = None, *, quiet: bool = False) -> None:
        """Obey a command as of when it was spoken, by default now. `quiet` leaves out the reply."""
        now = self._context.clock.now()
        when = when or Spoken(now, now)
        # The loop ends where the word began, unless the finger was only then coming round.
        has_loop = needs_loop(self.state, command) and any(map(self.finish_loop, when))
        subject = self._answering.subject
        planned = transition(
            self.state, command, has_loop=has_loop, unsaved=bool(subject and not subject.kept)
        )
        if not quiet:
            self._announcer.interrupt()
        for step in planned.steps:
            if not self._take(step, when.began_t):
                return
        if planned.reply and not quiet:
            speak = self._announcer.acknowledge if planned.steps else self._announcer.reply
            speak(self._fitting(planned.reply))

    def finish_loop(self, t: float) -> bool:
        """Whether the path, as it was at `t`, makes a loop. If so, the loop is kept from now on."""
        return self._selector.loop is not None or self._selector.finish(t)

    def select(self, points: Sequence[Point]) -> None:
        """Take a path that was drawn by other means, from any state."""
        self._announcer.interrupt()
        if not self._selector.set_loop(list(points)):
            self._announcer.reply("no_loop_drawn")
            return
        self._answering.forget()
        self._in_view, self.asked = True, False
        self._hints.path_begun()
        self._enter(State.REVIEW)
        self._announcer.acknowledge("stopped")

    def show_found(self, outline: tuple[Point, ...], frame: Frame) -> None:
        """Take the outline of a thing that was pointed at in `frame`, from any state."""
        self._selector.set_outline(outline, frame)
        self._answering.forget()
        self._in_view = self.asked = True
        self._enter(State.TOLD)

    def cut_out(self) -> Snap | None:
        """What lies in the loop. If no recent frame shows it, that is said."""
        try:
            return self._selector.snap()
        except VisionError:
            self._announcer.reply("out_of_view")
            return None

    def update(self, frame: Frame, observation: Observation) -> None:
        """Carry the path and the loop into this frame, and mark what has changed with a sound."""
        drawing = self.state is State.TRACKING
        self._selector.anchored = self._context.settings.tracking.anchor
        self._selector.update(frame, observation, drawing)
        following = drawing and observation.following
        if drawing and following != self._following:
            self._announcer.chime("found" if following else "lost")
        closed = drawing and self._selector.closed
        if closed and not self._closed:
            self._announcer.chime("closed")
        in_view = self._selector.in_view
        if self.state is State.REVIEW and self._in_view and not in_view:
            self._announcer.reply("out_of_view")
        self._following, self._closed, self._in_view = following, closed, in_view

    @property
    def closed(self) -> bool:
        return self._closed

    def marks(self) -> dict[str, object]:
        """The fields of the view that show the selection."""
        selector = self._selector
        return {
            "state": self.state,
            "path": selector.path,
            "loop": selector.loop,
            "asked": self.asked,
            "closed": self._closed,
            "in_view": selector.in_view,
        }

    def _fitting(self, reply: str) -> str:
        if reply == "no_loop":
            return self._hints.why_no_loop()
        return "snapped_in_demo" if reply == "snapped" and self._context.view.demo else reply

    def _take(self, step: Step, t: float) -> bool:
        match step.effect:
            case Effect.BEGIN_PATH:
                self._selector.begin(t)
                self._hints.path_begun()
                self._answering.forget()
            case Effect.FORGET:
                self._selector.clear()
                self._answering.forget()
            case Effect.SNAP if not self._snap():
                return False
            case Effect.TELL:
                self._answering.tell()
            case Effect.SILENCE:
                self._announcer.silence()
                self._answering.hush()
        self._enter(step.state)
        return True

    def _snap(self) -> bool:
        if not self.asked:
            if (snap := self.cut_out()) is None:
                return False
            self._answering.take(snap)
        self._announcer.chime("snap")
        self._answering.keep()
        return True

    def _enter(self, state: State) -> None:
        changed, self.state, self._closed = state is not self.state, state, False
        self.asked = self.asked and state in (State.SNAPPED, State.TOLD)
        if state is State.REVIEW:
            self.outlined_t = self._context.clock.now()
        self._context.store.update(**self.marks())
        if changed:
            self._context.emit("state", state=state.value)
