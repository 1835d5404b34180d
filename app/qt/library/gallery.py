"""A list of pictures with captions. Only those that are on screen are read from disk."""

from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PyQt6.QtCore import QAbstractListModel, QModelIndex, QObject, QSize, Qt
from PyQt6.QtGui import QIcon, QImage, QPainter, QPixmap
from PyQt6.QtWidgets import QListView

from app.qt.library.disk_jobs import DiskJobs
from app.qt.qimages import to_qimage
from app.qt.signals import Signal
from vision.errors import VisionError
from vision.images import read_image, scaled

_KEPT_THUMBNAILS = 150  # more than a large screen shows at once


@dataclass(frozen=True)
class Entry:
    key: int
    caption: str
    picture: Path | None


def square_picture(path: Path | None, side_px: int) -> QImage:
    """A picture fitted into a transparent square, which stays empty if the file cannot be read."""
    result = QImage(side_px, side_px, QImage.Format.Format_ARGB32_Premultiplied)
    result.fill(Qt.GlobalColor.transparent)
    try:
        pixels = read_image(path) if path else None
    except VisionError:
        pixels = None
    if pixels is not None:
        fitted = to_qimage(scaled(pixels, side_px / max(pixels.shape[:2])))
        with QPainter(result) as painter:
            painter.drawImage((side_px - fitted.width()) // 2, (side_px - fitted.height()) // 2, fitted)
    return result


class _Model(QAbstractListModel):
    def __init__(self, side_px: int, parent: QObject) -> None:
        super().__init__(parent)
        self.entries: list[Entry] = []
        self._disk_jobs = DiskJobs(self)
        self._side_px = side_px
        self._icons: OrderedDict[Path | None, QIcon] = OrderedDict()
        self._blank = QIcon(QPixmap.fromImage(square_picture(None, side_px)))

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.entries)

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        entry = self.entries[index.row()]
        if role == Qt.ItemDataRole.DecorationRole:
            return self._icon(entry.picture)
        return entry.caption if role == Qt.ItemDataRole.DisplayRole else None

    def _icon(self, path: Path | None) -> QIcon:
        if path not in self._icons:
            self._icons[path] = self._blank
            self._disk_jobs.run(
                lambda: square_picture(path, self._side_px), lambda image: self._loaded(path, image)
            )
        self._icons.move_to_end(path)
        if len(self._icons) > _KEPT_THUMBNAILS:
            self._icons.popitem(last=False)
        return self._icons[path]

    def _loaded(self, path: Path | None, image: QImage) -> None:
        pixmap: QPixmap = QPixmap.fromImage(image)
        self._icons[path] = QIcon(pixmap)
        self._icons[path].addPixmap(pixmap, QIcon.Mode.Selected)  # or the selection would tint it
        # The rows may have moved since, and the view repaints only what it shows.
        self.dataChanged.emit(self.index(0), self.index(len(self.entries) - 1))


class Gallery(QListView):
    """Rows of picture and caption, or with `tiles` a grid. One entry is always chosen, if there is any."""

    chosen = Signal()

    def __init__(self, name: str, side_px: int, *, tiles: bool = False) -> None:
        super().__init__()
        self._model = _Model(round(side_px * self.devicePixelRatioF()), self)
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setIconSize(QSize(side_px, side_px))
        self.setUniformItemSizes(True)
        self.setSpacing(3)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        if tiles:
            self.setViewMode(QListView.ViewMode.IconMode)
            self.setMovement(QListView.Movement.Static)
            self.setResizeMode(QListView.ResizeMode.Adjust)

    @property
    def entries(self) -> list[Entry]:
        return self._model.entries

    @property
    def current(self) -> Entry | None:
        row = self.currentIndex().row()
        return self.entries[row] if 0 <= row < len(self.entries) else None

    def choose(self, row: int) -> None:
        self.setCurrentIndex(self._model.index(row))

    def show_entries(self, entries: Sequence[Entry]) -> None:
        """Replace the entries. The choice stays on its key, or else in its place."""
        if list(entries) != self.entries:
            before, row = self.current, max(self.currentIndex().row(), 0)
            self._model.beginResetModel()
            self._model.entries = list(entries)
            self._model.endResetModel()
            rows = {entry.key: row for row, entry in enumerate(entries)}
            self.choose(rows.get(before.key if before else -1, min(row, len(entries) - 1)))
        self.chosen.emit()

    def currentChanged(self, current: QModelIndex, previous: QModelIndex) -> None:
        super().currentChanged(current, previous)
        self.chosen.emit()
