"""Tells someone who cannot see the picture why nothing happens: no finger, too dark, or near the edge."""

import math

from app.protocol import State
from app.session.core.context import Context
from app.session.core.view_state import ViewState
from app.session.outputs.announcer import Announcer
from vision.frame import Size
from vision.selection.framing import is_dark, nearest_edge

_NO_FINGER_S = 3.0  # with the word's own delay, under four seconds from "start"
_DARK_S, _DARK_AGAIN_S = 2.0, 60.0  # cameras start dark, and a hand passes the lens
_LIGHT_CHECK_S = 0.5
_EDGE_S = 0.2
_BETWEEN_HINTS_S = 3.0


class Hints:
    """Each kind is given once for a loop, and never over other speech."""

    def __init__(self, context: Context, announcer: Announcer) -> None:
        self._context, self._announcer = context, announcer
        self._given: set[str] = set()
        self._said_t = self._checked_t = self._dark_said_t = -math.inf
        self._dark_from_t: float | None = None
        self._seen_t: float | None = None
        self._inside_t: float | None = None
        self._seen = False

    def path_begun(self) -> None:
        self._given.clear()
        self._seen_t = self._inside_t = None
        self._seen = False

    def why_no_loop(self) -> str:
        """The reply for a "stop" that finds no loop."""
        if self._seen or self._context.view.path:
            return "no_loop"
        return "no_loop_no_finger" if self._dark_from_t is None else "no_loop_too_dark"

    def update(self, view: ViewState) -> None:
        if view.frame is None:
            return
        t = view.frame.t
        if abs(t - self._checked_t) >= _LIGHT_CHECK_S:
            self._checked_t = t
            began_t = t if self._dark_from_t is None else min(self._dark_from_t, t)
            self._dark_from_t = began_t if is_dark(view.frame.preview) else None
        hint = self._while_drawing(view, t, view.frame.size) if view.state is State.TRACKING else None
        if view.state is State.REVIEW and view.loop and view.in_view:
            hint = _edge_hint(nearest_edge(view.loop, view.frame.size), view)
        dark = self._dark_from_t is not None and t - self._dark_from_t >= _DARK_S
        if dark and not self._sees_finger(view) and abs(t - self._dark_said_t) > _DARK_AGAIN_S:
            hint = "too_dark"
        wanted = view.settings.speaking.hints and not (view.demo or view.question or view.busy)
        free = abs(t - self._said_t) >= _BETWEEN_HINTS_S and not self._announcer.speaking
        if hint and wanted and free and hint not in self._given:
            self._give(hint, t)

    def _give(self, hint: str, t: float) -> None:
        self._said_t = t
        if hint == "too_dark":
            self._dark_said_t = t
            if self._context.view.state is State.TRACKING:
                hint = "no_finger_too_dark"
        self._given |= {"no_finger", "no_finger_too_dark"} if hint.startswith("no_finger") else {hint}
        self._given.discard("too_dark")
        self._announcer.reply(hint)

    @staticmethod
    def _sees_finger(view: ViewState) -> bool:
        return bool(view.observation and view.observation.following)

    def _while_drawing(self, view: ViewState, t: float, size: Size) -> str | None:
        tip = view.observation.tip if view.observation else None
        if tip or self._seen_t is None or t < self._seen_t or view.observation is None:
            self._seen_t = t
        if tip is None:
            missed = t - self._seen_t >= _NO_FINGER_S and not view.closed
            return ("no_finger" if self._dark_from_t is None else "no_finger_too_dark") if missed else None
        self._seen = True
        edge = nearest_edge([tip], size)
        if edge is None:
            self._inside_t = t
        # A hand comes in by an edge, and leaves by one when the loop is done.
        leaving = self._inside_t is not None and t - self._inside_t >= _EDGE_S and not view.closed
        return _edge_hint(edge, view) if leaving else None


def _edge_hint(edge: str | None, view: ViewState) -> str | None:
    """A wearer turns toward the edge. Before a camera that faces them, they move the thing away from it."""
    if edge is None:
        return None
    if not view.mirrored:
        return f"look_{edge}"
    return "move_" + {"up": "down", "down": "up"}.get(edge, edge)  # their left is the picture's right
