"""The protocol's state, and the path and the loop that go with it. They outlast each activity."""

from app.protocol import State
from app.session.core.context import Context
from vision.errors import VisionError
from vision.following.observation import Observation
from vision.frame import Frame, Point
from vision.selection.selector import Selector
from vision.selection.snap import Snap


class Selection:
    def __init__(self, context: Context) -> None:
        self.selector = Selector(context.settings.tracking.anchor)
        self.state = State.WAITING
        self.found = False
        """The loop was found, and not drawn."""
        self.closed = False
        """The path that is being drawn has come round."""
        self.outlined_t = 0.0
        """When the loop was drawn."""
        self._context = context

    def update(self, frame: Frame, observation: Observation) -> None:
        """Carry the path and the loop into this frame."""
        drawing = self.state is State.TRACKING
        self.selector.anchored = self._context.settings.tracking.anchor
        self.selector.update(frame, observation, drawing)
        self.closed = drawing and self.selector.closed

    def finish_loop(self, t: float) -> bool:
        """Whether the path, as it was at `t`, makes a loop. If so, the loop is kept from now on."""
        return self.selector.loop is not None or self.selector.finish(t)

    def show_found(self, outline: tuple[Point, ...], frame: Frame) -> None:
        """Take the outline of a thing that was pointed at in `frame`, from any state."""
        self.selector.set_outline(outline, frame)
        self.found = True
        self.enter(State.TOLD)

    def cut_out(self) -> Snap | None:
        """What lies in the loop, unless no recent frame shows it."""
        try:
            return self.selector.snap()
        except VisionError:
            return None

    def enter(self, state: State) -> None:
        changed, self.state, self.closed = state is not self.state, state, False
        self.found = self.found and state in (State.SNAPPED, State.TOLD)
        if state is State.REVIEW:
            self.outlined_t = self._context.clock.now()
        self._context.store.update(**self.marks())
        if changed:
            self._context.emit("state", state=state.value)

    def marks(self) -> dict[str, object]:
        """The fields of the view that show the selection."""
        return {
            "state": self.state,
            "path": self.selector.polyline,
            "loop": self.selector.loop,
            "asked": self.found,
            "closed": self.closed,
            "in_view": self.selector.in_view,
        }
