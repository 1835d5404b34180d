"""Runs a dialogue about the library: asks its questions, and carries out its actions."""

from app import dialogue
from app.cues import TimedRequest
from app.dialogue import NO, SPELL, YES, Action, Dialogue, Turn
from app.library import changes
from app.library.store import Library
from app.session.activities.activity import Services
from app.session.activities.conversation import Conversation
from app.session.activities.gathering import Gathering
from app.session.outputs.learning import Lesson
from app.session.subject.subject import Subject
from speech.request import DICTATED, TYPED
from speech.speaking.spelling_out import spelt

_READ_BACK = (dialogue.Stage.CONFIRM_NAME, dialogue.Stage.CONFIRM_ABOUT)


class LibraryDialogue(Conversation):
    def __init__(self, services: Services, request: TimedRequest, subject: Subject | None = None) -> None:
        super().__init__(services)
        self.request, self.subject = request, subject
        self.resembled: str | None = None
        """The taught thing that the subject looks much like."""
        self._dialogue: Dialogue | None = None
        self._lesson = Lesson()

    def first_turn(self) -> Turn:
        """On the telling worker."""
        raise NotImplementedError

    def begin(self) -> None:
        if self._dialogue:  # it is back from gathering views
            self._follow(dialogue.learnt(self._dialogue))
        else:
            self.announcer.interrupt()
            self.context.workers.telling.then(self._prepare, self._follow)

    def take(self, request: TimedRequest) -> bool:
        asked, vocabulary = self._dialogue, self.services.speech.vocabulary
        if request.command == "stop" and not self.yields_to_finger:
            self.announcer.interrupt()
            self.give_up()
        elif request.command == SPELL and asked and asked.stage in _READ_BACK:
            self.announcer.interrupt()
            self.ask(f"{spelt(asked.heard, vocabulary)} {vocabulary.reply('ask_was_right')}", "yes_no")
        elif request.command not in (YES, NO, SPELL, DICTATED, TYPED):
            return False
        elif asked and asked.expects:
            self.announcer.interrupt()
            self._follow(dialogue.answered(asked, request.command, request.about, request.hearings))
        return True

    def give_up(self) -> None:
        self._follow(dialogue.ended(self._dialogue) if self._dialogue else Turn(None, "nothing_stored"))

    def _prepare(self) -> Turn:
        from vision.recognition.everyday import everyday_words  # the first picture must not wait

        self.favoured = tuple(everyday_words()) if self.services.speech.vocabulary.english else ()
        return self.first_turn()

    def _follow(self, turn: Turn | None) -> None:
        if turn is None or not self.in_front:
            self.leave()
            return
        asked = self._dialogue = turn.dialogue
        self.yields_to_finger = asked is not None and asked.stage is dialogue.Stage.CONFIRM_ANSWER
        self.close_question()
        if turn.reply:
            self.announcer.reply(turn.reply, name=turn.name, about=turn.about)
        if asked is None:
            self.leave()
        elif asked.expects:
            text = self.services.speech.vocabulary.reply(asked.stage, name=asked.name, heard=asked.heard)
            self.ask(text, asked.expects)
        if turn.action is Action.GATHER:
            self.services.foreground.bring(
                Gathering(self.services, turn.name, None, self._back, self._lesson)
            )
        elif turn.action:
            name = turn.about if turn.action is Action.RENAME else turn.name
            then = self._stored if asked and not asked.expects else None
            self.services.learning.change(
                lambda to: self._act(turn, to), turn.action, name, then, self._lesson
            )

    def _act(self, turn: Turn, library: Library) -> changes.Undo:
        if turn.action is Action.FORGET:
            return changes.forget(library, turn.name)
        if turn.action in (Action.DESCRIBE, Action.RENAME):
            change = changes.rename if turn.action is Action.RENAME else changes.describe
            return change(library, turn.name, turn.about)
        assert self.subject
        view = self.subject.cutout(self.context.settings.telling.tight)
        if turn.action is Action.TELL_APART:
            return changes.tell_apart(library, turn.name, view)
        return changes.teach(library, turn.name, [view], None)

    def _stored(self, stored: bool) -> None:
        self._follow(dialogue.learnt(self._dialogue, self.resembled) if stored and self._dialogue else None)

    def _back(self, stored: bool) -> None:
        if stored and self.services.foreground.activity is None:
            self.services.foreground.bring(self)
