"""What becomes of a snap: it is saved, recognised ahead of time, told and taught, all on workers."""

from __future__ import annotations

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from app.library.store import Library
from app.session.core.context import Context
from app.session.core.view_state import Result
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from vision.frame import Image
from vision.selection.snap import Snap, tightened

if TYPE_CHECKING:
    from app.telling.teller import Answer

# The answer itself acknowledges "tell", unless it takes longer than this. A word before it would delay it.
_PATIENCE_S = 0.9


@dataclass(eq=False)
class _Taken:
    """One snap on its way. Each field is written by one thread only."""

    snap: Snap
    library: Library
    tight: Image | None = None
    tightened: threading.Event = field(default_factory=threading.Event)
    saved_id: int | None = None
    offline: Answer | None = None
    told: Answer | None = None


class Answering:
    def __init__(self, context: Context, announcer: Announcer, active_library: ActiveLibrary) -> None:
        self._context, self._workers, self._announcer, self._active_library = (
            context,
            context.workers,
            announcer,
            active_library,
        )
        self._taken: _Taken | None = None
        self._asked_at: float | None = None
        self._hushed = False

    def take(self, snap: Snap) -> None:
        """Save a snap, and begin to recognise it. Nothing leaves the machine before `tell`."""
        taken = self._taken = _Taken(snap, self._active_library.library)
        self._show(taken)
        self._workers.saving.submit(lambda: self._save(taken))
        self._workers.telling.submit(lambda: taken is self._taken and self._recognise(taken))

    def tell(self) -> None:
        taken, self._hushed = self._taken, False
        if taken is None or self._context.view.busy:
            return
        if taken.told:
            self._deliver(taken, taken.told)
        else:
            self._asked_at = time.monotonic()
            self._context.store.update(busy=True)
            self._workers.telling.submit(lambda: self._answer(taken))

    def hush(self) -> None:
        """An answer that is still to come will be shown, and not spoken."""
        self._hushed, self._asked_at = True, None

    def forget(self) -> None:
        self._taken = self._asked_at = None
        self._context.store.update(result=None, busy=False)

    def reassure(self) -> None:
        """Say, once, that a slow answer is coming."""
        if self._asked_at is not None and time.monotonic() - self._asked_at > _PATIENCE_S:
            self._asked_at = None
            self._announcer.acknowledge("looking")

    def teach(self, name: str, about: str | None) -> None:
        """Add the snap as a view of `name`, and mend the answer that it was given."""
        if (taken := self._taken) is None:
            self._announcer.reply("nothing_to_teach")
            return
        # Until the lesson is learnt, "tell" must queue behind it, and not repeat the wrong answer.
        was_told, taken.told = taken.told is not None, None

        def learn() -> None:
            self._learn(name, [self._picture(taken)], about)
            taken.offline = None
            answer = self._recognise(taken)
            self._workers.post(lambda: self._keep(taken, answer, shown=was_told))

        self._workers.telling.submit(learn)

    def teach_views(self, name: str, views: Sequence[Image], about: str | None) -> None:
        self._workers.telling.submit(lambda: self._learn(name, views, about))

    # On the telling worker

    def _picture(self, taken: _Taken) -> Image:
        if self._context.settings.telling.tight and taken.tightened.wait() and taken.tight is not None:
            return taken.tight
        return taken.snap.cutout

    def _recognise(self, taken: _Taken) -> Answer:
        taken.offline = taken.offline or self._active_library.teller.tell_offline(self._picture(taken))
        return taken.offline

    def _answer(self, taken: _Taken) -> None:
        answer = None
        try:
            answer = self._active_library.teller.ask_remote(self._picture(taken), self._recognise(taken))
        finally:
            self._workers.post(lambda: self._deliver(taken, answer))

    def _learn(self, name: str, views: Sequence[Image], about: str | None) -> None:
        self._active_library.teller.teach(name, views, about)
        self._workers.post(self._active_library.changed)
        self._workers.post(lambda: self._announcer.reply("taught", name=name))

    # On the saving worker

    def _save(self, taken: _Taken) -> None:
        with self._workers.reporting():
            taken.tight = None if self._workers.closing.is_set() else tightened(taken.snap)
        taken.tightened.set()
        self._workers.post(lambda: self._show(taken))
        saved = taken.library.add_snap(taken.snap, taken.tight)
        taken.saved_id = saved.id
        self._context.emit("snap", image=str(saved.image_path))
        self._workers.post(self._active_library.changed)

    def _store_answer(self, taken: _Taken, answer: Answer) -> None:
        if taken.saved_id is not None:
            taken.library.set_snap_answer(taken.saved_id, answer)
            self._workers.post(self._active_library.changed)

    # On the frame loop

    def _deliver(self, taken: _Taken, answer: Answer | None) -> None:
        if taken is self._taken:
            self._asked_at = None
            self._context.store.update(busy=False)
        if answer is None:
            return
        if answer is not taken.told:
            if answer.notice:
                self._announcer.notice(answer.notice, spoken=False)
            self._keep(taken, answer, shown=True)
        if taken is self._taken and not self._hushed:
            self._announcer.say(answer.say)
        # Behind the saving of the snap, so that the events come in their order.
        self._workers.saving.submit(lambda: self._context.emit("tell", **answer.row()))

    def _keep(self, taken: _Taken, answer: Answer, shown: bool) -> None:
        if shown or taken.told:
            taken.told = answer
            self._show(taken)
        self._workers.saving.submit(lambda: self._store_answer(taken, answer))

    def _show(self, taken: _Taken) -> None:
        if taken is self._taken:
            self._context.store.update(result=Result(taken.snap.cutout, taken.tight, taken.told))
