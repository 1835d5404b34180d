"""The front through which a window, a script or a test drives the application."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from app.library.store import Library
from app.pointing.pointer import PointerState
from app.session.components import Components
from app.session.core.callbacks import Callbacks
from app.session.core.context import Context
from app.session.core.launch_options import LaunchOptions
from app.session.core.view_state import ViewState, ViewStore
from app.session.frame_loop import FrameLoop
from app.settings.tables import Settings
from speech.commands import SPOKEN_COMMANDS
from vision.frame import Point


class Session:
    """One run of the application. Methods may be called from any thread, and return at once.

    Their failures are not raised: they are announced, and appear in `view.notice`.
    The callbacks are called from the session's own threads, and must be quick.
    """

    def __init__(self, settings: Settings, options: LaunchOptions) -> None:
        """Open the source and the library. Raises the usual one-line errors if either cannot be used."""
        self.on_change: Callable[[], None] = lambda: None
        """There is a new `view`."""
        self.on_pointer: Callable[[PointerState], None] = lambda state: None
        """Called for every frame's pointer, so that no press is lost when views are skipped."""
        self.on_event: Callable[[dict[str, object]], None] = lambda row: None
        """Called with each row that a headless run prints."""
        callbacks = Callbacks(
            changed=lambda: self.on_change(),
            pointer=lambda state: self.on_pointer(state),
            event=lambda row: self.on_event(row),
        )
        self._context = Context(options, callbacks, ViewStore(ViewState(settings), callbacks.changed))
        self._components = Components(self._context)
        self._loop = FrameLoop(self._components)
        self._post = self._context.workers.post

    def start(self) -> None:
        self._loop.start()

    def wait(self, timeout_s: float) -> bool:
        """Whether the source and the scheduled commands came to their end within the time."""
        return self._loop.finished.wait(timeout_s)

    def close(self) -> None:
        """End every thread, within 2 s. It is safe to call twice."""
        self._loop.close()

    @property
    def view(self) -> ViewState:
        return self._context.view

    @property
    def failed(self) -> bool:
        """Whether any job, such as the saving of a snap, has failed."""
        return self._context.workers.failed

    @property
    def settings(self) -> Settings:
        return self.view.settings

    @property
    def library(self) -> Library:
        """The library in use. It is another object once `view.demo` has turned False."""
        return self._components.active_library.library

    def command(self, name: str) -> None:
        """Give a spoken command by its name, as a key or a button does."""
        command = SPOKEN_COMMANDS[name]
        self._post(lambda: self._components.router.command(command.name))

    def step(self) -> None:
        """Give the usual next command, as a presenter's clicker does."""
        self._post(lambda: self._components.router.command(self.view.next_command))

    def select(self, points: Sequence[Point]) -> None:
        """Take a path drawn with the mouse as the loop, and go to review."""
        path = tuple(points)
        self._post(self._leave_questions)
        self._post(lambda: self._components.protocol.select(path))

    def reply(self, text: str) -> None:
        """Answer the open question by key or button: "yes", "no", or a typed name or description."""
        self._post(lambda: self._components.teaching.reply(text))

    def teach(self, name: str, about: str | None = None) -> None:
        """Add the current snap as a view of `name`, new or known. This also corrects a wrong answer."""
        self._post(self._leave_questions)
        self._post(lambda: self._components.learning.teach(self._components.answering.subject, name, about))

    def gather(self, name: str, about: str | None = None) -> None:
        """Collect varied views of a thing that is held up, then teach them."""
        self._post(self._leave_questions)
        self._post(lambda: self._components.guided_tasks.gather(name, about))

    def calibrate(self, name: str) -> None:
        """Start the guided session. On success the profile is saved under `name`, and used."""
        self._post(lambda: self._components.guided_tasks.calibrate(name))

    def cancel_calibration(self) -> None:
        """Leave the calibration, or the gathering of views. Nothing is saved."""
        self._post(self._leave_questions)
        self._post(self._components.guided_tasks.cancel)

    def apply(self, settings: Settings) -> None:
        """Use other settings at once, and save those that changed."""
        self._components.settings_watcher.apply(settings)

    def set_listening(self, on: bool) -> None:
        """For the listening switch, and for the press and the release of push-to-talk."""
        self._post(lambda: self._components.speech.set_listening(on))

    def restart_voice(self) -> None:
        """Load the recogniser again, as is needed after a speech model was installed."""
        self._post(self._components.speech.restart)

    def silence(self) -> None:
        """Cut short whatever is being said, and end the teaching dialogue."""
        self._post(self._components.announcer.silence)
        self._post(self._components.teaching.end)

    def say(self, text: str) -> None:
        """Speak and caption a line of the display's own, such as a step of the first-start guide."""
        say = partial(self._components.announcer.say, text)
        # Behind the work on devices, since at the start there is no voice yet.
        self._post(lambda: self._context.workers.devices.submit(lambda: self._post(say)))

    def pause(self, paused: bool) -> None:
        """Hold a recording on its present picture, or let it go on."""
        self._post(lambda: self._components.clip.pause(paused))

    def replay(self) -> None:
        """Play a recording again from its start."""
        self._post(self._components.replay)

    def practise(self, on: bool) -> None:
        """While the game shows, a finger that has no other way to click does so by resting."""
        self._post(lambda: self._components.pointing.practise(on))

    def record(self, path: Path | None) -> None:
        """Start recording the camera's frames to a video file, or stop with None."""
        self._post(lambda: self._components.recording.switch(path))

    def show_diagnostics(self, on: bool) -> None:
        """Fill `view.diagnostics`, and have the detector keep its skin mask and heat map."""
        self._post(lambda: self._components.show_diagnostics(on))

    def drive_system_pointer(self, on: bool) -> None:
        """Let the finger move the system's pointer. It is off at every start."""
        self._post(lambda: self._components.pointing.drive_system(on))

    def capture_pointer(self, captured: bool) -> None:
        """While a button or the game has the pointer, a press starts no selection."""
        self._components.pointing.captured = captured

    def _leave_questions(self) -> None:
        self._components.asking.cancel()
        self._components.teaching.end(quiet=True)
