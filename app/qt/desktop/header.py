"""The top of the desktop window: pages, the microphone, and the menu; and the notice beneath."""

from PyQt6.QtCore import QSize, Qt, QTimer
from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QApplication, QFrame, QHBoxLayout, QLabel, QMenu, QWidget

from app.qt.controls import Controls
from app.qt.feed import Feed
from app.qt.guidance import is_listening
from app.qt.icons import icon
from app.qt.live.captions import hearing_status
from app.qt.widgets import Meter, action_button, button, label
from app.session.core.view_state import Message, ViewState

_NOTICE_MS = 12_000
_FADE_CHECK_MS = 500
_HEARD_WIDTH_PX = 220


class MicrophoneStatus(QWidget):
    """The listening switch, the input level, and what was heard or which engine listens."""

    def __init__(self, feed: Feed, controls: Controls) -> None:
        super().__init__()
        self._session, self._controls = feed.session, controls
        self._icons = {True: icon("microphone"), False: icon("microphone-off")}
        self._shown: tuple[bool, str] | None = None
        self.status = label(role="muted", wrap=False)
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.status.setMinimumWidth(1)
        self.level = Meter("Microphone level")
        self.level.setFixedWidth(56)
        self.switch = action_button(controls.listen, icon_name="microphone")
        self.switch.setCheckable(True)
        self.switch.setFixedWidth(self.switch.sizeHint().width())
        self.switch.clicked.disconnect()
        self.switch.clicked.connect(self._clicked)
        self.switch.pressed.connect(lambda: controls.hold_to_talk(True))
        self.switch.released.connect(lambda: controls.hold_to_talk(False))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(10)
        for widget in (self.status, self.level, self.switch):
            layout.addWidget(widget)
        feed.changed.connect(self._show_view)
        fading = QTimer(self)  # what was heard must fade even while no frames come
        fading.timeout.connect(self._show_newest)
        fading.start(_FADE_CHECK_MS)

    def _show_newest(self) -> None:
        self._show_view(self._session.view)

    def _clicked(self) -> None:
        if not self._session.settings.listening.push_to_talk:
            self._controls.listen.trigger()

    def _show_view(self, view: ViewState) -> None:
        listening = is_listening(view)
        self.switch.setChecked(listening)
        self.level.show_share(view.hearing.level if listening else 0)
        if self._shown != (listening, status := hearing_status(view)):
            self._shown = listening, status
            self.switch.setIcon(self._icons[listening])
            self.level.setVisible(listening)
            metrics = self.status.fontMetrics()
            self.status.setText(metrics.elidedText(status, Qt.TextElideMode.ElideRight, _HEARD_WIDTH_PX))


class Header(QWidget):
    def __init__(
        self, microphone: MicrophoneStatus, pages: list[QAction], buttons: dict[str, QAction], menu: QMenu
    ) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(QApplication.windowIcon().pixmap(QSize(28, 28), self.devicePixelRatio()))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(logo)
        layout.addSpacing(4)
        self._name = label("Encircle", "heading", wrap=False)
        self._name.setContentsMargins(0, 0, 18, 0)
        layout.addWidget(self._name)
        self._tabs = [action_button(page, f" {page.text()}", page.text().lower()) for page in pages]
        for tab in self._tabs:
            tab.setCheckable(True)
            layout.addWidget(tab)
        layout.addStretch()
        layout.addWidget(microphone)
        for icon_name, action in buttons.items():
            layout.addWidget(action_button(action, icon_name=icon_name))
        opener = QAction("Menu", self)
        opener.setShortcut("F10")
        more = action_button(opener, icon_name="menu")
        more.setMenu(menu)
        more.setShortcut("F10")
        layout.addWidget(more)

    def set_compact(self, compact: bool) -> None:
        self._name.setVisible(not compact)
        for tab in self._tabs:  # their icons leave the room to what was heard
            tab.setText("" if compact else f" {tab.accessibleName()}")

    def show_page(self, index: int) -> None:
        for place, tab in enumerate(self._tabs):  # Tab would stop at only one of an exclusive group
            tab.setChecked(place == index)


class NoticeBar(QFrame):
    """The last fault. It floats over the top of its parent, so that the picture does not jump."""

    def __init__(self, feed: Feed, parent: QWidget) -> None:
        super().__init__(parent)
        self._notice: Message | None = None
        self.setProperty("role", "notice")
        self.text = label()
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        dismiss = button("", self.hide, "quiet")
        dismiss.setIcon(icon("close"))
        dismiss.setAccessibleName("Dismiss the notice")
        dismiss.setShortcut("Alt+X")
        dismiss.setToolTip("<nobr>Dismiss <b>Alt+X</b></nobr>")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(14, 6, 6, 6)
        layout.addWidget(self.text, 1)
        layout.addWidget(dismiss)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.hide)
        self.hide()
        feed.changed.connect(self._show_view)

    def announce(self, text: str) -> None:
        self.text.setText(text)
        self.show()
        self.raise_()
        self._timer.start(_NOTICE_MS)

    def _show_view(self, view: ViewState) -> None:
        if view.notice is not self._notice:
            self._notice = view.notice
            self.announce(view.notice.text) if view.notice else self.hide()
