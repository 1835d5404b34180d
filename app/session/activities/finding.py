"""Guides to a label, a taught thing, a code or an everyday thing."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from app.session.activities.guiding import Guiding
from app.session.core.view_state import Guide
from vision.following.observation import Observation
from vision.frame import Frame

if TYPE_CHECKING:
    from app.touching.finder import Finder


class Finding(Guiding):
    _finder: Finder | None = None

    def begin(self) -> None:
        super().begin()
        self.tell("find_begun", name=self.request.about)
        self.work(self._prepare, lambda make: setattr(self, "_finder", make(self.context.clock.now())))

    def see(self, frame: Frame, observation: Observation | None) -> None:
        if finder := self._finder:
            finder.see(frame, observation, self.context.view.mirrored)
            way, outline = finder.way, finder.target.outline if finder.target else None
            self.services.speech.voice.guide(*((way.nearness, way.side) if way else (None,)))
            guide = Guide(self.request.about, *finder.drawing(), outline, way.move if way else None)
            self.context.store.update(guide=guide)

    def tick(self) -> None:
        if self._finder and self._finder.is_over(self.context.clock.now()):
            self.leave()
        elif self.services.sightings.stale:
            self.services.speech.voice.guide(None)

    def _prepare(self) -> Callable[[float], Finder]:
        """On the telling worker, since the imports are slow and the library is on disk."""
        from app.seeking.seeker import Seeker, Sought
        from app.touching.finder import Finder
        from app.touching.matching import names_label
        from app.touching.surveyor import Surveyor

        services, words = self.services, self.request.about
        seeker = Seeker(services.active_library.library, words, services.speech.vocabulary)
        sought = Sought.UNKNOWN if names_label(words) and not seeker.whole_name else seeker.sought
        surveyor = services.kept(Surveyor) if sought in (Sought.UNKNOWN, Sought.EVERYDAY) else None
        look = None if sought is Sought.UNKNOWN else seeker.look
        return lambda t: Finder(words, self, t, surveyor, look)
