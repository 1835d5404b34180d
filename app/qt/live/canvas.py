"""The base of the two widgets that show the live picture."""

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtGui import QPainter, QPaintEvent
from PyQt6.QtWidgets import QWidget

from app.qt.feed import Feed
from app.qt.guidance import guidance
from app.qt.live.finger_play import FingerPlay
from app.qt.live.scene import Scene
from app.qt.signals import Signal
from app.session.core.view_state import ViewState

# Changes come with the next frame. If none comes within this time, they are painted without it.
_STILL_REPAINT_MS = 150


class Canvas(QWidget):
    """Repaints once a frame, however often the rest of the view changes."""

    painted = Signal(object)
    """The ViewState that was just painted."""

    def __init__(self, feed: Feed, play: FingerPlay) -> None:
        super().__init__()
        self._view = feed.session.view
        self._scene = Scene(play)
        self._still = QTimer(self)
        self._still.timeout.connect(self.update)
        self._still.start(_STILL_REPAINT_MS)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Live picture")
        feed.changed.connect(self.show_view)

    def show_view(self, view: ViewState) -> None:
        earlier, self._view = self._view, view
        if view.frame is not earlier.frame and not self._may_skip(view):
            self._still.start()
            self.update()
        advice = guidance(view)
        if (description := f"{advice.title}. {advice.advice}") != self.accessibleDescription():
            self.setAccessibleDescription(description)

    def _may_skip(self, view: ViewState) -> bool:
        """Whether this new frame can go unpainted. A worn display shows them all."""
        return False

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            self._paint(painter, self._view)
        self.painted.emit(self._view)

    def _paint(self, painter: QPainter, view: ViewState) -> None:
        raise NotImplementedError
