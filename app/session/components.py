"""Builds the components of a session, and joins them."""

import math
from functools import partial

from app.protocol import Command, State
from app.session.control.asking import Asking
from app.session.control.guided_tasks import GuidedTasks
from app.session.control.hints import Hints
from app.session.control.introduction import Introduction
from app.session.control.protocol_runner import ProtocolRunner
from app.session.control.spoken_help import help_text
from app.session.control.teaching import Teaching
from app.session.control.voice_adjustment import VOICE_STEPS, adjust_voice
from app.session.core.clock import Spoken
from app.session.core.context import Context
from app.session.core.schedule import Cue, Schedule
from app.session.core.settings_watcher import SettingsWatcher
from app.session.core.speech_link import SpeechLink
from app.session.core.stage_times import StageTimes
from app.session.inputs.automatic_commands import AutomaticCommands
from app.session.inputs.camera import DEMO_SOURCE, Camera
from app.session.inputs.clip_player import ClipPlayer
from app.session.inputs.command_router import CommandRouter
from app.session.inputs.finger_pointer import FingerPointer
from app.session.inputs.finger_tracking import FingerTracking
from app.session.inputs.timed_commands import schedule_for
from app.session.outputs.active_library import ActiveLibrary
from app.session.outputs.announcer import Announcer
from app.session.outputs.answering import Answering
from app.session.outputs.clip_recording import ClipRecording
from app.session.outputs.learning import Learning
from app.settings.tables import RULES
from speech.commands import SLEEP, WAKE
from speech.events import Heard
from vision.following.observation import Observation
from vision.frame import Frame

_ADJUSTED = ("speaking.volume", "speaking.rate_wpm")
_STALE_S = 2.0  # a camera that has sent nothing for this long has failed, and its last picture would mislead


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
        self.learning = Learning(context, self.announcer, self.active_library, self.answering)
        self.hints = Hints(context, self.announcer)
        self.protocol = ProtocolRunner(context, self.announcer, self.answering, self.hints)
        self.tracking = FingerTracking(context, self.announcer)
        self.pointing = FingerPointer(context, self.protocol)
        self.guided_tasks = GuidedTasks(context, self.announcer, self.protocol, self.learning)
        self.asking = Asking(context, self.announcer, self.active_library, self.answering, self.protocol)
        self.teaching = Teaching(context, self.speech, self.announcer, self.learning, self.guided_tasks)
        self.router = CommandRouter(
            context, self.announcer, self.protocol, self.asking, self.teaching, self.guided_tasks
        )
        self.automatic_commands = AutomaticCommands(context, self.protocol, self.teaching)
        self.introduction = Introduction(context, self.speech, self.announcer, self.active_library)
        self.clip = ClipPlayer(context, self.camera, self.tracking, self.speech, self.guided_tasks)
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
        self.schedule = self.new_schedule()
        if self.camera.paced:
            self.introduction.begin()

    def new_schedule(self) -> Schedule:
        return schedule_for(self.context, self.speech, self.camera.source.live)

    def give(self, cue: Cue, when: Spoken) -> None:
        if not cue.command:
            self._take_dictation(cue.hearings)
        else:
            if cue.spoken_t is not None:
                self.router.show_heard(self.context.view.words.get(cue.command, cue.command))
            self.router.command(cue.command, when)

    def see(self, frame: Frame, observation: Observation | None) -> None:
        """After each frame has been shown."""
        self.asking.update(frame, observation)
        if not self.guided_tasks.active:
            self.hints.update(self.context.view)

    def tick(self) -> None:
        """Many times a second, whether or not frames come."""
        self.teaching.tick()
        if self.camera.paced:
            self.answering.reassure()
            self.introduction.tick()

    def replay(self) -> None:
        """Play a clip from its start. Tracking stays on, so that "start" can be said before a short one."""
        if not self.camera.is_clip:
            return
        was_tracking = self.protocol.state is State.TRACKING
        self.camera.rewind()
        self.guided_tasks.cancel()
        self._forget_scene()
        self.schedule = self.new_schedule()
        if was_tracking:  # dated after all that was seen, so that the path takes up none of it
            self.protocol.command(Command.START, Spoken(math.inf, math.inf), quiet=True)

    def show_diagnostics(self, on: bool) -> None:
        self.stage_times.shown = on
        self.tracking.show_diagnostics(on)

    def _join(self) -> None:
        self.context.workers.on_failure = self.announcer.failure
        self.speech.on_heard = self._obey
        self.speech.on_notice = lambda notice: self.announcer.notice(notice.text, spoken=notice.fault)
        self.speech.on_dictated = lambda dictated: self._take_dictation(dictated.hearings)
        self.answering.on_told = lambda answer: self.teaching.check(self.answering.subject, answer)
        self.learning.on_views_added = self.teaching.views_added
        self.asking.find_finger, self.asking.picture_is_stale = (
            self.tracking.find_finger,
            self._picture_is_stale,
        )
        self.router.at_any_time = {
            "help": self._help,
            "repeat": self.announcer.repeat,
            **{name: partial(self._adjust_voice, name) for name in VOICE_STEPS},
        }
        self.guided_tasks.on_calibrated = self._use_profile
        watch = self.settings_watcher.watch
        watch("camera.source", "camera.size", react=lambda: self.camera.follow_settings(self._change_camera))
        watch("tracking.", react=self.tracking.reload)
        watch(*_ADJUSTED, react=self.speech.adjust)
        lasting = [
            key for key in RULES if key.startswith("speaking.") and key not in (*_ADJUSTED, "speaking.hints")
        ]
        watch(*lasting, react=lambda: self.speech.restart(stay_asleep=True))
        watch("listening.", react=self.speech.restart)
        watch("telling.remote", "listening.vocabulary", react=self.active_library.renew_teller)
        watch("pointing.", "camera.mirrored", "display.mode", react=self.pointing.follow_settings)

    def _obey(self, heard: Heard) -> None:
        self.router.show_heard(heard.text)
        if heard.command:
            at = self.context.clock.at
            self.router.command(heard.command, Spoken(at(heard.started_at), at(heard.ended_at)))
        elif (switch := self.speech.vocabulary.command_for(heard.text)) in (SLEEP, WAKE):
            self.announcer.acknowledge("asleep" if switch == SLEEP else "awake")

    def _take_dictation(self, hearings: tuple[str, ...]) -> None:
        self.router.show_heard(hearings[0] if hearings else "")
        self.teaching.dictated(hearings)

    def _help(self) -> None:
        self.announcer.interrupt()
        self.announcer.say(help_text(self.context.view, self.speech.vocabulary))

    def _adjust_voice(self, command: str) -> None:
        self.announcer.interrupt()
        adjust_voice(command, self.context, self.settings_watcher, self.speech, self.announcer)

    def _picture_is_stale(self) -> bool:
        frame = self.context.view.frame
        return self.camera.source.live and self.context.clock.now() - (frame.t if frame else 0.0) > _STALE_S

    def _use_profile(self, name: str) -> None:
        self.settings_watcher.apply(self.context.settings.changed({"tracking.profile": name}))
        self.tracking.reload()  # the name may be the same as before

    def _change_camera(self) -> None:
        self.schedule, self.speech.file = Schedule(), None
        self._forget_scene()
        if self.context.view.demo:
            self.active_library.leave_demo()
            self.tracking.reload()
            self.speech.start(use_microphone=True)

    def _forget_scene(self) -> None:
        self.asking.cancel()
        self.teaching.end(quiet=True)
        self.protocol.command(Command.RESET, quiet=True)
        self.pointing.let_go()
        self.tracking.reset()
