"""What every part of a session works with."""

import threading
from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from app.pointing.pointer import PointerState
from app.session.core.clock import SourceClock
from app.session.core.launch_options import LaunchOptions
from app.session.core.view_state import ViewState, ViewStore
from app.session.core.workers import Workers
from app.settings.file import save_settings
from app.settings.tables import Settings


@dataclass(frozen=True)
class Subscriber:
    """Whoever runs a session. These are called from the session's own threads, and must be quick."""

    changed: Callable[[], object] = field(default=lambda: None)
    """There is a new view."""
    pointer: Callable[[PointerState], object] = field(default=lambda state: None)
    """Called for every frame's pointer, so that no press is lost when views are skipped."""
    event: Callable[[dict[str, object]], object] = field(default=lambda row: None)
    """Called with each row that a headless run prints."""
    silenced: Callable[[], object] = field(default=lambda: None)
    """What was being said is cut short."""


class Context:
    def __init__(
        self,
        settings: Settings,
        options: LaunchOptions,
        on_failure: Callable[[str], None],
        on_settings: Callable[[Collection[str]], None],
    ) -> None:
        """Both callbacks run on the frame loop. The second gets the keys that changed."""
        self.options, self.clock, self.workers = options, SourceClock(), Workers(on_failure)
        self.store = ViewStore(ViewState(settings), self._publish_change)
        self.subscribers: list[Subscriber] = []
        self.not_understood: list[str] = []
        """Of the scripted words."""
        self._on_settings = on_settings
        self._applying = threading.RLock()

    @property
    def view(self) -> ViewState:
        return self.store.view

    @property
    def settings(self) -> Settings:
        return self.store.view.settings

    def apply(self, settings: Settings, renewed: Collection[str] = ()) -> None:
        """Use and save other settings. The `renewed` keys count as changed, since what they name has."""
        with self._applying:
            earlier = self.settings
            if changed := settings.differences(earlier):
                self.store.update(settings=settings)
                self.workers.saving.submit(lambda: save_settings(settings, earlier))
        self.workers.post(lambda: self._on_settings((*changed, *renewed)))

    def emit(self, event: str, **fields: object) -> None:
        """Give out one row of a headless run's output."""
        self.publish_row({"t": round(self.clock.now(), 3), "event": event, **fields})

    def publish_row(self, row: dict[str, object]) -> None:
        for subscriber in self.subscribers:
            subscriber.event(row)

    def publish_pointer(self, state: PointerState) -> None:
        for subscriber in self.subscribers:
            subscriber.pointer(state)

    def _publish_change(self) -> None:
        for subscriber in self.subscribers:
            subscriber.changed()
