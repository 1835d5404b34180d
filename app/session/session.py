"""The front through which a window, a script or a test drives the application."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from app.dialogue import NO, YES
from app.library.store import Library
from app.session.activities.gathering import Gathering
from app.session.components import Components
from app.session.core.context import Subscriber
from app.session.core.launch_options import LaunchOptions
from app.session.core.view_state import ViewState
from app.session.frame_loop import FrameLoop
from app.settings.tables import Settings
from speech.commands import SPOKEN_COMMANDS
from speech.request import TYPED, Request
from vision.frame import Point


class Session:
    """One run of the application. Methods may be called from any thread, and return at once.

    Their failures are not raised: they are announced, and appear in `view.notice`.
    """

    def __init__(self, settings: Settings, options: LaunchOptions) -> None:
        """Open the source and the library. Raises the usual one-line errors if either cannot be used."""
        self._components = Components(settings, options)
        self._context, self._services = self._components.context, self._components.services
        self._loop = FrameLoop(self._components)
        self._post = self._context.workers.post

    def subscribe(self, subscriber: Subscriber) -> None:
        self._context.subscribers.append(subscriber)

    def start(self) -> None:
        self._loop.start()

    def wait(self, timeout_s: float) -> bool:
        """Whether the source and the scheduled commands came to their end within the time."""
        return self._loop.finished.wait(timeout_s)

    def close(self) -> None:
        """End every thread, once all that was confirmed is stored. It is safe to call twice."""
        self._loop.close()

    @property
    def view(self) -> ViewState:
        return self._context.view

    @property
    def failed(self) -> bool:
        """Whether any job, such as the saving of a snap, has failed."""
        return self._context.workers.failed

    @property
    def not_understood(self) -> Sequence[str]:
        """The words of `--commands` that were no request and no answer."""
        return self._context.not_understood

    @property
    def settings(self) -> Settings:
        return self.view.settings

    @property
    def library(self) -> Library:
        """The library in use. It is another object once `view.demo` has turned False."""
        return self._services.active_library.library

    def command(self, name: str) -> None:
        """Give a spoken command by its name, as a key or a button does."""
        self._give(Request(SPOKEN_COMMANDS[name].name))

    def request(self, words: str) -> None:
        """Take typed words as if they were said to Encircle."""
        self._post(lambda: self._components.words.take_typed(words))

    def step(self) -> None:
        """Give the usual next command, as a presenter's clicker does."""
        self._post(lambda: self._components.give(Request(self.view.next_command)))

    def select(self, points: Sequence[Point]) -> None:
        """Take a path drawn with the mouse as the loop, and go to review."""
        self._in_place_of_activity(partial(self._components.dispatcher.circling.select, tuple(points)))

    def reply(self, text: str) -> None:
        """Answer the open question by key or button: "yes", "no", or a typed name or description."""
        self._give(Request(text) if text in (YES, NO) else Request(TYPED, text))

    def teach(self, name: str, about: str | None = None) -> None:
        """Add the current snap as a view of `name`, new or known. This also corrects a wrong answer."""
        services = self._services
        self._in_place_of_activity(lambda: services.learning.teach(services.answering.subject, name, about))

    def gather(self, name: str, about: str | None = None) -> None:
        """Collect varied views of a thing that is held up, then teach them."""
        self._post(lambda: self._services.foreground.bring(Gathering(self._services, name, about)))

    def calibrate(self, name: str) -> None:
        """Start the guided session. On success the profile is saved under `name`, and used."""
        self._give(Request("calibrate", name))

    def cancel_calibration(self) -> None:
        """Leave the calibration, or whatever else is in front. Nothing is saved."""
        self._in_place_of_activity(self._services.announcer.interrupt)

    def apply(self, settings: Settings) -> None:
        """Use other settings at once, and save those that changed."""
        self._context.apply(settings)

    def set_listening(self, on: bool) -> None:
        """For the listening switch, and for the press and the release of push-to-talk."""
        self._post(lambda: self._components.speech.set_listening(on))

    def restart_voice(self) -> None:
        """Load the recogniser again, as is needed after a speech model was installed."""
        self._post(self._components.speech.restart)

    def silence(self) -> None:
        """Cut short whatever is being said, and end an open question."""
        self._post(self._components.announcer.silence)
        self._post(lambda: self._components.dispatcher.front.give_up())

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
        self._components.stage_times.shown = on
        self._post(lambda: self._components.tracking.show_diagnostics(on))

    def drive_system_pointer(self, on: bool) -> None:
        """Let the finger move the system's pointer. It is off at every start."""
        self._post(lambda: self._components.pointing.drive_system(on))

    def capture_pointer(self, captured: bool) -> None:
        """While a button or the game has the pointer, a press starts no selection."""
        self._components.pointing.captured = captured

    def _give(self, request: Request) -> None:
        self._post(lambda: self._components.give(request))

    def _in_place_of_activity(self, job: Callable[[], None]) -> None:
        self._post(lambda: self._services.foreground.bring(None))
        self._post(job)
