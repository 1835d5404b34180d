"""The thread that takes each frame through the pipeline, and runs the posted jobs in between."""

import threading
import time

from app.protocol import State
from app.session.camera import READ_TIMEOUT_S
from app.session.clock import Spoken
from app.session.crew import THREAD_PREFIX
from app.session.parts import Parts
from app.session.schedule import END
from app.session.script import schedule_for
from app.session.view import Message
from vision.following.observation import Observation
from vision.frame import Frame

# Together these stay well under the 2 s in which the application must end.
_LOOP_CLOSE_S = 0.5
_WORKERS_CLOSE_S = 0.7


class FrameLoop:
    def __init__(self, parts: Parts) -> None:
        self.finished = threading.Event()
        """Set once a source has ended, and its last commands have had their effect."""
        self._parts, self._context, self._crew = parts, parts.context, parts.context.crew
        self._thread = threading.Thread(target=self._run, name=THREAD_PREFIX + "frames", daemon=True)

    def start(self) -> None:
        self._crew.start()
        self._thread.start()

    def close(self) -> None:
        if self._crew.closing.is_set():
            return
        self._crew.closing.set()
        if self._thread.is_alive():
            self._thread.join(_LOOP_CLOSE_S)
        parts = self._parts
        parts.pointing.drive_system(False)
        parts.recording.switch(None)
        # Side by side, since a dead device makes each of these wait out its own limit.
        if self._thread.ident is None:
            parts.camera.source.close()
        self._crew.devices.submit(parts.camera.source.close)
        parts.speech.close()
        self._crew.close(_WORKERS_CLOSE_S)
        parts.shelf.close()

    @property
    def _paced(self) -> bool:
        return self._parts.camera.paced

    def _run(self) -> None:
        self._crew.run(self._parts.start)
        while not self._crew.closing.is_set():
            with self._crew.reporting():
                self._turn()
                continue
            self._crew.closing.wait(READ_TIMEOUT_S)  # a fault that lasts must not take the whole core

    def _turn(self) -> None:
        parts = self._parts
        self._catch_up()
        source = parts.camera.source
        # A recording shows its first picture, and then waits for the detector so that nothing is missed.
        held = not source.live and parts.perception.starting and self._context.view.frame is not None
        if held or source.ended:
            self._crew.run_posted(READ_TIMEOUT_S)
        elif frame := parts.camera.read():
            self._give_cues(frame.t)
            self._process(frame)
        elif source.ended:
            self._wind_up()
        elif source.live:
            self._give_cues(self._context.clock.now())
        if self._paced:
            parts.answers.reassure()
        if (hearing := parts.speech.hearing) != self._context.view.hearing:
            self._context.store.update(hearing=hearing)

    def _catch_up(self) -> None:
        if self._paced:
            self._crew.run_posted()
        else:
            self._crew.settle()

    def _give_cues(self, t: float) -> None:
        for cue in self._parts.schedule.due(t):
            began_t = ended_t = min(cue.due_t, self._context.clock.now())
            if cue.spoken_t is not None:
                began_t = cue.spoken_t
                word = self._context.view.words[cue.command]
                self._context.store.update(heard=Message(word, time.monotonic()))
            self._parts.command(cue.command, Spoken(began_t, ended_t))
            self._catch_up()

    def _process(self, frame: Frame) -> None:
        parts, stage = self._parts, self._parts.stage_times.stage
        arrived_at = parts.camera.arrival(frame)
        parts.recording.add(frame)
        parts.interludes.update(frame)
        observation = pointer = None
        if parts.interludes.active:
            parts.pointing.let_go()
        else:
            idle = parts.conductor.state not in (State.TRACKING, State.REVIEW)
            with stage("fingertip"):
                observation = parts.perception.observe(frame, idle and self._paced)
        with stage("path"):
            parts.conductor.update(frame, observation or Observation(frame.index, frame.t, frame.box))
        if observation:
            with stage("pointer"):
                pointer = parts.pointing.update(observation, frame.size)
            parts.hands_free.update(observation)
        self._context.store.update(
            frame=frame,
            arrived_at=arrived_at,
            observation=observation,
            pointer=pointer,
            hearing=parts.speech.hearing,
            diagnostics=parts.stage_times.end_frame(),
            **parts.conductor.marks(),
        )

    def _wind_up(self) -> None:
        """The source has given its last frame."""
        parts, options = self._parts, self._context.options
        scripted = options.cues or options.audio_file
        if options.repeat and not scripted and parts.camera.rewind():
            parts.schedule = schedule_for(self._context, live=False)
            parts.shelf.tidy_demo()
            return
        if options.repeat:
            parts.announcer.notice("The recording has ended. Its last picture stays.", spoken=False)
        try:
            parts.pointing.let_go()
            parts.interludes.cancel()
            self._crew.settle()
            self._give_cues(END)
            self._crew.settle()
        finally:
            self._context.store.update(hearing=parts.speech.hearing)
            self.finished.set()
