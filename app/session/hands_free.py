"""Gives the commands for someone who cannot speak: a finger that appears starts, and a closed loop tells."""

import math

from app.protocol import Command, State
from app.session.clock import Spoken
from app.session.conductor import Conductor
from app.session.context import Context
from vision.following.observation import Observation

# A finger that was gone for less has only flickered, and must not wipe the answer.
_ABSENT_S = 1.0


class HandsFree:
    def __init__(self, context: Context, conductor: Conductor) -> None:
        self._context, self._conductor = context, conductor
        self._seen_t = -math.inf

    def update(self, observation: Observation) -> None:
        conductor, t = self._conductor, observation.t
        appeared = observation.tip is not None and abs(t - self._seen_t) > _ABSENT_S
        if observation.tip is not None:
            self._seen_t = t
        if not self._context.settings.telling.automatic:
            return
        if conductor.closed and conductor.finish_loop(t):
            conductor.command(Command.TELL)
        elif appeared and conductor.state in (State.WAITING, State.TOLD) and not self._context.view.busy:
            conductor.command(Command.START, Spoken(t, t), quiet=True)
