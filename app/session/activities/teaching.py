"""Teaching a thing by voice, and the question that follows a "might be"."""

from dataclasses import replace

from app import dialogue
from app.cues import TimedRequest
from app.dialogue import Turn
from app.session.activities.activity import Services
from app.session.activities.library_dialogue import LibraryDialogue
from app.telling.identity import word_looks
from vision.selection.surroundings import with_surroundings


class Teaching(LibraryDialogue):
    def first_turn(self) -> Turn:
        subject = self.subject
        assert subject
        teller = self.services.active_library.teller
        looks = word_looks(teller.glance(with_surroundings(subject.snap)), teller.vocabulary)
        self.resembled = teller.resembled(subject.snap.cutout)
        turn = dialogue.begin(subject.told.maybe if subject.told else None, self.request.about)
        return replace(turn, reply=f"learning_{subject.marked}", about=looks)


class Confirming(LibraryDialogue):
    def __init__(self, services: Services, request: TimedRequest) -> None:
        super().__init__(services, request, services.answering.subject)

    def begin(self) -> None:
        """The answer is still being spoken, and must not be cut short."""
        if self._dialogue:
            super().begin()
        else:
            self._follow(dialogue.check(self.request.about))
