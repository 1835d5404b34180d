"""Builds the components of a session. Each gets all that it needs here, and nothing afterwards."""

import math
from collections.abc import Collection

from app.cues import Schedule, TimedRequest
from app.protocol import Command, State
from app.session.activities.activity import Foreground, Services
from app.session.activities.dispatcher import Dispatcher
from app.session.core.context import Context
from app.session.core.launch_options import LaunchOptions
from app.session.core.speech_link import SpeechLink
from app.session.core.stage_times import StageTimes
from app.session.inputs.camera import DEMO_SOURCE, Camera
from app.session.inputs.clip_player import ClipPlayer
from app.session.inputs.finger_pointer import FingerPointer
from app.session.inputs.finger_tracking import FingerTracking
from app.session.inputs.hands_free import HandsFree
from app.session.inputs.heard_words import HeardWords
from app.session.inputs.timed_commands import schedule_for
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from app.session.outputs.answering import Answering
from app.session.outputs.clip_recording import ClipRecording
from app.session.outputs.introduction import Introduction
from app.session.outputs.learning import Learning
from app.session.subject.selection import Selection
from app.session.subject.sightings import Sightings
from app.settings.tables import Settings
from speech.request import Request

_ADJUSTED = ("speaking.volume", "speaking.rate_wpm")


class Components:
    """The components, and the few actions that involve several of them. Only the frame loop calls these."""

    def __init__(self, settings: Settings, options: LaunchOptions) -> None:
        context = Context(settings, options, lambda text: self.announcer.failure(text), self._follow_settings)
        self.context = context
        speech = self.speech = SpeechLink(context, lambda event: self.words.take(event))
        announcer: Announcer = Announcer(context, speech)
        self.announcer: Announcer = announcer
        self.words: HeardWords = HeardWords(context, speech, announcer, self.give)
        camera = self.camera = Camera(context, announcer)
        self.tracking = FingerTracking(context, announcer)
        library = ActiveLibrary(context, speech, camera.shows_demo, lambda: camera.paced)
        answering = Answering(context, announcer, library, self._suggest)
        self.services = Services(
            context,
            speech,
            announcer,
            library,
            answering,
            Learning(context, announcer, library, answering),
            Selection(context),
            Sightings(context, self.tracking.find_finger, lambda: camera.source.live),
            Foreground(),
            self.give,
        )
        self.dispatcher = Dispatcher(self.services)
        self.hands_free = HandsFree(context, self.services.selection, self._suggest)
        self.pointing = FingerPointer(context, self.hands_free)
        self.introduction = Introduction(context, speech, announcer, library)
        self.clip = ClipPlayer(context, camera, self.tracking, speech)
        self.recording = ClipRecording(context, announcer)
        self.stage_times = StageTimes()
        self.schedule = Schedule()
        if camera.shows_demo:  # so that the choice of any camera is a change
            context.store.update(settings=settings.changed({"camera.source": DEMO_SOURCE}))

    def start(self) -> None:
        options, live = self.context.options, self.camera.source.live
        self.tracking.reload()
        self.speech.start(
            use_microphone=self.camera.paced and not options.demo and not options.audio_file,
            audio_file=options.audio_file if live else None,
        )
        self.services.active_library.renew_teller()
        self.renew_schedule()
        if self.camera.paced:
            self.introduction.begin()

    def renew_schedule(self) -> None:
        self.schedule = schedule_for(self.context, self.speech, self.camera.source.live)

    def give(self, request: Request) -> None:
        """Obey a request as of when it was made, by default now."""
        if not isinstance(request, TimedRequest):
            now = self.context.clock.now()
            request = TimedRequest(**vars(request), began_t=now, ended_t=now)
        self.dispatcher.give(request)

    def replay(self) -> None:
        """Play a clip from its start. Tracking stays on, so that "start" can be said before a short one."""
        if not self.camera.is_clip:
            return
        was_tracking = self.context.view.state is State.TRACKING
        self.camera.rewind()
        self._forget_scene()
        self.renew_schedule()
        if was_tracking:  # dated after all that was seen, so that the path takes up none of it
            self.give(TimedRequest(Command.START, began_t=math.inf, ended_t=math.inf, quiet=True))

    def _suggest(self, request: Request) -> None:
        """Obey a request that nobody voiced, unless the user is in the middle of something."""
        if self.dispatcher.front.yields_to_finger:
            self.give(request)

    def _follow_settings(self, keys: Collection[str]) -> None:
        voice = [key for key in keys if key.startswith("speaking.") and key != "speaking.hints"]
        for prefixes, react in (
            (("camera.source", "camera.size"), lambda: self.camera.follow_settings(self._change_camera)),
            (("tracking.",), self.tracking.reload),
            (_ADJUSTED, self.speech.adjust),
            (tuple(set(voice) - set(_ADJUSTED)), lambda: self.speech.restart(stay_asleep=True)),
            (("listening.",), self.speech.restart),
            (("telling.remote", "listening.vocabulary"), self.services.active_library.renew_teller),
            (("pointing.", "camera.mirrored", "display.mode"), self.pointing.follow_settings),
        ):
            if any(key.startswith(prefixes) for key in keys):
                self.context.workers.run(react)

    def _change_camera(self) -> None:
        self.schedule, self.speech.file = Schedule(), None
        self._forget_scene()
        if self.context.view.demo:
            self.services.active_library.leave_demo()
            self.tracking.reload()
            self.speech.start(use_microphone=True)

    def _forget_scene(self) -> None:
        self.services.foreground.bring(None)
        self.services.unmark()
        self.pointing.let_go()
        self.tracking.reset()
