"""The settings, on a few pages."""

from collections.abc import Mapping

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QCheckBox, QGridLayout, QInputDialog, QPushButton, QTabWidget, QWidget

from app.qt.feed import Feed
from app.qt.fitting import FittedDialog, Scrolling
from app.qt.model_offer import ModelInstall, ModelOffer
from app.qt.settings_dialog.editors import editor_for
from app.qt.settings_dialog.keeping import SpaceLabel
from app.qt.settings_dialog.pages import PAGES, Row
from app.qt.settings_dialog.vision_model import VisionModelSetup
from app.qt.widgets import button, label, row, stack
from app.session.core.view_state import ViewState
from app.settings.file import settings_path

_SIZE = (720, 640)


class SettingsDialog(FittedDialog):
    def __init__(self, feed: Feed, install: ModelInstall, parent: QWidget) -> None:
        super().__init__(parent)
        self._feed = feed
        self.setWindowTitle("Settings")
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Pages of settings")
        calibrate = row(button("Calibrate a &new profile…", self._new_profile, "primary"), None)
        before = {"tracking.profile": calibrate, "telling.remote_url": VisionModelSetup(feed)}
        after = {"&Listening": ModelOffer(install), "Sn&aps": SpaceLabel(feed)}
        for title, rows in PAGES.items():
            self.tabs.addTab(Scrolling(self._page(rows, before, after.get(title))), title)
        where = label(f"Saved as you go, in {settings_path()}", "muted")
        where.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        done = button("&Done", self.accept, "primary")
        done.setFixedWidth(done.sizeHint().width() + 24)
        stack(self, self.tabs, row(where, done), margin_px=12)
        self.resize(*_SIZE)

    def _page(self, rows: dict[str, Row], before: Mapping[str, QWidget], last: QWidget | None) -> QWidget:
        """The easy way to do a thing comes `before` the settings that it fills in."""
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(12, 8, 12, 8)
        grid.setHorizontalSpacing(20)
        grid.setVerticalSpacing(3)
        grid.setColumnMinimumWidth(0, self.fontMetrics().averageCharWidth() * 22)
        grid.setColumnStretch(1, 1)
        unfold: QPushButton | None = None
        for key, (name, explanation, advanced) in rows.items():
            if advanced and unfold is None:
                unfold = button("Ad&vanced", lambda: None)
                unfold.setCheckable(True)
                before = {key: row(unfold, None)}
            if key in before:
                grid.setRowMinimumHeight(grid.rowCount(), 10)
                grid.addWidget(before[key], grid.rowCount(), 1)
            editor, line = editor_for(self._feed, key, name), grid.rowCount() + 1
            grid.setRowMinimumHeight(line - 1, 6)
            places: dict[QWidget, tuple[int, int]] = {editor: (line, 1)}
            if not isinstance(editor, QCheckBox):
                places[label(name, wrap=False)] = line, 0
            if explanation:
                places[self._explained(key, editor, explanation)] = line + 1, 1
            for widget, place in places.items():
                grid.addWidget(widget, *place)
                if advanced and unfold:
                    widget.hide()
                    unfold.toggled.connect(widget.setVisible)
        if last:
            last.setContentsMargins(0, 10, 0, 0)
            grid.addWidget(last, grid.rowCount(), 1)
        grid.setRowStretch(grid.rowCount(), 1)
        return page

    def _explained(self, key: str, editor: QWidget, explanation: str | Mapping[str, str]) -> QWidget:
        line = label(role="muted")

        def explain(view: ViewState) -> None:
            line.setText(
                explanation if isinstance(explanation, str) else explanation[view.settings.value(key)]
            )
            editor.setAccessibleDescription(line.text())

        explain(self._feed.session.view)
        self._feed.settings_changed.connect(explain)
        return line

    def _new_profile(self) -> None:
        name, accepted = QInputDialog.getText(self, "New skin profile", "Name, such as “blue glove”")
        if accepted and name.strip():
            self.accept()
            self._feed.session.calibrate(name.strip())
