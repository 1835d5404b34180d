"""The library in use, and its Teller: the user's own, or the demo's throwaway one."""

from __future__ import annotations

import math
import tempfile
import time
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from app.library.retention import delete_expired
from app.library.store import Library
from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.telling.demo_lessons import demo_lessons

if TYPE_CHECKING:
    from app.telling.teller import Teller

_EXPIRY_CHECK_S = 600.0


class ActiveLibrary:
    def __init__(self, context: Context, speech: SpeechLink, demo: bool, paced: Callable[[], bool]) -> None:
        self._context, self._speech, self._paced = context, speech, paced
        self._throwaway = (
            tempfile.TemporaryDirectory(prefix="encircle-demo-", ignore_cleanup_errors=True) if demo else None
        )
        self.library = Library(Path(self._throwaway.name) if self._throwaway else None)
        self._demo_library = self.library if demo else None
        self._checked: tuple[Library, int] | None = None
        self._checked_at = -math.inf
        context.store.update(demo=demo)

    @cached_property
    def teller(self) -> Teller:
        """For the telling worker alone."""
        from app.telling.teller import (  # slow, and the first picture must not wait
            Teller,
            remote_from_settings,
        )

        remote = None if self._context.view.demo else remote_from_settings(self._context.settings.telling)
        return Teller(self.library, remote, self._speech.vocabulary)

    def renew_teller(self) -> None:
        """Load the models in the background, with the remote model and the vocabulary as they are now."""
        self._context.workers.telling.submit(self._prepare)

    def leave_demo(self) -> None:
        self.library = Library()
        self._context.store.update(demo=False)
        self.changed()
        self.renew_teller()

    def tidy_demo(self) -> None:
        """Erase the demo's snaps, or a demo left running would fill the disk."""
        library = self.library

        def erase() -> None:
            if numbers := [snap.id for snap in library.snaps()]:
                library.trash.delete_snaps(numbers)
                library.trash.empty()
                self._context.workers.post(self.changed)

        if self._context.view.demo:
            self._context.workers.saving.submit(erase)

    def expire_snaps(self) -> None:
        """Erase the snaps that are past their time. It is cheap to call, as it seldom looks."""
        library, days = self.library, self._context.settings.snaps.keep_days
        recent = self._checked == (library, days) and time.monotonic() - self._checked_at < _EXPIRY_CHECK_S
        if recent or not days:
            return
        self._checked, self._checked_at = (library, days), time.monotonic()

        def erase() -> None:
            if delete_expired(library, days):
                self._context.workers.post(self.changed)

        self._context.workers.saving.submit(erase)

    def changed(self) -> None:
        self._context.store.update(library_revision=self._context.view.library_revision + 1)
        self._context.workers.saving.then(self.library.object_names, self._speech.favour)

    def close(self) -> None:
        if self._throwaway:
            self._throwaway.cleanup()

    def _prepare(self) -> None:
        if self._context.workers.closing.is_set():
            return
        vars(self).pop("teller", None)
        names = self.library.object_names()
        self._context.workers.post(lambda: self._speech.favour(names))
        # The demo may be left at any moment, so the teller is made before the library is asked which it is.
        teller = self.teller
        if (library := self.library) is self._demo_library and not library.object_names():
            for lesson in demo_lessons():
                teller.teach(lesson.name, lesson.views, lesson.about)
            self._context.workers.post(self.changed)
        if self._paced():  # otherwise frames wait for the answer, and loading can too
            self.teller.warm_up()
