"""Any other question: it goes to the user's vision model, whose reply is spoken as it comes."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from app.cues import TimedRequest
from app.protocol import State
from app.session.activities.activity import Activity, Services
from app.session.activities.locating import Locating
from app.session.core.view_state import Result
from app.session.subject.subject import Subject
from app.telling.answer import Answer
from app.telling.questions import worded_reply
from app.telling.same_thing import coloured_alike, printed_alike
from vision.remote.connection import Delay
from vision.remote.errors import CancelledError
from vision.remote.exchange import POLL_S
from vision.remote.prompt import Turn, messages_for

if TYPE_CHECKING:
    from vision.remote.model import RemoteModel

_FOLLOW_UP_S = 120.0  # after a longer pause, "it" no longer leans on what was said


@dataclass(frozen=True)
class _Conversation:
    subject: Subject
    turns: tuple[Turn, ...]
    ended_t: float
    model: RemoteModel
    """What was said to one server is not passed on to another."""


@dataclass
class _Memory:
    conversation: _Conversation | None = None
    told_of_setup: bool = False


def questioning(services: Services, request: TimedRequest) -> Activity | None:
    """With no model to ask, it says so at once, and the subject stays as it is."""
    if services.context.view.demo:
        reply = "model_demo"
    elif not services.context.settings.telling.remote_url.strip():
        memory = services.kept(_Memory)
        reply, memory.told_of_setup = "model_none_again" if memory.told_of_setup else "model_none", True
    else:
        return Locating(services, request, Questioning)
    services.announcer.interrupt()
    services.announcer.reply(reply)
    return None


class Questioning(Activity):
    """It takes no request, so "stop" and every other one end it, which closes the connection."""

    def __init__(self, services: Services, request: TimedRequest, subject: Subject) -> None:
        from app.telling.teller import remote_from_settings  # slow, and the first picture must not wait

        super().__init__(services)
        self._question, self._subject = request.about.strip(), subject
        self._vocabulary, self._memory = services.speech.vocabulary, services.kept(_Memory)
        self._model = remote_from_settings(self.context.settings.telling)
        self._ended, self._read = threading.Event(), threading.Event()
        self._earlier: tuple[Turn, ...] = ()
        self._replied: list[str] = []
        self._said: list[str] = []

    def begin(self) -> None:
        services, workers, model = self.services, self.context.workers, self._model
        if model is None:  # switched off while the subject was being found
            self.leave()
            self.announcer.reply("model_none_again")
            return
        services.answering.take(self._subject)
        services.selection.enter(State.TOLD)
        services.answering.await_answer()
        self.announcer.hold_back(())
        last = self._memory.conversation
        recent = last and last.model == model and 0 <= self.context.clock.now() - last.ended_t < _FOLLOW_UP_S
        workers.telling.submit(self._recognise)
        workers.network.then(lambda: self._ask(model, last if recent else None), self._finish)

    def end(self) -> None:
        self._ended.set()
        self.services.answering.stop_waiting()
        if self._model and self._replied:
            turns = (*self._earlier, Turn(self._question, " ".join(self._replied)))
            self._memory.conversation = _Conversation(
                self._subject, turns, self.context.clock.now(), self._model
            )

    def _speak(self, sentence: str) -> None:
        if self.in_front:
            self.services.answering.stop_waiting()
            self._said.append(sentence)
            self.announcer.add_to_answer(sentence, " ".join(self._said))

    def _report(self, delay: Delay) -> None:
        if self.in_front:
            self.announcer.aside(f"model_{delay}")

    def _finish(self, answer: Answer | None) -> None:
        if answer and self.in_front:
            subject = self._subject
            if answer.notice:
                self.announcer.notice(answer.notice, spoken=False)
            if answer.more:
                self.announcer.hold_back(answer.more)
            self.context.store.update(result=Result(subject.snap.cutout, subject.tight, answer, subject.kept))
            self.context.emit("tell", **answer.row())
        self.leave()

    # On the telling worker

    def _recognise(self) -> None:
        try:
            if not self._cancelled():
                self.services.answering.recognise(self._subject)
        finally:
            self._read.set()

    # On the network worker

    def _ask(self, model: RemoteModel, last: _Conversation | None) -> Answer | None:
        post = self.context.workers.post
        with contextlib.suppress(CancelledError):
            if last and self._question and self._is_about(last.subject):
                self._earlier = last.turns
            return worded_reply(
                self._sentences(model),
                self._question,
                self._offline,
                self._vocabulary,
                lambda sentence: post(lambda: self._speak(sentence)),
            )
        return None

    def _sentences(self, model: RemoteModel) -> Iterator[str]:
        """A follow-up too is sent with the picture as it is now, lest a twin has taken the thing's place."""
        snap, post = self._subject.snap, self.context.workers.post
        language = self._vocabulary.language
        messages = messages_for(self._question, snap.frame, snap.polygon, language, self._earlier)
        for sentence in model.stream(messages, self._cancelled, lambda why: post(lambda: self._report(why))):
            self._replied.append(sentence)
            yield sentence

    def _is_about(self, earlier: Subject) -> bool:
        if earlier is self._subject:
            return True
        if not coloured_alike(earlier.snap.cutout, self._subject.snap.cutout):
            return False
        before, now = earlier.offline and earlier.offline.parts, self._offline().parts
        return bool(before and now and printed_alike(before.page, now.page))

    def _offline(self) -> Answer:
        """If our own reading has failed, it confirms nothing."""
        while not self._read.wait(POLL_S) and not self._cancelled():
            pass
        if self._cancelled():
            raise CancelledError
        return self._subject.offline or Answer()

    def _cancelled(self) -> bool:
        return self._ended.is_set() or self.context.workers.closing.is_set()
