"""Offers the Vosk speech model, and installs it off the GUI thread."""

import threading
from pathlib import Path

from PyQt6.QtCore import QObject
from PyQt6.QtWidgets import QFileDialog, QWidget

from app.qt.feed import Feed, Job
from app.qt.signals import Signal
from app.qt.widgets import Meter, button, label, row, stack
from app.storage.voice_files import install_vosk, vosk_model_folder

# A cancelled install needs a moment to remove its files, and closing must still take under 2 s.
_CLEAN_UP_S = 0.5


class ModelInstall(QObject):
    """One install at a time, however many offers show it."""

    changed = Signal()
    progressed = Signal(float)

    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._session = feed.session
        self._job: Job | None = None
        self._cancelled = threading.Event()
        self.failure = ""

    @property
    def running(self) -> bool:
        return self._job is not None

    def start(self, source: Path | None) -> None:
        """From a zip or folder, or with None from the model's home page."""
        if self._job:
            return
        self._cancelled.clear()
        self._job = Job(lambda: install_vosk(source, self.progressed.emit, self._cancelled.is_set))
        self._job.done.connect(self._installed)
        self._job.failed.connect(self._ended)
        self._job.start()
        self.progressed.emit(0.0)
        self.changed.emit()

    def cancel(self) -> None:
        self._cancelled.set()

    def close(self) -> None:
        self.cancel()
        if self._job:
            self._job.wait(_CLEAN_UP_S)

    def _installed(self, _folder: Path) -> None:
        self._session.restart_voice()
        self._ended("")

    def _ended(self, failure: str) -> None:
        self._job, self.failure = None, "" if self._cancelled.is_set() else failure
        self.changed.emit()


class ModelOffer(QWidget):
    def __init__(self, install: ModelInstall) -> None:
        super().__init__()
        self._install = install
        self._status = label(role="muted")
        self._progress = Meter("Progress of the install")
        self._choices = row(
            button("&Get Vosk (40 MB)", lambda: install.start(None), "quiet"),
            button("From a &zip…", self._choose_file, "quiet"),
            None,
        )
        self._running = row(self._progress, button("&Cancel", install.cancel, "quiet"))
        stack(self, self._status, self._choices, self._running)
        install.progressed.connect(self._progress.show_share)
        install.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        running, installed = self._install.running, vosk_model_folder() is not None
        if running:
            self._status.setText("Installing the Vosk model…")
        elif installed:
            self._status.setText("The Vosk model is installed.")
        else:
            offer = "Optional: voice works without it. Vosk is a second speech engine, from alphacephei.com."
            self._status.setText(self._install.failure or offer)
        self._running.setVisible(running)
        self._choices.setVisible(not running and not installed)

    def _choose_file(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Choose a Vosk model", "", "Zip files (*.zip)")
        if name:
            self._install.start(Path(name))
