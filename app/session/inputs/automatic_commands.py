"""Gives the commands for someone who cannot speak: a finger that appears starts, and a closed loop tells."""

import math

from app.protocol import Command, State
from app.session.control.protocol_runner import ProtocolRunner
from app.session.control.teaching import Teaching
from app.session.core.clock import Spoken
from app.session.core.context import Context
from vision.following.observation import Observation

# A finger that was gone for less has only flickered, and must not wipe the answer.
_ABSENT_S = 1.0


class AutomaticCommands:
    def __init__(self, context: Context, protocol: ProtocolRunner, teaching: Teaching) -> None:
        self._context, self._protocol = context, protocol
        self._teaching = teaching
        self._seen_t = -math.inf

    def update(self, observation: Observation) -> None:
        protocol, t = self._protocol, observation.t
        appeared = observation.tip is not None and abs(t - self._seen_t) > _ABSENT_S
        if observation.tip is not None:
            self._seen_t = t
        if not self._context.settings.telling.automatic or self._teaching.invited:
            return
        if protocol.closed and protocol.finish_loop(t):
            protocol.command(Command.TELL)
        elif appeared and protocol.state in (State.WAITING, State.TOLD) and not self._context.view.busy:
            self._teaching.end(quiet=True)
            protocol.command(Command.START, Spoken(t, t), quiet=True)
