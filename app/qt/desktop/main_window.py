"""The desktop window."""

from functools import partial

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QFontMetrics, QResizeEvent, QScreen
from PyQt6.QtWidgets import QApplication, QDialog, QLayout, QMenu, QStackedWidget, QVBoxLayout, QWidget

from app.library.store import Library
from app.qt.controls import Controls, make_action
from app.qt.desktop.header import Header, MicrophoneStatus, NoticeBar
from app.qt.desktop.keys_dialog import KeysDialog
from app.qt.desktop.live_page import LivePage
from app.qt.feed import Feed
from app.qt.fitting import room_on
from app.qt.library.library_view import LibraryView
from app.qt.live.finger_play import FingerPlay
from app.qt.model_offer import ModelInstall
from app.qt.settings_dialog.dialog import SettingsDialog
from app.qt.widgets import stack
from app.session.core.view_state import ViewState

# At these sizes a 4:3 and a 16:9 picture fill their place.
FIRST_SIZE, _WIDE_SIZE = QSize(1120, 780), QSize(1280, 730)
_WIDE_FROM = 1.55
_SMALLEST = QSize(600, 350)
_ROOMY_LINES = QSize(58, 36)  # in heights of a line of text; a smaller window is laid out compactly
_LIVE, _LIBRARY = 0, 1


class MainWindow(QWidget):
    def __init__(self, feed: Feed, controls: Controls, play: FingerPlay, install: ModelInstall) -> None:
        super().__init__()
        self._feed, self._session, self._controls, self._install = feed, feed.session, controls, install
        self._library_shown: tuple[Library, int] | None = None
        self.library: LibraryView | None = None
        self.settings: SettingsDialog | None = None
        self.live = LivePage(feed, controls, play, install)
        self.microphone = MicrophoneStatus(feed, controls)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.live)
        self._header = self._build_header()
        self._layout = stack(self, self._header, self._pages)
        self._layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setMinimumSize(_SMALLEST)
        self.notice = NoticeBar(feed, self.live.picture)
        over_picture = QVBoxLayout(self.live.picture)
        over_picture.addWidget(self.notice, 0, Qt.AlignmentFlag.AlignTop)
        self.setWindowTitle("Encircle")
        self._sized_to: QSize | None = None
        self.show_live()
        feed.changed.connect(self._show_view)

    def place_on(self, screen: QScreen, size: QSize = FIRST_SIZE) -> None:
        room = screen.availableGeometry()
        self.resize(size.boundedTo(room_on(screen)))
        self.move(room.center() - self.rect().center())
        self._sized_to = self.size()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self.fit()

    def fit(self) -> None:
        """Lay the window out for its size, and that of its text."""
        line_px = QFontMetrics(QApplication.font()).height()
        roomy = _ROOMY_LINES * line_px
        compact = self.width() < roomy.width() or self.height() < roomy.height()
        self._layout.setContentsMargins(*((8, 2, 8, 4) if compact else (16, 10, 16, 12)))
        self._layout.setSpacing(2 if compact else 10)
        self._header.set_compact(compact)
        self.live.set_compact(compact)

    def show_live(self) -> None:
        self._show_page(_LIVE)
        self.live.picture.setFocus()
        if self.library:  # objects may have been renamed there
            self.live.teach.reload_names()

    def show_library(self) -> None:
        self._refresh_library(self._session.view)
        self._show_page(_LIBRARY)

    def show_settings(self) -> None:
        self.settings = self.settings or SettingsDialog(self._feed, self._install, self)
        self.settings.show()
        self.settings.activateWindow()

    def show_keys(self) -> None:
        _open_once(KeysDialog(self._controls, self.actions(), self._session.view.words, self))

    def _build_header(self) -> Header:
        controls, action = self._controls, partial(make_action, self)
        pages = [action("Live", "Ctrl+1", self.show_live), action("Library", "Ctrl+2", self.show_library)]
        settings = action("Settings", "Ctrl+,", self.show_settings)
        teach = action("Type a name to teach", "Ctrl+T", self._focus_name)
        hand = action("Edit the hand model…", "Ctrl+Shift+H", self._edit_hand)
        keys = action("Keys", "F1 Ctrl+/", self.show_keys)
        leave = action("Quit", "Ctrl+Q", QApplication.quit)
        self.addActions([*pages, teach, controls.mirror, hand, controls.wear, settings, keys, leave])
        menu = QMenu(self)
        for group in (
            (controls.mirror, controls.calibrate),
            (controls.game, controls.system_pointer, hand),
            (controls.diagnostics, controls.record),
            (keys, leave),
        ):
            menu.addActions(group)
            menu.addSeparator()
        for tool in (controls.calibrate, *controls.tools):
            tool.triggered.connect(self.show_live)
        return Header(self.microphone, pages, {"glasses": controls.wear, "settings": settings}, menu)

    def _show_page(self, index: int) -> None:
        self._pages.setCurrentIndex(index)
        self._header.show_page(index)

    def _show_view(self, view: ViewState) -> None:
        if view.frame and self._sized_to:
            width, height = view.frame.size
            if width / height > _WIDE_FROM and self.size() == self._sized_to and (screen := self.screen()):
                self.place_on(screen, _WIDE_SIZE)
            self._sized_to = None
        if view.question and self._pages.currentIndex() != _LIVE:
            self._show_page(_LIVE)
        stale = self._library_shown != (self._session.library, view.library_revision)
        if stale and self._pages.currentIndex() == _LIBRARY:
            self._refresh_library(view)

    def _refresh_library(self, view: ViewState) -> None:
        """The view is built when it is first shown, and again when the demo's library gives way."""
        library, earlier = self._session.library, self._library_shown
        self._library_shown = library, view.library_revision
        if self.library and earlier and earlier[0] is library:
            self.library.refresh()
            return
        old, self.library = self.library, LibraryView(library, demo=view.demo)
        self._pages.insertWidget(_LIBRARY, self.library)
        self._pages.setCurrentIndex(_LIBRARY)
        if old:
            self._pages.removeWidget(old)
            old.deleteLater()

    def _focus_name(self) -> None:
        self.show_live()
        self.live.open_naming()

    def _edit_hand(self) -> None:
        # These load the contour tracker, which the first picture must not wait for.
        from app.qt.hand_editor.editor import HandEditor
        from app.storage.hand_models import DEFAULT_HAND

        view = self._session.view
        name = view.settings.tracking.hand or DEFAULT_HAND
        editor = HandEditor(name, view.frame.image if view.frame else None, self)
        editor.use_camera(lambda: frame.image if (frame := self._session.view.frame) else None)
        editor.saved.connect(partial(self._feed.change, "tracking.hand"))
        _open_once(editor)


def _open_once(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
