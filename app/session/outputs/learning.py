"""Adds views and descriptions to the library, on the telling worker, and says when they count."""

from collections.abc import Callable, Sequence

from app.session.core.context import Context
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from app.session.outputs.answering import Answering
from app.session.outputs.subject import Subject
from vision.frame import Image


class Learning:
    def __init__(
        self, context: Context, announcer: Announcer, active_library: ActiveLibrary, answering: Answering
    ) -> None:
        self.on_views_added: Callable[[bool], None] = lambda succeeded: None
        self._context, self._workers, self._announcer = context, context.workers, announcer
        self._active_library, self._answering = active_library, answering

    def teach(self, subject: Subject | None, name: str, about: str | None = None) -> None:
        """Add a cut-out as a view of `name`, and mend the answer that it was given."""
        if subject is None:
            self._announcer.reply("nothing_to_teach")
            return
        tight = self._context.settings.telling.tight
        self._change(subject, lambda: self._add(name, [subject.cutout(tight)], about))

    def teach_views(self, name: str, views: Sequence[Image], about: str | None) -> None:
        self._workers.telling.submit(lambda: self._add(name, views, about))

    def describe(self, name: str, about: str) -> None:
        def store() -> None:
            self._active_library.library.describe(name, about)
            self._workers.post(self._active_library.changed)
            self._workers.post(lambda: self._announcer.reply("described"))

        self._change(self._answering.subject, store)

    def _change(self, subject: Subject | None, lesson: Callable[[], None]) -> None:
        if subject is None:
            self._workers.telling.submit(lesson)
            return
        # Until the lesson is learnt, "tell" must queue behind it, and not repeat the wrong answer.
        was_told, subject.told, subject.opening = subject.told is not None, None, ""

        def learn() -> None:
            lesson()
            subject.offline = None
            answer = self._answering.recognise(subject)
            self._workers.post(lambda: self._answering.note(subject, answer, shown=was_told))

        self._workers.telling.submit(learn)

    def _add(self, name: str, views: Sequence[Image], about: str | None) -> None:
        succeeded = False
        try:
            self._active_library.teller.teach(name, views, about)
            succeeded = True
            self._workers.post(self._active_library.changed)
            self._workers.post(lambda: self._announcer.reply("taught", name=name))
        finally:
            self._workers.post(lambda: self.on_views_added(succeeded))
