"""What exploring and finding share: their link to the session, and how they end."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from app.cues import TimedRequest
from app.session.activities.activity import CANCELLING, Activity, Services
from app.session.core.view_state import Guide

if TYPE_CHECKING:
    from vision.reading.picture.networks import TextNetworks

_Result = TypeVar("_Result")


class Guiding(Activity):
    """It is the `Outlet` of app.touching. Its replies are named after the command."""

    def __init__(self, services: Services, request: TimedRequest) -> None:
        super().__init__(services)
        self.request, self.chime, self.emit = request, self.announcer.chime, self.context.emit

    def begin(self) -> None:
        self.services.unmark()
        self.context.store.update(guide=Guide(self.request.about))

    def take(self, request: TimedRequest) -> bool:
        if request.command in CANCELLING:
            self.give_up()
        return request.command in CANCELLING

    def give_up(self) -> None:
        self.leave()
        self.tell(f"{self.request.command}_ended")

    def source_ended(self) -> None:
        self.leave()

    def help(self) -> list[str]:
        return [self.phrase(f"{self.request.command}_help")]

    def end(self) -> None:
        self.services.speech.voice.guide(None)
        self.context.store.update(guide=None)

    @property
    def speaking(self) -> bool:
        return self.announcer.speaking

    def read_out(self, text: str) -> None:
        self.announcer.silence()
        self.announcer.say(text)

    def phrase(self, key: str, **fields: object) -> str:
        return self.services.speech.vocabulary.reply(key, **fields)

    def tell(self, key: str, **fields: object) -> None:
        self.read_out(self.phrase(key, **fields))

    def work(self, job: Callable[[], _Result], take: Callable[[_Result], object]) -> None:
        self.context.workers.telling.then(
            job, lambda result: take(result) if self.in_front and result is not None else self.leave()
        )

    def networks(self) -> TextNetworks:
        return self.services.active_library.teller.networks
