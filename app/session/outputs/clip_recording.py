"""Records the source's frames, on a worker, so that encoding never holds up tracking."""

import threading
from pathlib import Path

from app.session.core.context import Context
from app.session.outputs.announcer import Announcer
from vision.frame import Frame
from vision.sources.recording import Recorder

_RECORDED_FPS = 30
_MAX_WAITING_FRAMES = 30  # beyond these a slow disk loses frames, rather than filling the memory


class ClipRecording:
    def __init__(self, context: Context, announcer: Announcer) -> None:
        self._context, self._announcer = context, announcer
        self._recorder: Recorder | None = None
        self._room = threading.Semaphore(_MAX_WAITING_FRAMES)

    def switch(self, path: Path | None) -> None:
        """Finish the recording, if there is one, and begin another if given a path."""
        if recorder := self._recorder:
            self._drop(recorder)
            self._context.workers.recording.submit(lambda: self._finish(recorder))
        if path is not None:
            self._recorder = Recorder(path, _RECORDED_FPS)
            self._context.store.update(recording=path)

    def add(self, frame: Frame) -> None:
        if (recorder := self._recorder) and self._room.acquire(blocking=False):
            self._context.workers.recording.submit(lambda: self._write(recorder, frame))

    def _write(self, recorder: Recorder, frame: Frame) -> None:
        try:
            recorder.write(frame.image, frame.t)
        except Exception:
            self._context.workers.post(lambda: self._drop(recorder))
            raise
        finally:
            self._room.release()

    def _drop(self, recorder: Recorder) -> None:
        if recorder is self._recorder:
            self._recorder = None
            self._context.store.update(recording=None)

    def _finish(self, recorder: Recorder) -> None:
        recorder.close()
        if recorder.path.exists():
            text = f"The clip is saved as {recorder.path}. Play it again with --source."
            self._context.workers.post(lambda: self._announcer.notice(text, spoken=False))
