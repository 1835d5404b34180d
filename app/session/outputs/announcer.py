"""Tells the user things: each reply is at once speech, a caption and an event."""

import logging
import math
import time
from collections.abc import Sequence

from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.core.view_state import Message
from app.telling.narration import Narration
from speech.speaking.spelling_out import spelt

_REPEAT_AFTER_S = 30.0  # a fault that recurs on every frame is announced this seldom
_NOT_WORTH_REPEATING = ("silenced", "looking", "asleep", "awake")

_log = logging.getLogger(__name__)


class Announcer:
    def __init__(self, context: Context, speech: SpeechLink) -> None:
        self._context, self._speech = context, speech
        self._may_interrupt = False
        self._last, self._last_is_answer = "", False
        self._narration, self._answer_sounds = Narration(), False
        self._failure = Message("", -math.inf)

    @property
    def speaking(self) -> bool:
        """False in a run that is not paced, whose frames do not wait for the voice."""
        return self._context.options.real_time and self._speech.voice.speaking

    @property
    def can_be_answered(self) -> bool:
        return self._speech.can_hear

    def say(self, text: str) -> None:
        """Say something that the next command may cut short."""
        self._last, self._last_is_answer = text, False
        self._speak(text)

    def reply(self, key: str, **fields: object) -> None:
        """Say one of the vocabulary's replies."""
        self.say(self._speech.vocabulary.reply(key, **fields).strip())

    def aside(self, key: str) -> None:
        """Say a reply that "say again" passes over."""
        self._speak(self._speech.vocabulary.reply(key))

    def acknowledge(self, key: str) -> None:
        """Say the word or two that accept a command. They are always spoken to their end."""
        (self.aside if key in _NOT_WORTH_REPEATING else self.reply)(key)
        self._may_interrupt = False

    def no_finger(self) -> None:
        if self._context.settings.speaking.sounds:
            self.chime("no_finger")
        else:
            self.acknowledge("in_the_middle")

    def begin_answer(self, opening: str) -> None:
        """Speak an answer's first sentences while the rest is being worked out."""
        self._context.store.update(caption=Message(opening, time.monotonic()))
        self._context.emit("opening", text=opening)
        self._speech.voice.say(opening)
        self._may_interrupt = True

    def answer(self, text: str, more: Sequence[str], begun: str = "") -> None:
        """Say an answer, less the opening that was `begun`, and keep its other parts for "go on"."""
        self._narration = Narration(text, more)
        self._narrate(text, text.removeprefix(begun))

    def add_to_answer(self, sentence: str, whole: str) -> None:
        """Say the latest sentence of an answer that is still coming. "Say again" gives the `whole` so far."""
        self._narration.extend(whole)
        self._narrate(sentence)
        self._last = whole

    def hold_back(self, parts: Sequence[str]) -> None:
        """Keep these for "go on". With none, the answer is forgotten."""
        if not parts:
            self._narration, self._answer_sounds = Narration(), False
        self._narration.more = tuple(parts)
        self._show_place()

    def go_on(self) -> None:
        """Take up an answer where it was cut short, or else say its next part."""
        if not self._answer_sounds:
            self.interrupt()
        narration = self._narration
        if narration.cut_short:
            self._narrate(narration.rest)
        elif narration.more:
            self.answer(narration.more[0], narration.more[1:])
        else:
            self.aside("no_more")

    def move(self, step: int, began_t: float) -> None:
        """Read on from the next sentence or row, or from the one before."""
        self.silence()
        if self._narration.move(step, began_t):
            self._narrate(self._narration.rest)
        else:
            self._narration.cut_short = False
            self.go_on()

    def spell(self, began_t: float) -> None:
        self.silence()
        vocabulary = self._speech.vocabulary
        if self._narration.move(0, began_t) and (quoted := self._narration.quoted(vocabulary)):
            self.say(spelt(quoted, vocabulary))
        else:
            self.aside("nothing_to_spell")

    def repeat(self) -> None:
        self.silence()
        if self._last_is_answer:
            self.answer(self._last, self._narration.more)
        elif self._last:
            self.say(self._last)
        else:
            self.aside("nothing_said")

    def follow_voice(self) -> None:
        """Keep the listener's place in the answer."""
        if self._answer_sounds and self.speaking and (sounding := self._speech.voice.sounding):
            self._narration.hear(" ".join(sounding.sentence.split()), self._context.clock.now())
            self._show_place()

    def interrupt(self) -> None:
        """Cut short an answer or a hint, which a new command has made stale."""
        if self._may_interrupt:
            self.silence()

    def silence(self) -> None:
        if self._answer_sounds:
            self.follow_voice()
            self._narration.cut_short, self._answer_sounds = self.speaking, False
            self._show_place()
        self._speech.voice.silence()
        for subscriber in self._context.subscribers:
            subscriber.silenced()
        self._may_interrupt = False

    def chime(self, name: str) -> None:
        self._speech.voice.chime(name)

    def notice(self, text: str, spoken: bool = True) -> None:
        """Show a fault or a recovery. Only its first sentence is spoken; "say again" gives all of it."""
        _log.warning("%s", text)
        self._context.store.update(notice=Message(text, time.monotonic()))
        self._context.emit("notice", text=text)
        if spoken:
            self._speech.voice.say(text.partition(". ")[0])
            self._may_interrupt, self._last, self._last_is_answer = True, text, False

    def failure(self, text: str) -> None:
        """A notice that is not repeated while the same thing keeps failing."""
        now = time.monotonic()
        if text != self._failure.text or now - self._failure.at > _REPEAT_AFTER_S:
            self._failure = Message(text, now)
            self.notice(text)

    def _narrate(self, text: str, unspoken: str | None = None) -> None:
        self._last, self._last_is_answer, self._narration.cut_short = text, True, False
        self._show_place()
        self._speak(text, unspoken)
        self._answer_sounds = True

    def _show_place(self) -> None:
        narration, view = self._narration, self._context.view
        count = len(narration.more) + narration.cut_short
        if (count, narration.sentence) != (view.more_parts, view.sentence):
            self._context.store.update(more_parts=count, sentence=narration.sentence)

    def _speak(self, text: str, unspoken: str | None = None) -> None:
        self._answer_sounds = self._answer_sounds and self.speaking
        self._context.store.update(caption=Message(text, time.monotonic()))
        self._context.emit("say", text=text)
        self._speech.voice.say(text if unspoken is None else unspoken)
        self._may_interrupt = True
