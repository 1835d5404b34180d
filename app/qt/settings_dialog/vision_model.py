"""Finds, chooses and fetches a vision model, at the press of a button and off the GUI thread."""

import threading
from collections.abc import Callable
from typing import Any

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QComboBox, QWidget

from app.qt.feed import Feed, Job
from app.qt.signals import Signal
from app.qt.widgets import Meter, button, label, row, stack
from app.settings import vision_model
from app.settings.vision_model import Choice
from vision.remote.errors import CancelledError
from vision.remote.fetching import SUGGESTED_MODEL, SUGGESTED_SIZE
from vision.remote.servers import Server

_OFFER = (
    "Optional: it answers any question about what you point at. It runs in Ollama, llama.cpp or LM Studio."
)


class VisionModelSetup(QWidget):
    _progressed = Signal(float)

    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._feed = feed
        self._found: list[Server] = []
        self._job: Job | None = None
        self._cancelled = threading.Event()
        self.status = label(role="muted")
        self.status.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByKeyboard)
        self.find_button = button("Find a &vision model", self._find)
        self.fetch_button = button(f"F&etch one ({SUGGESTED_SIZE})", self._fetch)
        self.fetch_button.setToolTip(f"Ollama downloads {SUGGESTED_MODEL} from ollama.com.")
        self.cancel_button = button("&Cancel", self._cancelled.set, "quiet")
        self.chooser = QComboBox()
        self.chooser.setAccessibleName("Vision models that were found")
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.chooser.setPlaceholderText("Choose a model")
        self.chooser.activated.connect(lambda index: self._use(self.chooser.itemData(index)))
        self.progress = Meter("Progress of the download")
        self._progressed.connect(self.progress.show_share)
        self._fetching = row(self.progress, self.cancel_button)
        buttons = row(self.find_button, self.fetch_button, None)
        stack(self, buttons, self.chooser, self._fetching, self.status, spacing_px=6)
        self._show(_OFFER)

    def _start(self, call: Callable[[], Any], on_done: Callable[[Any], None]) -> None:
        self._job = Job(call)
        self._job.done.connect(on_done)
        self._job.failed.connect(self._ended)
        self._job.start()

    def _find(self) -> None:
        if not self._job:
            telling = self._feed.session.settings.telling
            self._start(lambda: vision_model.search(telling), self._searched)
            self._show("Looking…")

    def _searched(self, found: list[Server]) -> None:
        self._found = found
        choices, telling = vision_model.choices_of(found), self._feed.session.settings.telling
        if not choices:
            self._ended(" ".join(map(vision_model.why_no_model, found)) or vision_model.NO_SERVER)
        elif telling.remote_url.strip():  # a choice that was made stays until the user makes another
            self._ended(f"Vision models found: {len(choices)}. Choose one from the list.")
        else:
            self._use(choices[0])

    def _fetch(self) -> None:
        if self._job or not (ollama := vision_model.ollama_among(self._found)):
            return

        def fetch() -> Choice | None:
            try:
                return vision_model.fetch(
                    ollama, SUGGESTED_MODEL, self._progressed.emit, self._cancelled.is_set
                )
            except CancelledError:
                return None

        self._cancelled.clear()
        self.progress.show_share(0)
        self._start(fetch, self._fetched)
        self._show(f"Ollama is fetching {SUGGESTED_MODEL}. You may close the settings.", fetching=True)

    def _fetched(self, choice: Choice | None) -> None:
        if choice is None:
            self._ended("Stopped. Fetching again goes on from there.")
            return
        self._found = [choice.server if each.root == choice.server.root else each for each in self._found]
        self._use(choice)

    def _use(self, choice: Choice) -> None:
        session = self._feed.session
        session.apply(choice.applied_to(session.settings))
        self._ended(f"{choice.model} is now in use. Say “describe this”.")

    def _ended(self, status: str) -> None:
        self._job = None
        self._show(status)

    def _show(self, status: str, fetching: bool = False) -> None:
        self.status.setText(status)
        self.find_button.setAccessibleDescription(status)
        choices, telling = vision_model.choices_of(self._found), self._feed.session.settings.telling
        self.chooser.clear()
        for choice in choices:
            self.chooser.addItem(f"{choice.model} ({choice.server.program})", choice)
        self.chooser.setCurrentIndex(next((i for i, each in enumerate(choices) if each.is_in(telling)), -1))
        self.chooser.setVisible(bool(choices) and not self._job)
        can_fetch = vision_model.ollama_among(self._found) and not vision_model.named(
            SUGGESTED_MODEL, choices
        )
        self.fetch_button.setVisible(bool(can_fetch) and not fetching)
        self._fetching.setVisible(fetching)
