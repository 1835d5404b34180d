"""What every part of a session works with."""

from dataclasses import dataclass, field

from app.session.clock import SourceClock
from app.session.crew import Crew
from app.session.launch_options import LaunchOptions
from app.session.outlets import Outlets
from app.session.view import ViewState, ViewStore
from app.settings import Settings


@dataclass(frozen=True)
class Context:
    options: LaunchOptions
    outlets: Outlets
    store: ViewStore
    crew: Crew = field(default_factory=Crew)
    clock: SourceClock = field(default_factory=SourceClock)

    @property
    def view(self) -> ViewState:
        return self.store.view

    @property
    def settings(self) -> Settings:
        return self.store.view.settings

    def emit(self, event: str, **fields: object) -> None:
        """Give out one row of a headless run's output."""
        self.outlets.event({"t": round(self.clock.now(), 3), "event": event, **fields})
