"""Takes new settings: shows them, saves them, and tells the parts that they concern."""

import threading
from collections.abc import Callable

from app.session.context import Context
from app.settings import Settings, save_settings


class Preferences:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._watchers: list[tuple[tuple[str, ...], Callable[[], object]]] = []
        self._lock = threading.RLock()

    def watch(self, *prefixes: str, react: Callable[[], object]) -> None:
        """Have the frame loop call `react` after a change of any key that begins with one of `prefixes`."""
        self._watchers.append((prefixes, react))

    def apply(self, settings: Settings) -> None:
        crew = self._context.crew
        with self._lock:
            earlier = self._context.settings
            changed = settings.differences(earlier)
            if not changed:
                return
            self._context.store.update(settings=settings)
            crew.saving.submit(lambda: save_settings(settings, earlier))
        for prefixes, react in self._watchers:
            if any(key.startswith(prefixes) for key in changed):
                crew.post(react)
