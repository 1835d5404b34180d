"""Runs the teaching dialogue: asks its questions, listens for their answers, and carries out its actions."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from app import dialogue
from app.dialogue import NO, YES, Action, Dialogue, Stage, Turn
from app.session.control.guided_tasks import GuidedTasks
from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.core.view_state import Question
from app.session.outputs.announcer import Announcer
from app.session.outputs.learning import Learning
from app.session.outputs.subject import Subject

if TYPE_CHECKING:
    from app.telling.answer import Answer

_SILENCE_S = 10.0
_TYPING_S = 60.0  # with nothing listening, the answer comes by key
_LONGEST_WAIT_S = 90.0  # a television never falls silent


class Teaching:
    def __init__(
        self,
        context: Context,
        speech: SpeechLink,
        announcer: Announcer,
        learning: Learning,
        guided_tasks: GuidedTasks,
    ) -> None:
        self._context, self._speech, self._announcer = context, speech, announcer
        self._learning, self._guided_tasks = learning, guided_tasks
        self._dialogue: Dialogue | None = None
        self._subject: Subject | None = None
        self._favoured: tuple[str, ...] = ()
        self._asked_t = self._quiet_from_t = 0.0

    @property
    def active(self) -> bool:
        return self._dialogue is not None

    @property
    def invited(self) -> bool:
        """Whether the user asked to teach, as opposed to being asked about a "might be"."""
        return self._dialogue is not None and self._dialogue.stage is not Stage.CONFIRM_ANSWER

    def begin(self, subject: Subject) -> None:
        self._open(subject, dialogue.begin(subject.told.maybe if subject.told else None))

    def check(self, subject: Subject | None, answer: Answer) -> None:
        """Ask whether a "might be" was right, if the reply can be heard."""
        has_print = answer.text or answer.codes or answer.unread  # the question would seem to be about that
        if subject and answer.maybe and not has_print and self._speech.can_hear and not self.active:
            self._open(subject, dialogue.check(answer.maybe))

    def reply(self, text: str) -> None:
        """Yes, no, or what was typed."""
        if text in (YES, NO):
            self._advance(dialogue.yes if text == YES else dialogue.no)
        else:
            self._advance(lambda open_dialogue: dialogue.typed(open_dialogue, text))

    def dictated(self, hearings: tuple[str, ...]) -> None:
        self._advance(lambda open_dialogue: dialogue.dictated(open_dialogue, hearings))

    def views_added(self, succeeded: bool) -> None:
        if self._dialogue and self._dialogue.expects is None:
            self._take(dialogue.learnt(self._dialogue) if succeeded else Turn(None))

    def end(self, quiet: bool = False) -> None:
        if self._dialogue:
            self._take(Turn(None) if quiet else dialogue.ended(self._dialogue))

    def tick(self) -> None:
        """End a dialogue that gets no answer, or whose gathering was cancelled."""
        if self._dialogue is None:
            return
        now = self._context.clock.now()
        if self._speech.talk_goes_on or now < self._quiet_from_t or self._guided_tasks.active:
            self._quiet_from_t = now
        patience_s = _SILENCE_S if self._speech.can_hear and self._dialogue.expects else _TYPING_S
        if now - self._quiet_from_t > patience_s or now - self._asked_t > _LONGEST_WAIT_S:
            self.end()

    def _open(self, subject: Subject, turn: Turn) -> None:
        def gather_words() -> None:
            from vision.recognition.everyday import everyday_words  # the first picture must not wait

            everyday = everyday_words() if self._speech.vocabulary.english else ()
            words = (*subject.library.object_names(), *everyday)
            self._context.workers.post(lambda: self._favour(words))

        self._subject = subject
        self._context.workers.saving.submit(gather_words)
        self._take(turn)

    def _favour(self, words: tuple[str, ...]) -> None:
        self._favoured = words
        if self._dialogue:
            self._speech.expect(self._dialogue.expects, words)

    def _advance(self, answer: Callable[[Dialogue], Turn]) -> None:
        if self._dialogue and self._dialogue.expects:
            self._announcer.interrupt()
            self._take(answer(self._dialogue))

    def _take(self, turn: Turn) -> None:
        subject, self._dialogue = self._subject, turn.dialogue
        self._asked_t = self._quiet_from_t = self._context.clock.now()
        if turn.dialogue is None:
            self._subject = None
        question = self._question(turn.dialogue) if turn.dialogue else None
        self._speech.expect(question.kind if question else None, self._favoured)
        self._context.store.update(question=question)
        if turn.reply:
            self._announcer.reply(turn.reply)
        if question:
            self._announcer.say(question.text)
        match turn.action:
            case Action.LEARN:
                self._learning.teach(subject, turn.name)
            case Action.GATHER:
                self._guided_tasks.gather(turn.name, None)
            case Action.DESCRIBE:
                self._learning.describe(turn.name, turn.about)

    def _question(self, asked: Dialogue) -> Question | None:
        if asked.expects is None:
            return None
        reply = self._speech.vocabulary.reply
        text = reply(asked.stage, name=asked.name, heard=asked.heard)
        if asked.expects == "yes_no" and not self._speech.can_hear:
            text += " " + reply("answer_by_key")
        elif asked.expects != "yes_no" and not self._speech.can_take_dictation:
            text += " " + reply("answer_by_typing")
        return Question(text, asked.expects)
