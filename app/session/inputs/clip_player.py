"""Holds a recording on its first picture until the application is ready, and while it is paused."""

import time

from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.core.view_state import ClipState
from app.session.inputs.camera import Camera
from app.session.inputs.finger_tracking import FingerTracking
from vision.sources.source import Source

_MICROPHONE_WAIT_S = 10.0  # for one that neither works nor says why; the keys still do


class ClipPlayer:
    def __init__(
        self, context: Context, camera: Camera, tracking: FingerTracking, speech: SpeechLink
    ) -> None:
        self._context, self._camera, self._tracking, self._speech = context, camera, tracking, speech
        self._paused: Source | None = None
        self._ready = False
        self._loaded_at: float | None = None

    def holds(self, unwanted: bool) -> bool:
        """Whether the next frame is to stay unread. This also keeps `view.clip` up to date."""
        view = self._context.view
        state = None if self._camera.source.live else self._state(unwanted)
        shown = state if self._camera.is_clip else None
        if shown != view.clip:
            self._context.store.update(clip=shown)
        return state in ("waiting", "paused") and view.frame is not None

    def pause(self, paused: bool) -> None:
        """A pause ends with its source, so a replay plays."""
        self._paused = self._camera.source if paused and self._camera.is_clip else None

    def _state(self, unwanted: bool) -> ClipState:
        if self._camera.source.ended:
            return "ended"
        if self._camera.source is self._paused:
            return "paused"
        self._ready = self._ready or self._has_loaded()
        return "playing" if self._ready and not unwanted else "waiting"

    def _has_loaded(self) -> bool:
        workers = self._context.workers
        if self._tracking.starting:
            return False
        if not self._camera.is_clip:  # the drawn scene comes round again, and a script misses nothing
            return True
        if not (workers.devices.idle and workers.telling.idle):
            return False
        self._loaded_at = self._loaded_at or time.monotonic()
        deaf = self._speech.should_hear and not self._speech.hearing.arriving
        failed = self._context.view.notice is not None
        return not deaf or failed or time.monotonic() - self._loaded_at > _MICROPHONE_WAIT_S
