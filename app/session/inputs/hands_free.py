"""Makes requests of gestures, for someone who cannot speak."""

import math
from collections.abc import Callable

from app.cues import TimedRequest
from app.pointing.pointer import PointerState
from app.protocol import Command, State
from app.session.core.context import Context
from app.session.subject.selection import Selection
from vision.following.observation import Observation
from vision.frame import Point

_ABSENT_S = 1.0  # a finger that was gone for less has only flickered, and must not wipe the answer


class HandsFree:
    def __init__(self, context: Context, selection: Selection, give: Callable[[TimedRequest], None]) -> None:
        self._context, self._selection, self._give = context, selection, give
        self._seen_t = -math.inf
        self._press: tuple[float, Point | None] | None = None
        self._drawing = False

    def see(self, observation: Observation) -> None:
        """In automatic telling, a finger that appears starts, and a closed loop tells."""
        selection, t = self._selection, observation.t
        appeared = observation.tip is not None and abs(t - self._seen_t) > _ABSENT_S
        if observation.tip is not None:
            self._seen_t = t
        if not self._context.settings.telling.automatic:
            return
        if selection.closed and selection.finish_loop(t):
            self._request(Command.TELL, t)
        elif appeared and selection.state in (State.WAITING, State.TOLD) and not self._context.view.busy:
            self._request(Command.START, t)

    def point(self, pointer: PointerState, t: float, captured: bool) -> None:
        """Press, circle, release. The path begins only once the press is dragged, so a click does nothing."""
        selection = self._selection
        if "press" in pointer.events and not captured and selection.state is not State.TRACKING:
            self._press = t, pointer.xy
        if self._press and pointer.pressed and pointer.xy != self._press[1]:
            if not captured:
                self._request(Command.START, self._press[0])
            self._press, self._drawing = None, not captured
        if "release" in pointer.events:
            if self._drawing and selection.state is State.TRACKING:
                circled = pointer.xy is not None and selection.finish_loop(t)
                self._request(Command.TELL if circled else Command.RESET, t)
            self._press, self._drawing = None, False

    def _request(self, command: Command, t: float) -> None:
        self._give(TimedRequest(command, began_t=t, ended_t=t, quiet=command is not Command.TELL))
