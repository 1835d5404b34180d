"""The source in use: choosing it at the start, reading it, and changing it while running."""

import contextlib
import time
from collections.abc import Callable

from app.cues import END
from app.errors import AppError
from app.protocol import State
from app.session.core.context import Context
from app.session.outputs.announcer import Announcer
from vision.errors import VisionError
from vision.following.half_size import wide_enough
from vision.frame import Frame
from vision.sources.opening import open_first_camera, open_source
from vision.sources.source import Source, turner

DEMO_SOURCE = "demo"
# A command waits for the frame loop no longer than this when no frames come.
READ_TIMEOUT_S = 0.05


class Camera:
    def __init__(self, context: Context, announcer: Announcer) -> None:
        self._context, self._announcer = context, announcer
        options = context.options
        self._spec = options.source if isinstance(options.source, str) else ""
        self.shows_demo = options.demo
        """Whether the scripted demo was asked for, or stands in for a camera at the start."""
        if isinstance(options.source, Source):
            self.source = options.source
        elif options.source is not None:
            self.source = self._open(options.source, patient=False)
        else:
            self.source = self._demo() if options.demo else self._first_that_opens()
        if self.source.live and any(cue.due_t == END for cue in options.cues):
            self.source.close()
            raise AppError(f"{self.source.name} is live, and has no end. Give --commands times in seconds.")
        context.store.update(source_name=self.source.name)

    @property
    def paced(self) -> bool:
        """Whether frames come by the clock, as opposed to whenever they are asked for."""
        return self.source.live or self._context.options.real_time

    def read(self) -> Frame | None:
        view, tracking = self._context.view, self._context.settings.tracking
        allowed = view.settings.display.save_power and (tracking.detector, tracking.fingers) == ("fused", 1)
        circling = view.state is State.TRACKING and not (view.guide or view.recording or view.diagnostics)
        self.source.half_size = allowed and circling and wide_enough(view.observation, self.source.half_size)
        frame = self.source.read(READ_TIMEOUT_S)
        if frame is None:
            return None
        self._context.clock.set(frame.t, self.source.started_at, self.source.live)
        degrees = self._context.settings.camera.turn_degrees
        if degrees and self.source.name != DEMO_SOURCE:
            return frame.turned(turner(degrees))
        return frame

    def arrival(self, frame: Frame) -> float:
        """When a frame that was just read came, on `time.monotonic()`."""
        started_at = self.source.started_at
        return started_at + frame.t if self.source.live and started_at is not None else time.monotonic()

    @property
    def is_drawn(self) -> bool:
        return self.source.name == DEMO_SOURCE and bool(self._spec)

    @property
    def is_clip(self) -> bool:
        """Whether this is a recording that plays by the clock, and can be opened again."""
        return self.paced and not self.source.live and bool(self._spec) and not self.is_drawn

    def rewind(self) -> None:
        """Start the drawn scene or the clip again."""
        earlier, self.source = self.source, self._open(self._spec, patient=False)
        earlier.close()
        self._context.clock.set(0.0, None, live=False)

    def follow_settings(self, on_switched: Callable[[], None]) -> None:
        """Open the camera that the settings name now. The present one stays in use if that fails."""
        spec = self._context.settings.camera.source
        if self.source.live and spec == self._spec:  # at another size: a device opens only once at a time
            self._context.workers.devices.submit(self.source.close)

        def open_it() -> None:
            source = self._open(spec or None, patient=True)
            self._context.workers.post(lambda: self._use(source, spec, on_switched))

        self._context.workers.devices.submit(open_it)

    def _use(self, source: Source, spec: str, on_switched: Callable[[], None]) -> None:
        self._context.workers.devices.submit(self.source.close)
        self.source, self._spec = source, spec
        self._context.store.update(source_name=source.name)
        on_switched()

    def _first_that_opens(self) -> Source:
        if saved := self._context.settings.camera.source:
            try:
                source, self._spec = self._open(saved, patient=True), saved
                return source
            except VisionError as error:
                self._notify(str(error))
        with contextlib.suppress(VisionError):
            return self._open(None, patient=True)
        self._notify("No camera was found, so this is the demo. Plug one in, and choose it in the settings.")
        self.shows_demo = True
        return self._demo()

    def _demo(self) -> Source:
        self._spec = DEMO_SOURCE
        return self._open(DEMO_SOURCE, patient=False)

    def _open(self, spec: str | None, patient: bool) -> Source:
        """None is the first camera that sends a picture."""
        width, height = map(int, self._context.settings.camera.size.split("x"))
        if spec is None:
            return open_first_camera(
                on_notice=self._notify, camera_size=(width, height), wait_if_busy=patient
            )
        return open_source(
            spec,
            real_time=self._context.options.real_time,
            on_notice=self._notify,
            camera_size=(width, height),
            wait_if_busy=patient,
        )

    def _notify(self, text: str) -> None:
        self._context.workers.post(lambda: self._announcer.notice(text))
