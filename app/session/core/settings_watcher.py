"""Takes new settings: shows them, saves them, and tells the parts that they concern."""

import threading
from collections.abc import Callable

from app.session.core.context import Context
from app.settings.file import save_settings
from app.settings.tables import Settings


class SettingsWatcher:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._watchers: list[tuple[tuple[str, ...], Callable[[], object]]] = []
        self._lock = threading.RLock()

    def watch(self, *prefixes: str, react: Callable[[], object]) -> None:
        """Have the frame loop call `react` after a change of any key that begins with one of `prefixes`."""
        self._watchers.append((prefixes, react))

    def apply(self, settings: Settings) -> None:
        workers = self._context.workers
        with self._lock:
            earlier = self._context.settings
            changed = settings.differences(earlier)
            if not changed:
                return
            self._context.store.update(settings=settings)
            workers.saving.submit(lambda: save_settings(settings, earlier))
        for prefixes, react in self._watchers:
            if any(key.startswith(prefixes) for key in changed):
                workers.post(react)
