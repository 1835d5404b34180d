"""The choice of how long snaps are kept, and the line on the space that they take."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QComboBox, QLabel, QMessageBox

from app.library.records import counted
from app.library.retention import Space, count_expired, space_used
from app.library.store import Library
from app.qt.feed import Feed
from app.qt.library.disk_jobs import DiskJobs
from app.session.core.view_state import ViewState

_DAYS = (0, 365, 90, 30, 7, 1)


class KeepDaysChooser(QComboBox):
    """Asks first if a choice would erase any snap, since every other setting can be tried freely."""

    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._feed, self._disk_jobs = feed, DiskJobs(self)
        self._disk_jobs.failed.connect(self._take_back)
        self.activated.connect(lambda index: self._choose(self.itemData(index)))

    def show_value(self, days: int) -> None:
        self.clear()
        for each in _DAYS if days in _DAYS else (*_DAYS, days):
            self.addItem(counted(each, "day") if each else "For ever", each)
        self.setCurrentIndex(self.findData(days))

    def _choose(self, days: int) -> None:
        # The user's own library, and not the session's, which may be the demo's.
        self._disk_jobs.run(lambda: count_expired(Library(), days), lambda count: self._ask(days, count))

    def _ask(self, days: int, count: int) -> None:
        if days != self.currentData():  # the arrow keys have moved on
            return
        buttons = QMessageBox.StandardButton
        question = f"Erase {counted(count, 'snap')} older than {counted(days, 'day')}? This cannot be undone."
        if (
            not count
            or QMessageBox.question(self, "Snaps", question, defaultButton=buttons.No) == buttons.Yes
        ):
            self._feed.change("snaps.keep_days", days)
        else:
            self._take_back()

    def _take_back(self) -> None:
        self.show_value(self._feed.session.settings.snaps.keep_days)


class SpaceLabel(QLabel):
    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._disk_jobs, self._revision = DiskJobs(self), -1
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        feed.changed.connect(self._show_view)

    def showEvent(self, event: QShowEvent | None) -> None:
        self._measure()

    def _show_view(self, view: ViewState) -> None:
        if view.library_revision != self._revision and self.isVisible():
            self._revision = view.library_revision
            self._measure()

    def _measure(self) -> None:
        self._disk_jobs.run(lambda: space_used(Library()), self._show_space)

    def _show_space(self, space: Space) -> None:
        self.setText(space.in_words)
