"""Builds the components of a session, and joins them."""

import time

from app.protocol import Command
from app.session.control.guided_tasks import GuidedTasks
from app.session.control.protocol_runner import ProtocolRunner
from app.session.core.clock import Spoken
from app.session.core.context import Context
from app.session.core.schedule import Schedule
from app.session.core.settings_watcher import SettingsWatcher
from app.session.core.speech_link import SpeechLink
from app.session.core.stage_times import StageTimes
from app.session.core.view_state import Message
from app.session.inputs.automatic_commands import AutomaticCommands
from app.session.inputs.camera import DEMO_SOURCE, Camera
from app.session.inputs.finger_pointer import FingerPointer
from app.session.inputs.finger_tracking import FingerTracking
from app.session.inputs.timed_commands import schedule_for
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from app.session.outputs.answering import Answering
from app.session.outputs.clip_recording import ClipRecording
from speech.commands import SLEEP, WAKE
from speech.events import Heard


class Components:
    """The components, and the few actions that involve several of them. Only the frame loop calls these."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.speech = SpeechLink(context)
        self.announcer = Announcer(context, self.speech)
        self.camera = Camera(context, self.announcer)
        self.active_library = ActiveLibrary(
            context, self.speech, self.camera.shows_demo, lambda: self.camera.paced
        )
        self.answering = Answering(context, self.announcer, self.active_library)
        self.protocol = ProtocolRunner(context, self.announcer, self.answering)
        self.tracking = FingerTracking(context, self.announcer)
        self.pointing = FingerPointer(context, self.protocol)
        self.automatic_commands = AutomaticCommands(context, self.protocol)
        self.guided_tasks = GuidedTasks(context, self.announcer, self.protocol, self.answering)
        self.recording = ClipRecording(context, self.announcer)
        self.settings_watcher = SettingsWatcher(context)
        self.stage_times = StageTimes()
        self.schedule = Schedule()
        if self.camera.shows_demo:  # so that the choice of any camera is a change
            context.store.update(settings=context.settings.changed({"camera.source": DEMO_SOURCE}))
        self._join()

    def start(self) -> None:
        options, live = self.context.options, self.camera.source.live
        self.tracking.reload()
        self.speech.start(
            use_microphone=self.camera.paced and not options.demo and not options.audio_file,
            audio_file=options.audio_file if live else None,
        )
        self.active_library.renew_teller()
        self.schedule = schedule_for(self.context, live)

    def command(self, command: str, when: Spoken | None = None) -> None:
        """While a guided task has the camera, stop, clear and reset end it, and no other command counts."""
        if command == "calibrate":
            self.guided_tasks.calibrate(self.context.settings.tracking.profile or "default")
        elif not self.guided_tasks.active:
            self.protocol.command(Command(command), when)
        elif command in (Command.STOP, Command.CLEAR, Command.RESET):
            self.guided_tasks.cancel()
            self.announcer.acknowledge("cancelled")

    def show_diagnostics(self, on: bool) -> None:
        self.stage_times.shown = on
        self.tracking.show_diagnostics(on)

    def _join(self) -> None:
        self.context.workers.on_failure = self.announcer.failure
        self.speech.on_heard = self._obey
        self.speech.on_notice = lambda notice: self.announcer.notice(notice.text, spoken=notice.fault)
        self.guided_tasks.on_calibrated = self._use_profile
        watch = self.settings_watcher.watch
        watch("camera.source", "camera.size", react=lambda: self.camera.follow_settings(self._change_camera))
        watch("tracking.", react=self.tracking.reload)
        watch("speaking.", react=lambda: self.speech.restart(stay_asleep=True))
        watch("listening.", react=self.speech.restart)
        watch("telling.remote", "listening.vocabulary", react=self.active_library.renew_teller)
        watch("pointing.", "camera.mirrored", "display.mode", react=self.pointing.follow_settings)

    def _obey(self, heard: Heard) -> None:
        self.context.store.update(heard=Message(heard.text, time.monotonic()))
        if heard.command:
            at = self.context.clock.at
            self.command(heard.command, Spoken(at(heard.started_at), at(heard.ended_at)))
        elif (switch := self.speech.vocabulary.command_for(heard.text)) in (SLEEP, WAKE):
            self.announcer.acknowledge("asleep" if switch == SLEEP else "awake")

    def _use_profile(self, name: str) -> None:
        self.settings_watcher.apply(self.context.settings.changed({"tracking.profile": name}))
        self.tracking.reload()  # the name may be the same as before

    def _change_camera(self) -> None:
        self.schedule = Schedule()
        self.protocol.command(Command.RESET, quiet=True)
        self.pointing.let_go()
        self.tracking.reset()
        if self.context.view.demo:
            self.active_library.leave_demo()
            self.tracking.reload()
            self.speech.start(use_microphone=True)
