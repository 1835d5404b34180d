"""The thread that takes each frame through the pipeline, and runs the posted jobs in between."""

import threading

from app.cues import END
from app.protocol import State
from app.session.components import Components
from app.session.core.workers import THREAD_PREFIX
from app.session.inputs.camera import READ_TIMEOUT_S
from app.session.inputs.power_saving import PowerSaving
from vision.following.observation import Observation
from vision.frame import Frame

_LOOP_CLOSE_S = 5.0  # it ends at its next turn, unless the machine is starved
_WORKERS_CLOSE_S = 0.7  # well under the 2 s in which the application should end
_SAVING_CLOSE_S = 30.0  # only a slow disk takes any of this, and a lesson is worth more than a prompt end


class FrameLoop:
    def __init__(self, components: Components) -> None:
        self.finished = threading.Event()
        """Set once a source has ended, and its last commands have had their effect."""
        self._components, self._services = components, components.services
        self._context, self._workers = components.context, components.context.workers
        self._power_saving = PowerSaving()
        self._thread = threading.Thread(target=self._run, name=THREAD_PREFIX + "frames", daemon=True)

    def start(self) -> None:
        self._workers.start()
        self._thread.start()

    def close(self) -> None:
        if self._workers.closing.is_set():
            return
        self._workers.closing.set()
        if self._thread.is_alive():
            self._thread.join(_LOOP_CLOSE_S)
        components = self._components
        components.pointing.drive_system(False)
        components.recording.switch(None)
        # Side by side, since a dead device makes each of these wait out its own limit.
        if self._thread.ident is None:
            components.camera.source.close()
        self._workers.devices.submit(components.camera.source.close)
        components.speech.close()
        self._workers.close(_WORKERS_CLOSE_S, _SAVING_CLOSE_S)
        self._services.active_library.close()

    @property
    def _paced(self) -> bool:
        return self._components.camera.paced

    def _run(self) -> None:
        self._workers.run(self._components.start)
        while not self._workers.closing.is_set():
            with self._workers.reporting():
                self._turn()
                continue
            self._workers.closing.wait(READ_TIMEOUT_S)  # a fault that lasts must not take the whole core
        self._workers.run_posted()  # a last "yes" still stores its lesson
        self._workers.run(lambda: self._services.foreground.bring(None))

    def _turn(self) -> None:
        components = self._components
        self._catch_up()
        source = components.camera.source
        source.min_step_s = self._power_saving.frame_step_s(self._context.view) if self._paced else 0.0
        self._services.active_library.expire_snaps()
        if components.clip.holds(components.dispatcher.front.holds_clip) or source.ended:
            self._workers.run_posted(READ_TIMEOUT_S)
        elif frame := components.camera.read():
            self._give_cues(frame.t)
            self._process(frame)
        elif source.ended:
            self._wind_up()
        elif source.live:
            self._give_cues(self._context.clock.now())
        components.announcer.follow_voice()
        components.dispatcher.front.tick()
        if self._paced:
            self._services.answering.reassure()
            components.introduction.tick()
        if (hearing := components.speech.hearing) != self._context.view.hearing:
            self._context.store.update(hearing=hearing)

    def _catch_up(self) -> None:
        if self._paced:
            self._workers.run_posted()
        else:
            self._workers.settle()

    def _give_cues(self, t: float) -> None:
        for cue in self._components.schedule.due(t):
            self._components.words.take_cue(cue)
            self._catch_up()

    def _process(self, frame: Frame) -> None:
        components, stage = self._components, self._components.stage_times.stage
        arrived_at = components.camera.arrival(frame)
        components.recording.add(frame)
        selection, dispatcher = self._services.selection, components.dispatcher
        observation = pointer = None
        if dispatcher.front.takes_camera:
            components.pointing.let_go()
        else:
            idle = selection.state not in (State.TRACKING, State.REVIEW) and not self._context.view.guide
            with stage("fingertip"):
                observation = components.tracking.observe(frame, idle and self._paced)
        with stage("path"):
            selection.update(frame, observation or Observation(frame.index, frame.t, frame.box))
        if observation:
            with stage("pointer"):
                pointer = components.pointing.update(observation, frame.size)
            components.hands_free.see(observation)
        self._context.store.update(
            frame=frame,
            arrived_at=arrived_at,
            observation=observation,
            pointer=pointer,
            hearing=components.speech.hearing,
            diagnostics=components.stage_times.end_frame(),
            **selection.marks(),
        )
        self._services.sightings.update(frame, observation)
        try:
            dispatcher.front.see(frame, observation)
        except Exception:  # or it would fail on every frame
            self._services.foreground.bring(None)
            raise

    def _wind_up(self) -> None:
        """The source has given its last frame."""
        components, options = self._components, self._context.options
        scripted = options.cues or options.audio_file
        if options.repeat and not scripted and components.camera.is_drawn:
            components.camera.rewind()
            components.renew_schedule()
            self._services.active_library.tidy_demo()
            return
        self._context.clock.run_on()
        if options.repeat and not components.camera.is_clip:  # a clip shows its end by its state
            components.announcer.notice("The recording has ended. Its last picture stays.", spoken=False)
        try:
            components.pointing.let_go()
            components.dispatcher.front.source_ended()
            self._workers.settle()
            self._give_cues(END)
            self._workers.settle()
            components.dispatcher.front.source_ended()
            self._workers.settle()
        finally:
            self._context.store.update(hearing=components.speech.hearing)
            self.finished.set()
