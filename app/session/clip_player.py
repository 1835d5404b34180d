"""Holds a recording on its first picture until the application is ready, and pauses and replays it."""

import math
import time

from app.protocol import Command, State
from app.session.components import Components
from app.session.core.clock import Spoken
from app.session.core.view_state import ClipState
from vision.sources.source import Source

_MICROPHONE_WAIT_S = 10.0  # for one that neither works nor says why; the keys still do


class ClipPlayer:
    """For the frame loop's thread."""

    def __init__(self, components: Components) -> None:
        self._components, self._context = components, components.context
        self._paused: Source | None = None
        self._ready = False
        self._loaded_at: float | None = None

    def holds(self) -> bool:
        """Whether the next frame is to stay unread. This also keeps `view.clip` up to date."""
        camera, view = self._components.camera, self._context.view
        state = None if camera.source.live else self._state()
        shown = state if camera.is_clip else None
        if shown != view.clip:
            self._context.store.update(clip=shown)
        return state in ("waiting", "paused") and view.frame is not None

    def pause(self, paused: bool) -> None:
        self._paused = self._components.camera.source if paused and self._context.view.clip else None

    def replay(self) -> None:
        """Play from the start. Tracking stays on, so that "start" can be said before a short clip."""
        components = self._components
        if not self._context.view.clip:
            return
        components.camera.rewind()
        tracking = components.protocol.state is State.TRACKING
        self._context.store.update(notice=None)
        components.asking.cancel()
        components.teaching.end(quiet=True)
        components.guided_tasks.cancel()
        components.protocol.command(Command.RESET, quiet=True)
        components.pointing.let_go()
        components.tracking.reset()
        components.schedule = components.new_schedule()
        if tracking:  # dated after all that was seen, so that the path takes up none of it
            components.protocol.command(Command.START, Spoken(math.inf, math.inf), quiet=True)

    def _state(self) -> ClipState:
        source = self._components.camera.source
        if source.ended:
            return "ended"
        if source is self._paused:
            return "paused"
        self._ready = self._ready or self._has_loaded()
        return "playing" if self._ready and not self._components.guided_tasks.preparing else "waiting"

    def _has_loaded(self) -> bool:
        components, workers = self._components, self._context.workers
        if components.tracking.starting:
            return False
        if not components.camera.is_clip:  # the drawn scene comes round again, and a script misses nothing
            return True
        if not (workers.devices.idle and workers.telling.idle):
            return False
        self._loaded_at = self._loaded_at or time.monotonic()
        deaf = components.speech.should_hear and not components.speech.hearing.arriving
        failed = self._context.view.notice is not None
        return not deaf or failed or time.monotonic() - self._loaded_at > _MICROPHONE_WAIT_S
