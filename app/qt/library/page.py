"""What the objects page and the snaps page have in common: a list at the left, and a card of details."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QGuiApplication, QKeySequence, QResizeEvent, QShortcut
from PyQt6.QtWidgets import QFileDialog, QHBoxLayout, QWidget

from app.library.picture_files import save_picture
from app.library.store import Library
from app.qt.fitting import Scrolling
from app.qt.library.gallery import Entry, Gallery
from app.qt.signals import Signal
from app.qt.widgets import Card, label

_LIST_WIDTH_PX, _THUMBNAIL_PX, _SCROLL_BAR_PX = 340, 56, 12


def on_key(widget: QWidget, key: str, action: Callable[[], object]) -> None:
    """Bind a key while `widget` has the focus."""
    shortcut = QShortcut(QKeySequence(key), widget)
    shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
    shortcut.setAutoRepeat(False)
    shortcut.activated.connect(action)


class Page(QWidget):
    """Asks for changes through `requested`, with a slow call that returns a line to report."""

    requested = Signal(object)

    def __init__(self, library: Library, name: str, empty_text: str) -> None:
        super().__init__()
        self._library, self._empty_text = library, empty_text
        self.list = Gallery(name, _THUMBNAIL_PX)
        self.list.setMaximumWidth(_LIST_WIDTH_PX)
        self.card = Card()
        self.empty = label("", "muted")
        self.empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 12, 0, 0)
        layout.setSpacing(12)
        self._details = Scrolling(self.card)
        layout.addWidget(self.list, 1)
        for widget in (self._details, self.empty):
            layout.addWidget(widget, 2)
        self.list.hide()
        self._details.hide()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self.card.set_compact(self.width() < 2 * _LIST_WIDTH_PX)
        self._details.setMinimumWidth(self.card.minimumSizeHint().width() + _SCROLL_BAR_PX)

    def show_entries(self, entries: Sequence[Entry], search: str) -> None:
        self.list.show_entries(entries)
        self.list.setVisible(bool(entries))
        self._details.setVisible(bool(entries))
        self.empty.setVisible(not entries)
        self.empty.setText("Nothing matches the search." if search else self._empty_text)

    def request(self, change: Callable[[], object], report: str) -> None:
        """Have `change` run, and then `report` shown, with `{}` standing for what it returned."""
        self.requested.emit(lambda: report.replace("{}", str(change()), 1))

    def copy(self, text: str) -> None:
        if clipboard := QGuiApplication.clipboard():
            clipboard.setText(text)
            self.request(lambda: None, "Copied.")

    def save(self, source: Path | None) -> None:
        if source:
            kinds = "Pictures (*.png *.jpg *.webp)"
            name, _ = QFileDialog.getSaveFileName(self, "Save the picture", source.name, kinds)
            if name:
                target = Path(name if Path(name).suffix else name + source.suffix)
                self.request(lambda: save_picture(source, target), "Saved.")
