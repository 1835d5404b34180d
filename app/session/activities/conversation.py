"""What the activities that ask the user questions share: opening one, and giving up on its answer."""

from app.dialogue import Expected
from app.session.activities.activity import Activity, Services
from app.session.core.view_state import Question

_SILENCE_S = 10.0
_TYPING_S = 60.0  # with nothing listening, the answer comes by key
_LONGEST_WAIT_S = 90.0  # a television never falls silent


class Conversation(Activity):
    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self.favoured: tuple[str, ...] = ()
        """What a dictated name is likely to be."""
        self._asked_t = self._quiet_from_t = self.context.clock.now()

    def ask(self, text: str, kind: Expected) -> None:
        speech = self.services.speech
        if kind == "yes_no" and not speech.can_hear:
            text += " " + speech.vocabulary.reply("answer_by_key")
        elif kind != "yes_no" and not speech.can_take_dictation:
            text += " " + speech.vocabulary.reply("answer_by_typing")
        self._open(Question(text, kind))
        self.announcer.say(text)

    def close_question(self) -> None:
        self._open(None)

    def tick(self) -> None:
        now, speech = self.context.clock.now(), self.services.speech
        if speech.talk_goes_on or now < self._quiet_from_t:
            self._quiet_from_t = now
        patience_s = _SILENCE_S if speech.can_hear and self.context.view.question else _TYPING_S
        if now - self._quiet_from_t > patience_s or now - self._asked_t > _LONGEST_WAIT_S:
            self.give_up()

    def help(self) -> list[str]:
        if (question := self.context.view.question) is None:
            return super().help()
        return [f"{self.services.speech.vocabulary.reply('help_question_' + question.kind)} {question.text}"]

    def end(self) -> None:
        self.close_question()

    def _open(self, question: Question | None) -> None:
        self._asked_t = self._quiet_from_t = self.context.clock.now()
        self.services.speech.expect(*((question.kind, self.favoured) if question else (None,)))
        self.context.store.update(question=question)
