"""What an activity is, and what it has to work with."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from app.cues import TimedRequest
from app.protocol import State
from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from app.session.outputs.answering import Answering
from app.session.outputs.learning import Learning
from app.session.outputs.spoken_help import help_parts
from app.session.subject.selection import Selection
from app.session.subject.sightings import Sightings
from speech.request import Request
from vision.following.observation import Observation
from vision.frame import Frame

CANCELLING = ("stop", "clear", "reset")
_Memory = TypeVar("_Memory")


class Foreground:
    """Holds the one activity that is in front. With none, the user is circling."""

    def __init__(self) -> None:
        self.activity: Activity | None = None

    def bring(self, activity: "Activity | None") -> None:
        earlier, self.activity = self.activity, activity
        if earlier:
            earlier.end()
        if activity:
            activity.begin()


@dataclass(frozen=True)
class Services:
    context: Context
    speech: SpeechLink
    announcer: Announcer
    active_library: ActiveLibrary
    answering: Answering
    learning: Learning
    selection: Selection
    sightings: Sightings
    foreground: Foreground
    give: Callable[[Request], None]
    """Makes a request as the user would, which is how one activity leads to another."""
    _memories: dict[type, Any] = field(default_factory=dict)

    def kept(self, kind: type[_Memory]) -> _Memory:
        """The session's one object of this kind, for what an activity remembers after it has ended."""
        memory: _Memory = self._memories.setdefault(kind, kind())
        return memory

    def unmark(self) -> None:
        """Forget the loop and its thing, without a word."""
        self.selection.selector.clear()
        self.answering.take(None)
        self.selection.enter(State.WAITING)


class Activity:
    """Something that the user is doing. Its methods run on the frame loop, and only while it is in front."""

    takes_camera = False
    """No finger is followed meanwhile."""
    holds_clip = False
    """It has no use for frames yet, so a recording should wait."""
    yields_to_finger = False
    """A gesture may begin a loop in its place."""

    def __init__(self, services: Services) -> None:
        self.services, self.context, self.announcer = services, services.context, services.announcer

    def begin(self) -> None:
        """It has come to the front."""

    def take(self, request: TimedRequest) -> bool:
        """Deal with a request, or return False to give way to it."""
        return False

    def see(self, frame: Frame, observation: Observation | None) -> None:
        """Called for each frame, once it is shown."""

    def tick(self) -> None:
        """Called many times a second, whether or not frames come."""

    def source_ended(self) -> None:
        """No more frames will come."""
        if self.takes_camera:
            self.leave()

    def give_up(self) -> None:
        """The user has pressed the key that cancels, or has not answered."""
        self.leave()

    def help(self) -> list[str]:
        """What to say for "help", and for each "help" that follows at once."""
        vocabulary = self.services.speech.vocabulary
        return (
            [vocabulary.reply("help_guided_task")]
            if self.takes_camera
            else help_parts(self.context.view, vocabulary)
        )

    def end(self) -> None:
        """It has left the front, for whatever reason. Let go of everything, and say nothing."""

    @property
    def in_front(self) -> bool:
        """To be checked whenever a worker's result comes back."""
        return self.services.foreground.activity is self

    def leave(self) -> None:
        if self.in_front:
            self.services.foreground.bring(None)

    def insist(self, request: TimedRequest) -> bool:
        """As `take`, for an activity that only a cancelling word may end."""
        if request.command in CANCELLING:
            self.leave()
            self.announcer.interrupt()
            self.announcer.acknowledge("cancelled")
        elif request.command not in ("yes", "no"):
            self.announcer.aside("help_guided_task")
        return True
