"""What every part of a session works with."""

from dataclasses import dataclass, field

from app.session.core.callbacks import Callbacks
from app.session.core.clock import SourceClock
from app.session.core.launch_options import LaunchOptions
from app.session.core.view_state import ViewState, ViewStore
from app.session.core.workers import Workers
from app.settings.tables import Settings


@dataclass(frozen=True)
class Context:
    options: LaunchOptions
    callbacks: Callbacks
    store: ViewStore
    workers: Workers = field(default_factory=Workers)
    clock: SourceClock = field(default_factory=SourceClock)

    @property
    def view(self) -> ViewState:
        return self.store.view

    @property
    def settings(self) -> Settings:
        return self.store.view.settings

    def emit(self, event: str, **fields: object) -> None:
        """Give out one row of a headless run's output."""
        self.callbacks.event({"t": round(self.clock.now(), 3), "event": event, **fields})
