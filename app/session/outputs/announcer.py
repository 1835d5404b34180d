"""Tells the user things: each reply is at once speech, a caption and an event."""

import logging
import math
import time

from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.core.view_state import Message

_REPEAT_AFTER_S = 30.0  # a fault that recurs on every frame is announced this seldom

_log = logging.getLogger(__name__)


class Announcer:
    def __init__(self, context: Context, speech: SpeechLink) -> None:
        self._context, self._speech = context, speech
        self._may_interrupt = False
        self._failure = Message("", -math.inf)

    def say(self, text: str) -> None:
        """Say something that the next command may cut short."""
        self._context.store.update(caption=Message(text, time.monotonic()))
        self._context.emit("say", text=text)
        self._speech.voice.say(text)
        self._may_interrupt = True

    def reply(self, key: str, **fields: object) -> None:
        """Say one of the vocabulary's replies."""
        self.say(self._speech.vocabulary.reply(key, **fields))

    def acknowledge(self, key: str) -> None:
        """Say the word or two that accept a command. They are always spoken to their end."""
        self.reply(key)
        self._may_interrupt = False

    def interrupt(self) -> None:
        """Cut short an answer or a hint, which a new command has made stale."""
        if self._may_interrupt:
            self.silence()

    def silence(self) -> None:
        self._speech.voice.silence()
        self._may_interrupt = False

    def chime(self, name: str) -> None:
        self._speech.voice.chime(name)

    def notice(self, text: str, spoken: bool = True) -> None:
        """Show a fault or a recovery. Only its first sentence is spoken, as speech deafens the listener."""
        _log.warning("%s", text)
        self._context.store.update(notice=Message(text, time.monotonic()))
        self._context.emit("notice", text=text)
        if spoken:
            self._speech.voice.say(text.partition(". ")[0])
            self._may_interrupt = True

    def failure(self, text: str) -> None:
        """A notice that is not repeated while the same thing keeps failing."""
        now = time.monotonic()
        if text != self._failure.text or now - self._failure.at > _REPEAT_AFTER_S:
            self._failure = Message(text, now)
            self.notice(text)
