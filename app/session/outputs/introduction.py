"""Says when the application is ready, and leads a new user through a first loop by ear."""

import time

from app.protocol import State
from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.core.view_state import ViewState
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer

_SLOW_START_S = 5.0
_MICROPHONE_WAIT_S = 20.0  # one that fails has said so by then, and the keys still work
_READ_CHARACTERS_PER_S = 15
_STEPS = {
    State.TRACKING: "first_circle",
    State.REVIEW: "first_snap",
    State.SNAPPED: "first_tell",
    State.TOLD: "first_done",
}


def _answer_is_over(view: ViewState) -> bool:
    """Heard out, and on the screen for long enough to be read."""
    if view.busy or view.more_parts or view.question or view.hearing.speaking or view.caption is None:
        return False
    return time.monotonic() - view.caption.at > len(view.caption.text) / _READ_CHARACTERS_PER_S


class Introduction:
    def __init__(
        self, context: Context, speech: SpeechLink, announcer: Announcer, active_library: ActiveLibrary
    ) -> None:
        self._context, self._speech, self._announcer = context, speech, announcer
        self._active_library = active_library
        self._began_at: float | None = None
        self._warned = False
        self._steps: dict[State, str] = {}

    def begin(self) -> None:
        """A demo or a script needs none."""
        context, options = self._context, self._context.options
        if context.view.demo or options.cues or options.audio_file or options.silent:
            return

        library, welcome = self._active_library.library, context.settings.display.welcome
        context.workers.saving.then(lambda: welcome and not library.snaps(), self._await_readiness)

    def tick(self) -> None:
        view = self._context.view
        if self._began_at is not None:
            self._greet(time.monotonic() - self._began_at)
        elif view.state in self._steps and view.settings.display.welcome and view.settings.speaking.hints:
            if view.state is State.TOLD and not _answer_is_over(view):
                return
            step = self._steps.pop(view.state)
            if view.state is State.TOLD:
                self._steps.clear()
            self._announcer.aside(step)

    def _await_readiness(self, new_user: bool | None) -> None:
        self._began_at, self._steps = time.monotonic(), dict(_STEPS) if new_user else {}

    def _greet(self, waited_s: float) -> None:
        view = self._context.view
        deaf = self._speech.should_hear and not view.hearing.arriving and waited_s < _MICROPHONE_WAIT_S
        if view.state is not State.WAITING or view.calibration or view.gathering:
            self._began_at = None
        elif view.observation is not None and not deaf:
            self._began_at = None
            if self._steps and view.settings.display.welcome:
                self._announcer.reply("first_ready" if self._speech.can_hear else "first_ready_by_keys")
            else:
                self._announcer.reply("ready" if self._speech.can_hear else "ready_by_keys")
        elif waited_s > _SLOW_START_S and not self._warned:
            self._warned = True
            self._announcer.aside("starting")
