"""Makes requests of words: those that the voice hears, and those that are typed or scripted."""

import time
from collections.abc import Callable

from app.cues import NOT_UNDERSTOOD, WORDS, Cue, TimedRequest
from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.core.view_state import Message
from app.session.outputs.announcer import Announcer
from speech.commands import ANSWER_PHRASES, SLEEP, WAKE
from speech.events import Dictated, Heard, Notice, VoiceEvent
from speech.request import DICTATED, Request


def request_in(event: Heard | Dictated) -> Request:
    """Its command is empty if the words were not meant for us."""
    if isinstance(event, Dictated):
        return Request(DICTATED, hearings=event.hearings)
    if event.command:
        return Request(event.command, event.about, whether=event.whether)
    return Request(NOT_UNDERSTOOD if event.addressed else "", event.text)


class HeardWords:
    def __init__(
        self, context: Context, speech: SpeechLink, announcer: Announcer, give: Callable[[Request], None]
    ) -> None:
        self._context, self._speech, self._announcer, self._give = context, speech, announcer, give

    def take(self, event: VoiceEvent) -> None:
        if isinstance(event, Notice):
            self._announcer.notice(event.text, spoken=event.fault)
        elif isinstance(event, Heard | Dictated):
            request, text = request_in(event), event.text if isinstance(event, Heard) else ""
            self._show(text or "".join(request.hearings[:1]))
            if (switch := self._speech.vocabulary.command_for(text)) in (SLEEP, WAKE):
                self._announcer.acknowledge("asleep" if switch == SLEEP else "awake")
            elif text and self._speech.vocabulary.understanding.after_name(text) == "":
                self._announcer.chime("found")  # the name alone: what comes next counts as addressed
            elif request.command:
                began_t, ended_t = map(self._speech.source_time, (event.started_at, event.ended_at))
                self._give(TimedRequest(**vars(request), began_t=began_t, ended_t=ended_t))

    def take_cue(self, cue: Cue) -> None:
        request, ended_t = cue.request, min(cue.due_t, self._context.clock.now())
        if request.command == WORDS:
            request = self._understood(request.about)
            self._context.not_understood += [request.about] * (request.command == NOT_UNDERSTOOD)
        elif cue.spoken_t is not None:
            self._show((*request.hearings, self._context.view.words.get(request.command, request.about))[0])
        began_t = ended_t if cue.spoken_t is None else cue.spoken_t
        self._give(TimedRequest(**vars(request), began_t=began_t, ended_t=ended_t))

    def take_typed(self, text: str) -> None:
        self._give(self._understood(text))

    def _understood(self, text: str) -> Request:
        """As if it were said to Encircle: the answer to an open question, or a request."""
        self._show(text)
        question = self._context.view.question
        request = self._speech.vocabulary.understand(text, addressed=True, asked=bool(question))
        ends_question = request and request.command in ("stop", "spell", *ANSWER_PHRASES)
        if question and question.kind != "yes_no" and not ends_question:
            return Request(DICTATED, hearings=(text,))
        return request if request and request.command not in (SLEEP, WAKE) else Request(NOT_UNDERSTOOD, text)

    def _show(self, text: str) -> None:
        self._context.store.update(heard=Message(text, time.monotonic()))
