"""Speaks the label under the finger, until "stop"."""

from app.session.activities.guiding import Guiding
from app.session.core.view_state import Guide
from vision.following.observation import Observation
from vision.frame import Frame


class Exploring(Guiding):
    def begin(self) -> None:
        from app.touching.explorer import Explorer  # slow, and the first picture must not wait
        from app.touching.surveyor import Surveyor

        super().begin()
        self._surveyor = self.services.kept(Surveyor)
        self._explorer = Explorer(self._surveyor, self, self.context.clock.now())
        self.tell("explore_begun")

    def see(self, frame: Frame, observation: Observation | None) -> None:
        if self._explorer.see(frame, observation):
            self.context.store.update(guide=Guide("", *self._surveyor.drawing()))
