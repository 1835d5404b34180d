"""The editor's dialog."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from typing import Any

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtWidgets import QFileDialog, QHBoxLayout, QMessageBox, QWidget

from app.errors import USER_ERRORS
from app.pointing.hand_draft import CLICK, POINT, HandDraft
from app.qt.fitting import FittedDialog
from app.qt.hand_editor.canvas import BLANK_SIZE, SplineCanvas
from app.qt.hand_editor.panel import EditorPanel
from app.qt.hand_editor.picture_loading import is_video, load_picture
from app.qt.qimages import to_qimage
from app.qt.signals import Signal
from app.storage.hand_models import (
    DEFAULT_HAND,
    SHIPPED_HANDS,
    has_hand_model,
    load_hand_model,
    save_hand_model,
)
from vision.detectors.contour.model_format import SHIPPED_SHAPES, shipped_model
from vision.detectors.contour.placing import control_points_on
from vision.detectors.fused.detector import FusedDetector
from vision.frame import Image

_POSING_MS = 3000
_POLL_MS = 30


class HandEditor(FittedDialog):
    """Edits the model called `name`. A shipped model is saved as the user's default."""

    saved = Signal(str)

    def __init__(self, name: str, image: Image | None = None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._model = load_hand_model(name) if has_hand_model(name) else shipped_model()
        self._name = DEFAULT_HAND if name in SHIPPED_HANDS else name
        self._images: list[Image | None] = [None, None]
        self._video: Path | None = None
        self._camera: Callable[[], Image | None] = lambda: None
        self._job: tuple[Future[Any], Callable[[Any], None]] | None = None
        self._poll = QTimer(self)
        self._posing = QTimer(self)
        self.draft = HandDraft(self._model.shapes[0], BLANK_SIZE)
        self.canvas, self.panel = SplineCanvas(self.draft), EditorPanel()
        layout = QHBoxLayout(self)
        layout.addWidget(self.canvas, 1)
        layout.addWidget(self.panel)
        self.setWindowTitle(f"Hand model: {self._name}")
        self.resize(1080, 660)
        self._connect()
        if image is not None:
            self.show_picture(image)
        self._refresh()
        self.canvas.setFocus()

    @property
    def busy(self) -> bool:
        return self._job is not None

    def use_camera(self, newest_picture: Callable[[], Image | None]) -> None:
        """Offer to take each pose's picture from a running camera."""
        self._camera = newest_picture
        self.panel.take.show()

    def show_picture(self, image: Image) -> None:
        """Put a picture behind the current pose, and behind the click pose too until that has its own."""
        own = self._images[CLICK] is not self._images[POINT]
        both = self._images[POINT] is None or not (own or self.draft.pose == CLICK)
        before = self.canvas.picture_size
        for pose in (POINT, CLICK) if both else (self.draft.pose,):
            self._images[pose], self.canvas.pictures[pose] = image, to_qimage(image)
        if before != self.canvas.picture_size:
            self.draft.rescale(before, self.canvas.picture_size, both)
        self._refresh()

    def open_file(self, path: Path, frame_index: int = 0) -> None:
        def loaded(image: Image) -> None:
            self._video = path if is_video(path) else None
            self.show_picture(image)

        self._work("Loading…", lambda: load_picture(path, frame_index), loaded)

    def save(self) -> bool:
        try:
            save_hand_model(self._name, replace(self._model, shapes=(self.draft.shape(self._name),)))
        except USER_ERRORS as error:
            self.panel.say(str(error))
            return False
        self.draft.mark_saved()
        self.panel.say(f"Saved as “{self._name}”.")
        self.saved.emit(self._name)
        return True

    def reject(self) -> None:
        """Every way of closing comes here."""
        button = QMessageBox.StandardButton
        if self.draft.unsaved:
            choices = button.Save | button.Discard | button.Cancel
            answer = QMessageBox.question(self, "Hand model", "Save the changes to your hand model?", choices)
            if answer == button.Cancel or (answer == button.Save and not self.save()):
                return
        super().reject()

    def _connect(self) -> None:
        panel, canvas, draft = self.panel, self.canvas, self.draft
        self._poll.setInterval(_POLL_MS)
        self._poll.timeout.connect(self._collect)
        self._posing.setSingleShot(True)
        self._posing.timeout.connect(self._take_picture)
        canvas.changed.connect(self._refresh)
        canvas.refused.connect(panel.say)
        panel.poses.idClicked.connect(self._choose_pose)
        panel.open.clicked.connect(self._ask_for_file)
        panel.take.clicked.connect(self._count_down)
        panel.frame.valueChanged.connect(self._show_frame)
        panel.start.activated.connect(self._start_from)
        panel.fit.clicked.connect(self._fit)
        panel.mirror.clicked.connect(lambda: canvas.edit(lambda: draft.transform(mirror=True)))
        panel.tip.clicked.connect(lambda: canvas.edit(lambda: draft.mark_tip(canvas.selected)))
        for button, step in ((panel.undo, draft.undo), (panel.redo, draft.redo)):
            button.clicked.connect(step)
            button.clicked.connect(self._refresh)
        panel.save.clicked.connect(self.save)

    def _refresh(self) -> None:
        panel = self.panel
        panel.undo.setEnabled(self.draft.can_undo)
        panel.redo.setEnabled(self.draft.can_redo)
        panel.fit.setEnabled(self._images[self.draft.pose] is not None)
        panel.frame.setVisible(self._video is not None)
        panel.explain(self.draft.pose)
        self.canvas.update()

    def _choose_pose(self, pose: int) -> None:
        self.draft.pose = pose
        self._refresh()

    def _start_from(self, index: int) -> None:
        shape = shipped_model(SHIPPED_SHAPES[index]).shapes[0]
        self.canvas.edit(lambda: self.draft.start_from(shape, self.canvas.picture_size))

    def _ask_for_file(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Open a picture or a video of your hand")
        if name:
            self.open_file(Path(name), self.panel.frame.value() if self._video else 0)

    def _show_frame(self, index: int) -> None:
        if self._video:
            self.open_file(self._video, index)

    def _count_down(self) -> None:
        self.panel.say("Hold the pose. The picture is taken in three seconds.")
        self._posing.start(_POSING_MS)

    def _take_picture(self) -> None:
        image = self._camera()
        self.panel.say("The camera gives no picture. Open a file instead." if image is None else "")
        if image is not None:
            self.show_picture(image)

    def _fit(self) -> None:
        image, shape, thumb = self._images[self.draft.pose], self.draft.shape(""), self.draft.pose == POINT
        if image is not None:
            self._work(
                "Looking for the hand…",
                lambda: control_points_on(image, shape, thumb, FusedDetector()),
                lambda points: self.canvas.edit(lambda: self.draft.lay_on(points)),
            )

    def _work(self, note: str, job: Callable[[], Any], then: Callable[[Any], None]) -> None:
        """Run a slow job on a thread that touches nothing of Qt's, so the dialog may close meanwhile."""
        future: Future[Any] = Future()

        def run() -> None:
            try:
                future.set_result(job())
            except Exception as error:
                future.set_exception(error)

        self._job = future, then
        self._set_busy(True, note)
        threading.Thread(target=run, name="hand-editor", daemon=True).start()
        self._poll.start()

    def _collect(self) -> None:
        if self._job is None or not self._job[0].done():
            return
        (future, then), self._job = self._job, None
        self._poll.stop()
        self._set_busy(False, str(future.exception() or ""))
        if not future.exception():
            then(future.result())

    def _set_busy(self, busy: bool, note: str) -> None:
        self.panel.say(note)
        self.panel.setEnabled(not busy)
        self.canvas.setEnabled(not busy)
        self.setCursor(Qt.CursorShape.BusyCursor if busy else Qt.CursorShape.ArrowCursor)
        self.canvas.setFocus()
