"""Gives each command, spoken, typed or timed, to the part that obeys it."""

import time
from collections.abc import Callable, Mapping

from app.dialogue import NO, YES
from app.protocol import Command
from app.session.control.asking import Asking
from app.session.control.guided_tasks import GuidedTasks
from app.session.control.protocol_runner import ProtocolRunner
from app.session.control.teaching import Teaching
from app.session.core.clock import Spoken
from app.session.core.context import Context
from app.session.core.view_state import Message
from app.session.outputs.announcer import Announcer
from app.storage.skin_profiles import DEFAULT_PROFILE

_CANCELLING = (Command.STOP, Command.CLEAR, Command.RESET)


class CommandRouter:
    def __init__(
        self,
        context: Context,
        announcer: Announcer,
        protocol: ProtocolRunner,
        asking: Asking,
        teaching: Teaching,
        guided_tasks: GuidedTasks,
    ) -> None:
        self.at_any_time: Mapping[str, Callable[[], None]] = {}
        """The commands that leave a question or a guided task as it is."""
        self._context, self._announcer, self._protocol = context, announcer, protocol
        self._asking, self._teaching, self._guided_tasks = asking, teaching, guided_tasks

    def show_heard(self, text: str) -> None:
        self._context.store.update(heard=Message(text, time.monotonic()))

    def command(self, name: str, when: Spoken | None = None) -> None:
        """Obey a command as of when it was spoken, by default now."""
        if name in (YES, NO):
            self._teaching.reply(name)
        elif name in self.at_any_time:
            self.at_any_time[name]()
        elif self._guided_tasks.active and name != "calibrate":
            self._during_guided_task(name)
        elif name == Command.STOP and self._teaching.invited:
            self._announcer.interrupt()
            self._teaching.end()
        elif name == Command.STOP and self._asking.cancel():
            self._announcer.acknowledge("cancelled")
        else:
            self._teaching.end(quiet=True)
            if name in (*_CANCELLING, Command.START, "calibrate"):
                self._asking.cancel()
            if not self._asking.defer(lambda: self.command(name, when)):
                self._obey(name, when)

    def _during_guided_task(self, name: str) -> None:
        if name in _CANCELLING:
            self._guided_tasks.cancel()
            self._teaching.end(quiet=True)
            self._announcer.acknowledge("cancelled")
        else:
            self._announcer.aside("help_guided_task")

    def _obey(self, name: str, when: Spoken | None) -> None:
        if name in tuple(Command):
            self._protocol.command(Command(name), when)
            return
        if name == "more":
            self._announcer.go_on()
            return
        self._announcer.interrupt()
        began_t = when.began_t if when else self._context.clock.now()
        match name:
            case "ask":
                self._asking.ask(began_t)
            case "colour":
                self._asking.colour(began_t)
            case "teach":
                self._asking.with_subject(began_t, self._teaching.begin)
            case "calibrate":
                self._guided_tasks.calibrate(self._context.settings.tracking.profile or DEFAULT_PROFILE)
            case _:
                raise NotImplementedError(name)
