"""Runs the teaching dialogue: says which thing is meant, asks its questions, and carries out its actions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from app import dialogue
from app.cues import TimedRequest
from app.dialogue import NO, YES, Action, Dialogue, Turn
from app.session.activities.activity import Services
from app.session.activities.conversation import Conversation
from app.session.activities.gathering import Gathering
from app.session.subject.subject import Subject
from app.telling.identity import word_lesson
from speech.request import DICTATED, TYPED
from vision.selection.surroundings import with_surroundings

if TYPE_CHECKING:
    from app.telling.identity import Identity


def confirming(services: Services, request: TimedRequest) -> Teaching | None:
    """Asks whether a "might be" was right."""
    subject = services.answering.subject
    return subject and Teaching(services, request, subject, dialogue.check(request.about))


class Teaching(Conversation):
    def __init__(
        self, services: Services, request: TimedRequest, subject: Subject, first: Turn | None = None
    ) -> None:
        super().__init__(services)
        self._subject, self._first = subject, first
        self._dialogue: Dialogue | None = None

    def begin(self) -> None:
        if self._first:
            self._follow(self._first)
        else:
            self.context.workers.telling.then(self._look, self._introduce)

    def take(self, request: TimedRequest) -> bool:
        asked = self._dialogue
        if request.command == "stop" and not self.yields_to_finger:
            self.announcer.interrupt()
            self.give_up()
        elif request.command not in (YES, NO, DICTATED, TYPED):
            return False
        elif asked and asked.expects:
            self.announcer.interrupt()
            self._follow(dialogue.answered(asked, request.command, request.about, request.hearings))
        return True

    def give_up(self) -> None:
        self._follow(dialogue.ended(self._dialogue) if self._dialogue else Turn(None, "nothing_stored"))

    def _look(self) -> Identity:
        from vision.recognition.everyday import everyday_words  # the first picture must not wait

        self.favoured = tuple(everyday_words()) if self.services.speech.vocabulary.english else ()
        return self.services.active_library.teller.glance(with_surroundings(self._subject.snap))

    def _introduce(self, identity: Identity | None) -> None:
        if identity is None or not self.in_front:
            self.leave()
            return
        subject, found = self._subject, self.services.selection.found
        where = "middle" if subject.held_up else "pointed" if found else "circled"
        self.announcer.say(word_lesson(identity, where, self.services.speech.vocabulary))
        self._follow(dialogue.begin(subject.told.maybe if subject.told else None))

    def _follow(self, turn: Turn) -> None:
        asked = self._dialogue = turn.dialogue
        services = self.services
        self.yields_to_finger = asked is not None and asked.stage is dialogue.Stage.CONFIRM_ANSWER
        self.close_question()
        if turn.reply:
            self.announcer.reply(turn.reply)
        if asked is None:
            self.leave()
        elif asked.expects:
            text = services.speech.vocabulary.reply(asked.stage, name=asked.name, heard=asked.heard)
            self.ask(text, asked.expects)
        match turn.action:
            case Action.LEARN:
                services.learning.teach(self._subject, turn.name, then=self._learnt)
            case Action.GATHER:
                services.foreground.bring(Gathering(services, turn.name, None, self._gathered))
            case Action.DESCRIBE:
                services.learning.describe(turn.name, turn.about)

    def _learnt(self, stored: bool) -> None:
        if self.in_front and self._dialogue:
            self._follow(dialogue.learnt(self._dialogue) if stored else Turn(None))

    def _gathered(self, stored: bool) -> None:
        if stored and self._dialogue and self.services.foreground.activity is None:
            self._first = dialogue.learnt(self._dialogue)
            self.services.foreground.bring(self)
