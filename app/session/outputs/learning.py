"""Stores what the user teaches. That waits for no recogniser and no network, and quitting waits for it."""

import threading
from collections.abc import Callable, Sequence

from app.library.store import Library
from app.session.core.context import Context
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from app.session.outputs.answering import Answering
from app.session.subject.subject import Subject
from vision.frame import Image

Then = Callable[[bool], None] | None
"""Is told whether the change was stored."""


class Learning:
    def __init__(
        self, context: Context, announcer: Announcer, active_library: ActiveLibrary, answering: Answering
    ) -> None:
        self._context, self._workers, self._announcer = context, context.workers, announcer
        self._active_library, self._answering = active_library, answering

    def teach(self, subject: Subject | None, name: str, about: str | None = None, then: Then = None) -> None:
        """Add a cut-out as a view of `name`."""
        if subject is None:
            self._announcer.reply("nothing_to_teach")
            return
        tight = self._context.settings.telling.tight
        self.change(lambda to: to.add_views(name, [subject.cutout(tight)], about), "taught", name, then)

    def teach_views(self, name: str, views: Sequence[Image], about: str | None, then: Then = None) -> None:
        self.change(lambda library: library.add_views(name, views, about), "taught", name, then)

    def describe(self, name: str, about: str) -> None:
        self.change(lambda library: library.describe(name, about), "described", name)

    def change(self, store: Callable[[Library], object], reply: str, name: str, then: Then = None) -> None:
        """Change the library and say `reply`. The answer that the subject was given is mended."""
        library, tried = self._active_library.library, threading.Event()

        def write() -> bool:
            try:
                store(library)
            finally:
                tried.set()
            return True

        def written(stored: bool | None) -> None:
            if stored:
                self._active_library.changed()
                self._announcer.reply(reply, name=name)
            if then:
                then(bool(stored))

        self._workers.saving.then(write, written)
        # Whatever is asked next queues behind this, and so cannot repeat a wrong answer.
        self._workers.telling.submit(lambda: tried.wait() and self._active_library.teller.catch_up(name))
        self._answering.reconsider()
