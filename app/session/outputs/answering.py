"""What becomes of a cut-out: it is saved, recognised ahead of time, and told, all on workers."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from app.session.core.context import Context
from app.session.core.view_state import Result
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from app.session.subject.subject import Subject
from app.telling.sight import Marked
from speech.request import Request
from vision.selection.snap import tightened
from vision.selection.surroundings import with_surroundings

if TYPE_CHECKING:
    from app.telling.answer import Answer
    from app.telling.inquiry import Reply

# The answer itself acknowledges a request, and a word before it would delay it. So a tone comes first.
_TONE_EVERY_S, _WORD_AFTER_TONES = 0.9, 5
CONFIRM = "confirm"
"""The request that follows a "might be": to ask whether it was right."""


class Answering:
    def __init__(
        self,
        context: Context,
        announcer: Announcer,
        active_library: ActiveLibrary,
        suggest: Callable[[Request], None],
    ) -> None:
        self.subject: Subject | None = None
        self._context, self._workers = context, context.workers
        self._announcer, self._active_library, self._suggest = announcer, active_library, suggest
        self._asked_at: float | None = None
        self._tones = 0
        self._hushed = False
        self._begun = ""

    def take(self, subject: Subject | None) -> None:
        """Make a cut-out the subject, or none. Nothing is stored before `keep`, or sent before `tell`."""
        if subject is not self.subject or subject is None:
            self.subject = self._asked_at = None
            self._announcer.hold_back(())
            self._context.store.update(result=None, busy=False)
        if subject:
            self.subject = subject
            self._show(subject)

    def keep(self) -> None:
        """Save the subject as a snap, and begin to recognise it."""
        if (subject := self.subject) is None or subject.kept:
            return
        subject.kept = True
        self._show(subject)
        self._workers.saving.submit(lambda: self._save(subject))
        if subject.request is None:
            self._workers.telling.submit(lambda: subject is self.subject and self.recognise(subject))

    def tell(self) -> None:
        """Say all about the subject. Of one that was not circled, say the last answer again."""
        if (subject := self.subject) is None:
            return
        awaited = self._context.view.busy
        self.await_answer()
        self._hushed = False
        if awaited:
            return
        self._begun = ""
        if subject.told and (subject.request is None or subject.marked is not Marked.CIRCLED):
            self._deliver(subject, subject.told)
            return
        subject.request = None
        self._workers.telling.then(lambda: self.recognise(subject), partial(self._consult, subject))
        if subject.offline is None:
            self._open(subject, subject.opening)

    def inquire(self, request: Request, weigh: Callable[[Reply | None], bool], quiet: bool) -> None:
        """Answer a request about the subject. `weigh` sees the reply first, and says whether to speak it."""
        assert self.subject
        subject, self.subject.request = self.subject, request
        self.await_answer(quiet)
        self._hushed, self._begun = False, ""

        def replied(reply: Reply | None) -> None:
            if weigh(reply) and subject.request is request:
                self.deliver(subject, reply)

        self._workers.telling.then(lambda: self._reply(subject, request, not quiet), replied)

    def deliver(self, subject: Subject, reply: Reply | None) -> None:
        if reply and not reply.settled:
            self._consult(subject, reply.answer)
        else:
            self._deliver(subject, reply.answer if reply else None)

    def tell_colour(self, subject: Subject, request: Request) -> None:
        """The subject need not be ours: a loop under review stays as it is."""
        say = self._announcer.say
        self._workers.telling.then(
            lambda: self._reply(subject, request), lambda it: it and say(it.answer.say)
        )

    def reconsider(self) -> None:
        """The library has changed, so the subject is recognised again."""
        if subject := self.subject:
            was_told, subject.told, subject.opening = subject.told is not None, None, ""

            def recognise() -> Answer:
                subject.offline = subject.identity = subject.request = None
                return self.recognise(subject)

            self._workers.telling.then(
                recognise, lambda new: self._note(subject, new, was_told) if new else None
            )

    def await_answer(self, quiet: bool = False) -> None:
        """Another answer is on its way, so one that is still to come will not be spoken."""
        self._hushed, self._asked_at, self._tones = True, None if quiet else time.monotonic(), 0
        self._context.store.update(busy=True)

    def stop_waiting(self) -> None:
        self._asked_at = None
        self._context.store.update(busy=False)

    def hush(self) -> None:
        """An answer that is still to come will be shown, and spoken only after "go on"."""
        self._hushed, self._asked_at = True, None

    def reassure(self) -> None:
        """While an answer is slow, let the user hear that it is coming: by tones, and at last by a word."""
        if self._asked_at is not None and time.monotonic() - self._asked_at > _TONE_EVERY_S:
            self._asked_at, self._tones = time.monotonic(), self._tones + 1
            if self._tones < _WORD_AFTER_TONES and self._context.settings.speaking.sounds:
                self._announcer.chime("working")
            else:
                self._asked_at = None
                self._announcer.acknowledge("looking")

    def _note(self, subject: Subject, answer: Answer, shown: bool) -> None:
        """Store an answer with its snap, and show it if it replaces one that was told."""
        if shown or subject.told:
            subject.told = answer
            self._show(subject)
        self._workers.saving.submit(lambda: self._store_answer(subject, answer))

    # On the telling worker

    def recognise(self, subject: Subject) -> Answer:
        if subject.offline is None:
            tight = subject.tight_cutout(self._context.settings.telling.tight)
            subject.offline = self._active_library.teller.tell_offline(
                with_surroundings(subject.snap) if tight is None else tight,
                surroundings=tight is None,
                on_opening=lambda text: self._workers.post(lambda: self._open(subject, text)),
            )
            if tight is None and subject.offline.parts:
                subject.inside = subject.offline.parts.page
        return subject.offline

    def _reply(self, subject: Subject, request: Request, early: bool = False) -> Reply:
        from app.telling.inquiry import Inquiry  # slow, and the first picture must not wait

        def on_opening(text: str) -> None:
            self._workers.post(lambda: self._open(subject, text))

        teller, mirrored = self._active_library.teller, self._context.view.mirrored
        return Inquiry(teller, subject, mirrored, on_opening if early else None).reply(request)

    # On the saving worker

    def _save(self, subject: Subject) -> None:
        with self._workers.reporting():
            subject.tight = None if self._workers.closing.is_set() else tightened(subject.snap)
        subject.tightened.set()
        self._workers.post(lambda: self._show(subject))
        saved = subject.library.add_snap(
            subject.snap, subject.tight, whole_frame=self._context.settings.snaps.keep_frame
        )
        subject.saved_id = saved.id
        self._context.emit("snap", image=str(saved.image_path))
        self._workers.post(self._active_library.changed)
        if subject.told:
            self._store_answer(subject, subject.told)

    def _store_answer(self, subject: Subject, answer: Answer) -> None:
        if subject.saved_id is not None:
            subject.library.set_snap_answer(subject.saved_id, answer)
            self._workers.post(self._active_library.changed)

    # On the frame loop

    def _open(self, subject: Subject, opening: str) -> None:
        subject.opening = "" if subject.request else opening
        awaited = subject is self.subject and self._context.view.busy and not (self._hushed or self._begun)
        remote = self._context.settings.telling.remote_url.strip()  # a vision model's words may come first
        if opening and awaited and self._context.options.real_time and not remote:
            self._asked_at, self._begun = None, opening
            self._announcer.begin_answer(opening)

    def _consult(self, subject: Subject, offline: Answer | None) -> None:
        """Ask the vision model, if there is one, on a worker that nothing else needs."""
        if offline is None or not self._context.settings.telling.remote_url.strip():
            self._deliver(subject, offline)
            return
        teller, tight = self._active_library.teller, self._context.settings.telling.tight
        basis = subject.offline, subject.identity
        self._workers.network.then(
            lambda: teller.ask_remote(subject.cutout(tight), offline),
            # A lesson may have corrected the answer meanwhile.
            lambda told: self._deliver(
                subject, told if (subject.offline, subject.identity) == basis else subject.offline
            ),
        )

    def _deliver(self, subject: Subject, answer: Answer | None) -> None:
        if subject is self.subject:
            self.stop_waiting()
        if answer is None:
            return
        new = answer is not subject.told
        if new:
            if answer.notice:
                self._announcer.notice(answer.notice, spoken=False)
            self._note(subject, answer, shown=True)
        if subject is self.subject and self._hushed:
            self._announcer.hold_back((answer.say, *answer.more))
        elif subject is self.subject:
            self._announcer.answer(answer.say, answer.more, self._begun)
            has_print = answer.text or answer.codes or answer.unread  # the question would seem to be of that
            if new and answer.maybe and not has_print and self._announcer.can_be_answered:
                self._suggest(Request(CONFIRM, answer.maybe))
        # Behind the saving of the snap, so that the events come in their order.
        self._workers.saving.submit(lambda: self._context.emit("tell", **answer.row()))

    def _show(self, subject: Subject) -> None:
        if subject is self.subject:
            self._context.store.update(
                result=Result(subject.snap.cutout, subject.tight, subject.told, subject.kept)
            )
