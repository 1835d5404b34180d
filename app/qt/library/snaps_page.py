"""The saved snaps, with their answers."""

from collections.abc import Sequence
from pathlib import Path

from PyQt6.QtCore import QRect, Qt
from PyQt6.QtGui import QImage, QPainter, QPaintEvent
from PyQt6.QtWidgets import QLineEdit, QPlainTextEdit, QSizePolicy, QWidget

from app.library.records import MAX_NAME_CHARACTERS, SavedSnap
from app.library.store import Library
from app.qt.library.disk_jobs import DiskJobs
from app.qt.library.gallery import Entry
from app.qt.library.page import Page, on_key
from app.qt.qimages import to_qimage
from app.qt.widgets import button, label, row
from app.telling.plain_text import one_line
from vision.images import read_image

_EMPTY = "There are no snaps yet.\nCircle a thing and say “snap”."
_NOT_TOLD = "Not told"
_ANSWER_LINES = 5


def _when(snap: SavedSnap) -> str:
    return f"{snap.taken_at.astimezone():%d %b %Y, %H:%M}".lstrip("0")


class _Picture(QWidget):
    """Shows a picture file as large as fits."""

    def __init__(self) -> None:
        super().__init__()
        self.path: Path | None = None
        self._image = QImage()
        self._disk_jobs = DiskJobs(self)
        self.setAccessibleName("The snap")
        self.setMinimumHeight(100)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_file(self, path: Path) -> None:
        if path != self.path:
            self.path = path
            self._show(QImage())
            self._disk_jobs.run(
                lambda: to_qimage(read_image(path)) if path == self.path else QImage(), self._show
            )

    def _show(self, image: QImage) -> None:
        self._image = image
        self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        place = QRect(
            self.rect().topLeft(), self._image.size().scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio)
        )
        place.moveCenter(self.rect().center())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(place, self._image)


class SnapsPage(Page):
    def __init__(self, library: Library) -> None:
        super().__init__(library, "Snaps", _EMPTY)
        self._snaps: dict[int, SavedSnap] = {}
        self.picture = _Picture()
        self._time = label("", "eyebrow", wrap=False)
        self.whole = button("&Whole frame", self._show_chosen, "quiet")
        self.whole.setCheckable(True)
        self.answer = QPlainTextEdit()
        self.answer.setAccessibleName("Answer")
        self.answer.setReadOnly(True)
        self.answer.setTabChangesFocus(True)
        self.answer.setPlaceholderText(_NOT_TOLD)
        self.answer.setFixedHeight((_ANSWER_LINES + 1) * self.fontMetrics().lineSpacing())
        self.name = QLineEdit()
        self.name.setAccessibleName("Name to teach")
        self.name.setPlaceholderText("Name it, to add it as a view")
        self.name.setMaxLength(MAX_NAME_CHARACTERS)
        self.name.returnPressed.connect(self._teach)
        self.card.fill(
            row(self._time, None, self.whole),
            self.picture,
            self.answer,
            row(self.name, button("Teac&h", self._teach)),
            row(
                button("&Copy text", self._copy),
                button("S&ave picture…", lambda: self.save(self.picture.path)),
                None,
                button("&Delete snap", self._delete),
            ),
        )
        self.list.chosen.connect(self._show_chosen)
        on_key(self.list, "Del", self._delete)

    @property
    def _snap(self) -> SavedSnap | None:
        return self._snaps.get(self.list.current.key) if self.list.current else None

    def show_snaps(self, snaps: Sequence[SavedSnap], search: str) -> None:
        self._snaps = {snap.id: snap for snap in snaps}
        entries = [
            Entry(snap.id, f"{one_line(snap.said) or _NOT_TOLD}\n{_when(snap)}", snap.image_path)
            for snap in snaps
            if search in f"{snap.said} {snap.read}".casefold()
        ]
        self.show_entries(entries, search)

    def _show_chosen(self) -> None:
        if snap := self._snap:
            self._time.setText(_when(snap))
            self.picture.show_file(snap.frame_path if self.whole.isChecked() else snap.image_path)
            text = snap.said if snap.read in snap.said else f"{snap.said}\n\n{snap.read}"
            if text != self.answer.toPlainText():
                self.answer.setPlainText(text)

    def _copy(self) -> None:
        if snap := self._snap:
            self.copy(snap.read or snap.said)

    def _teach(self) -> None:
        if snap := self._snap:
            name = self.name.text()
            self.request(lambda: self._library.add_views(name, [read_image(snap.image_path)]), "Taught.")
            self.name.clear()

    def _delete(self) -> None:
        if snap := self._snap:
            self.request(lambda: self._library.trash.delete_snaps([snap.id]), "Deleted {}.")
