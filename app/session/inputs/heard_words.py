"""Makes requests of what the voice hears."""

import time
from collections.abc import Callable

from app.cues import TimedRequest
from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.core.view_state import Message
from app.session.outputs.announcer import Announcer
from speech.commands import SLEEP, WAKE
from speech.events import Dictated, Heard, Notice, VoiceEvent
from speech.request import DICTATED, Request


def request_in(event: Heard | Dictated) -> Request:
    if isinstance(event, Dictated):
        return Request(DICTATED, hearings=event.hearings)
    return Request(event.command or "", event.about)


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
            self.show(text or "".join(request.hearings[:1]))
            if request.command:
                began_t, ended_t = map(self._speech.source_time, (event.started_at, event.ended_at))
                self._give(TimedRequest(**vars(request), began_t=began_t, ended_t=ended_t))
            elif (switch := self._speech.vocabulary.command_for(text)) in (SLEEP, WAKE):
                self._announcer.acknowledge("asleep" if switch == SLEEP else "awake")

    def show(self, text: str) -> None:
        self._context.store.update(heard=Message(text, time.monotonic()))
