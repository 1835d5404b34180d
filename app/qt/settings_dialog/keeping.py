"""The choice of how long snaps are kept, and the line on the space that they take."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QHideEvent, QShowEvent
from PyQt6.QtWidgets import QComboBox, QLabel, QMessageBox, QWidget

from app.library.records import counted
from app.library.retention import Space, count_expired, space_used
from app.library.store import Library
from app.library.trash import KEEP_DAYS
from app.qt.feed import Feed
from app.qt.library.disk_jobs import DiskJobs
from app.qt.widgets import button, row, stack
from app.session.core.view_state import ViewState

_DAYS = (0, 365, 90, 30, 7, 1)


class KeepDaysChooser(QWidget):
    """Every other setting can be tried freely. This one changes only by its button, and after a yes."""

    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._feed, self._disk_jobs = feed, DiskJobs(self)
        self._disk_jobs.failed.connect(self._take_back)
        self.days, self.apply = QComboBox(), button("A&pply", self._count)
        self.days.setAccessibleName("Keep them")
        self.days.currentIndexChanged.connect(self._offer)
        QWidget.setFocusProxy(self, self.days)
        stack(self, row(self.days, self.apply))

    def show_value(self, days: int) -> None:
        self.days.clear()
        for each in _DAYS if days in _DAYS else (*_DAYS, days):
            self.days.addItem(counted(each, "day") if each else "For ever", each)
        self.days.setCurrentIndex(self.days.findData(days))

    def hideEvent(self, event: QHideEvent | None) -> None:
        self._take_back()

    def _offer(self) -> None:
        self.apply.setEnabled(self.days.currentData() != self._feed.session.settings.snaps.keep_days)

    def _count(self) -> None:
        days = self.days.currentData()
        # The user's own library, and not the session's, which may be the demo's.
        self._disk_jobs.run(lambda: count_expired(Library(), days), lambda count: self._ask(days, count))

    def _ask(self, days: int, count: int) -> None:
        buttons = QMessageBox.StandardButton
        question = (
            f"From now on, move each snap to the trash once it is {counted(days, 'day')} old? "
            f"That takes {counted(count, 'snap')} now. The trash erases them after {KEEP_DAYS} days."
        )
        if not days or QMessageBox.question(self, "Snaps", question, defaultButton=buttons.No) == buttons.Yes:
            self._feed.change("snaps.keep_days", days)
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
