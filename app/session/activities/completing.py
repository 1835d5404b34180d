"""Asks what a request is about, when its key was pressed or its name was given alone."""

from dataclasses import replace

from app.cues import TimedRequest
from app.session.activities.activity import Services
from app.session.activities.conversation import Conversation
from speech.request import DICTATED, TYPED


class Completing(Conversation):
    def __init__(self, services: Services, request: TimedRequest) -> None:
        super().__init__(services)
        self._request = request

    def begin(self) -> None:
        self.announcer.interrupt()
        self.ask(self.services.speech.vocabulary.reply(f"ask_what_to_{self._request.command}"), "name")

    def take(self, request: TimedRequest) -> bool:
        about = "".join((*request.hearings, request.about)[:1]).strip()
        if request.command in (DICTATED, TYPED) and about:
            self.leave()
            self.services.give(replace(request, command=self._request.command, about=about, hearings=()))
        elif request.command in ("stop", "no", DICTATED):
            self.give_up()
        else:
            return False
        return True

    def give_up(self) -> None:
        self.leave()
        self.announcer.interrupt()
        self.announcer.acknowledge("cancelled")
