"""The library in the window: objects and snaps, with search, undo, export and import."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PyQt6.QtWidgets import QFileDialog, QLineEdit, QMessageBox, QSizePolicy, QTabWidget, QWidget

from app.library.exporting import export_library
from app.library.importing import import_library
from app.library.records import SavedSnap, TaughtObject, View, counted
from app.library.retention import Space, space_used
from app.library.store import Library
from app.qt.controls import make_action
from app.qt.library.disk_jobs import DiskJobs
from app.qt.library.objects_page import ObjectsPage
from app.qt.library.snaps_page import SnapsPage
from app.qt.widgets import button, label, row, stack

_ARCHIVES = "Encircle libraries (*.zip)"
_SEARCH_WIDTH_PX = 240


class _Contents(NamedTuple):
    objects: list[TaughtObject]
    views: list[View]
    snaps: list[SavedSnap]
    last_deleted: str | None
    space: Space


class LibraryView(QWidget):
    def __init__(self, library: Library, parent: QWidget | None = None, demo: bool = False) -> None:
        super().__init__(parent)  # type: ignore[arg-type]  # the stubs want a parent of our own class
        self._library, self._contents = library, _Contents([], [], [], None, Space(0, 0, 0))
        self.disk_jobs = DiskJobs(self)
        self.objects, self.snaps = ObjectsPage(library), SnapsPage(library)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Library")
        for page in (self.objects, self.snaps):
            self.tabs.addTab(page, "")
            page.requested.connect(self._change)
        self._demo, self.space = demo, label("", "muted", wrap=False)
        self.tabs.setCornerWidget(self.space)
        self.search = QLineEdit()
        self.search.setAccessibleName("Search the library")
        self.search.setPlaceholderText("Search (Ctrl+F)")
        self.search.setMaximumWidth(_SEARCH_WIDTH_PX)
        self.search.textChanged.connect(lambda: self._show(self._contents))
        self.status = label("", "muted")
        self.status.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.undo = button("&Undo delete", self._undo)
        self._empty_trash = button("Empty &trash…", self._confirm_emptying, "quiet")
        files = button("&Import…", self._import, "quiet"), button("&Export…", self._export, "quiet")
        footer = row(self.search, self.status, self.undo, self._empty_trash, *files)
        stack(self, self.tabs, footer)
        self.addAction(make_action(self, "Search", "Ctrl+F", self.search.setFocus))
        self.addAction(make_action(self, "Undo delete", "Ctrl+Z", self.undo.click))
        self.disk_jobs.failed.connect(self.status.setText)
        self._show(self._contents)
        self.refresh()

    def refresh(self) -> None:
        """Read the library again, in the background."""
        library = self._library
        self.disk_jobs.run(
            lambda: _Contents(
                library.objects(),
                library.views(),
                library.snaps(),
                library.trash.latest(),
                space_used(library),
            ),
            self._show,
        )

    def _show(self, contents: _Contents) -> None:
        self._contents, search = contents, self.search.text().strip().casefold()
        self.objects.show_objects(contents.objects, contents.views, search)
        self.snaps.show_snaps(contents.snaps, search)
        self.space.setText(
            "The demo's own library. Nothing is kept." if self._demo else contents.space.in_words
        )
        self.tabs.setTabText(0, f"&Objects ({len(self.objects.list.entries)})")
        self.tabs.setTabText(1, f"&Snaps ({len(self.snaps.list.entries)})")
        for trash_button in (self.undo, self._empty_trash):
            trash_button.setVisible(contents.last_deleted is not None)
            trash_button.setEnabled(contents.last_deleted is not None)

    def _change(self, change: Callable[[], str]) -> None:
        self.status.setText("Working…")
        self.disk_jobs.run(change, self.status.setText)
        self.refresh()

    def _undo(self) -> None:
        self._change(lambda: f"Restored {self._library.trash.undo()}.")

    def _confirm_emptying(self) -> None:
        question = "Erase everything that was deleted? This cannot be undone."
        buttons = QMessageBox.StandardButton
        if QMessageBox.question(self, "Empty the trash", question, defaultButton=buttons.No) == buttons.Yes:
            self._change(lambda: f"Erased {counted(self._library.trash.empty(), 'picture')}.")

    def _export(self) -> None:
        name, _ = QFileDialog.getSaveFileName(self, "Export objects and snaps", "library.zip", _ARCHIVES)
        if name:
            self._change(lambda: export_library(self._library, Path(name)))

    def _import(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Import a library", "", _ARCHIVES)
        if name:
            self._change(lambda: import_library(self._library, Path(name)))
