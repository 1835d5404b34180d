"""Builds the parts of a session, and joins them."""

import time

from app.protocol import Command
from app.session.announcer import Announcer
from app.session.answers import Answers
from app.session.camera import DEMO_SOURCE, Camera
from app.session.clock import Spoken
from app.session.conductor import Conductor
from app.session.context import Context
from app.session.hands_free import HandsFree
from app.session.interludes import Interludes
from app.session.perception import Perception
from app.session.pointing import Pointing
from app.session.preferences import Preferences
from app.session.recording import Recording
from app.session.schedule import Schedule
from app.session.script import schedule_for
from app.session.shelf import Shelf
from app.session.speech_link import SpeechLink
from app.session.stage_times import StageTimes
from app.session.view import Message
from speech.events import Heard
from speech.vocabulary import SLEEP, WAKE


class Parts:
    """The parts, and the few actions that involve several of them. Only the frame loop calls these."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.speech = SpeechLink(context)
        self.announcer = Announcer(context, self.speech)
        self.camera = Camera(context, self.announcer)
        self.shelf = Shelf(context, self.speech, self.camera)
        self.answers = Answers(context, self.announcer, self.shelf)
        self.conductor = Conductor(context, self.announcer, self.answers)
        self.perception = Perception(context, self.announcer)
        self.pointing = Pointing(context, self.conductor)
        self.hands_free = HandsFree(context, self.conductor)
        self.interludes = Interludes(context, self.announcer, self.conductor, self.answers)
        self.recording = Recording(context, self.announcer)
        self.preferences = Preferences(context)
        self.stage_times = StageTimes()
        self.schedule = Schedule()
        if self.camera.shows_demo:  # so that the choice of any camera is a change
            context.store.update(settings=context.settings.changed({"camera.source": DEMO_SOURCE}))
        self._join()

    def start(self) -> None:
        options, live = self.context.options, self.camera.source.live
        self.perception.reload()
        self.speech.start(
            use_microphone=self.camera.paced and not options.demo and not options.audio_file,
            audio_file=options.audio_file if live else None,
        )
        self.shelf.renew_teller()
        self.schedule = schedule_for(self.context, live)

    def command(self, command: Command, when: Spoken | None = None) -> None:
        """While a guided task has the camera, stop, clear and reset end it, and no other command counts."""
        if not self.interludes.active:
            self.conductor.command(command, when)
        elif command in (Command.STOP, Command.CLEAR, Command.RESET):
            self.interludes.cancel()
            self.announcer.acknowledge("cancelled")

    def show_diagnostics(self, on: bool) -> None:
        self.stage_times.shown = on
        self.perception.show_diagnostics(on)

    def _join(self) -> None:
        self.context.crew.on_failure = self.announcer.failure
        self.speech.on_heard = self._obey
        self.speech.on_notice = lambda notice: self.announcer.notice(notice.text, spoken=notice.fault)
        self.interludes.on_calibrated = self._use_profile
        watch = self.preferences.watch
        watch("camera.source", "camera.size", react=lambda: self.camera.follow_settings(self._change_camera))
        watch("tracking.", react=self.perception.reload)
        watch("speaking.", react=lambda: self.speech.restart(stay_asleep=True))
        watch("listening.", react=self.speech.restart)
        watch("telling.remote", "listening.vocabulary", react=self.shelf.renew_teller)
        watch("pointing.", "camera.mirrored", "display.mode", react=self.pointing.follow_settings)

    def _obey(self, heard: Heard) -> None:
        self.context.store.update(heard=Message(heard.text, time.monotonic()))
        if heard.command:
            at = self.context.clock.at
            self.command(Command(heard.command), Spoken(at(heard.started_at), at(heard.ended_at)))
        elif (switch := self.speech.vocabulary.command_for(heard.text)) in (SLEEP, WAKE):
            self.announcer.acknowledge("asleep" if switch == SLEEP else "awake")

    def _use_profile(self, name: str) -> None:
        self.preferences.apply(self.context.settings.changed({"tracking.profile": name}))
        self.perception.reload()  # the name may be the same as before

    def _change_camera(self) -> None:
        self.schedule = Schedule()
        self.conductor.command(Command.RESET, quiet=True)
        self.pointing.let_go()
        self.perception.reset()
        if self.context.view.demo:
            self.shelf.leave_demo()
            self.perception.reload()
            self.speech.start(use_microphone=True)
