"""Changes the library. That waits for no recogniser and no network, and quitting waits for it."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from app.library import changes
from app.library.store import Library
from app.session.core.context import Context
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from app.session.outputs.answering import Answering
from app.session.subject.subject import Subject

Then = Callable[[bool], None] | None
"""Is told whether the change was stored."""


@dataclass(eq=False)
class Lesson:
    """Changes that one "undo that" takes back together. Only the saving worker touches it."""

    reply: str = ""
    name: str = ""
    undos: list[changes.Undo] = field(default_factory=list)


class Learning:
    def __init__(
        self, context: Context, announcer: Announcer, active_library: ActiveLibrary, answering: Answering
    ) -> None:
        self._context, self._workers, self._announcer = context, context.workers, announcer
        self._active_library, self._answering = active_library, answering
        self._lessons: dict[Library, list[Lesson]] = {}

    def teach(self, subject: Subject | None, name: str, about: str | None) -> None:
        """Add a cut-out as a view of `name`."""
        if subject is None:
            self._announcer.reply("nothing_to_teach")
            return
        tight = self._context.settings.telling.tight
        self.change(lambda to: changes.teach(to, name, [subject.cutout(tight)], about), "taught", name)

    def change(
        self,
        store: Callable[[Library], changes.Undo],
        reply: str,
        name: str,
        then: Then = None,
        part_of: Lesson | None = None,
    ) -> None:
        """Change the library, and say `reply` once that is stored."""
        lesson = part_of or Lesson()

        def write(library: Library) -> tuple[str, str]:
            lesson.undos.append(store(library))
            if len(lesson.undos) == 1:
                lesson.reply, lesson.name = f"undone_{reply}", name
                self._lessons.setdefault(library, []).append(lesson)
            return reply, name

        self._write(write, name, then)

    def undo(self) -> None:
        """Take back the latest change, or if this run has made none, the latest deletion."""

        def write(library: Library) -> tuple[str, str]:
            if library not in self._lessons and library.trash.latest():
                self._lessons[library] = []
                return "undone_forgotten", library.trash.undo()
            if not self._lessons.get(library):
                return "nothing_to_undo", ""
            lesson = self._lessons[library].pop()
            for undo in reversed(lesson.undos):
                undo()
            return lesson.reply, lesson.name

        self._announcer.interrupt()
        self._write(write, "", None)

    def _write(self, write: Callable[[Library], tuple[str, str]], name: str, then: Then) -> None:
        library, tried = self._active_library.library, threading.Event()

        def written(said: tuple[str, str] | None) -> None:
            if said:
                self._active_library.changed()
                self._announcer.reply(said[0], name=said[1])
            if then:
                then(bool(said))

        self._workers.saving.then(lambda: write(library), written)
        self._workers.saving.submit(tried.set)
        # Whatever is asked next queues behind this, and so cannot repeat a wrong answer.
        self._workers.telling.submit(tried.wait)
        self._workers.telling.submit(lambda: self._active_library.teller.catch_up(name))
        self._answering.reconsider()
