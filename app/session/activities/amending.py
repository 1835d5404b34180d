"""Puts the library right by voice: "that's wrong", "rename this" and "forget this". Also lists and undoes."""

from app import dialogue
from app.cues import TimedRequest
from app.dialogue import Turn
from app.library.spoken_names import names_meant
from app.session.activities.activity import Activity, Services
from app.session.activities.library_dialogue import LibraryDialogue
from app.session.activities.locating import Locating
from app.telling.identity import word_library


class Correcting(LibraryDialogue):
    """It is about the last answer, wherever its thing is now."""

    def __init__(self, services: Services, request: TimedRequest) -> None:
        super().__init__(services, request, subject := services.answering.subject)
        self._told = subject.told if subject else None

    def first_turn(self) -> Turn:
        if self.subject is None or self._told is None:
            return Turn(None, "nothing_named")
        if name := self._told.object or self._told.maybe:
            self.resembled = name
            return dialogue.correct(name)
        if self._told.text and not self._told.guess:
            self.subject.inside = self.subject.whole = None
            return Turn(None, "misread")
        return dialogue.begin(None)


class Amending(LibraryDialogue):
    def first_turn(self) -> Turn:
        if self.subject:
            answer = self.services.answering.recognise(self.subject)
            names = [name for name in (answer.object, answer.maybe) if name]
        else:
            names = names_meant(self.request.about, self.services.active_library.library.object_names())
        if len(names) > 1:
            return Turn(None, "several_taught", name=", ".join(names))
        if not names:
            return Turn(None, "not_a_taught_thing" if self.subject else "not_taught", name=self.request.about)
        return (dialogue.rename if self.request.command == "rename" else dialogue.forget)(names[0])


def amending(services: Services, request: TimedRequest) -> Activity:
    return Amending(services, request) if request.about else Locating(services, request, Amending)


def listing(services: Services, request: TimedRequest) -> None:
    def say(names: list[str] | None) -> None:
        if names is not None:
            services.announcer.answer(*word_library(names, services.speech.vocabulary))

    services.announcer.interrupt()
    services.context.workers.saving.then(services.active_library.library.object_names, say)
