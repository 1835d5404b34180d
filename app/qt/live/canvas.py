"""The base of the two widgets that show the live picture."""

import math

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtGui import QPainter, QPaintEvent
from PyQt6.QtWidgets import QFrame

from app.qt.feed import Feed
from app.qt.guidance import guidance
from app.qt.live.finger_play import FingerPlay
from app.qt.live.scene import Scene
from app.qt.signals import Signal
from app.session.core.view_state import Message, ViewState
from app.telling.answer import Answer
from vision.frame import Frame

# Changes come with the next frame. If none comes within this time, they are painted without it.
_STILL_REPAINT_MS = 300
# Filling more pixels than this costs more than all the tracking, so to save power they skip a frame in two.
_COSTLY_PIXELS, _SAVING_STEP_S = 1_100_000, 0.055


class Canvas(QFrame):
    """Repaints once a frame, however often the rest of the view changes.

    It is a QFrame because screen readers take a bare QWidget for filler.
    """

    painted = Signal(object)
    """The ViewState that was just painted."""

    def __init__(self, feed: Feed, play: FingerPlay) -> None:
        super().__init__()
        self._view = feed.session.view
        self._scene = Scene(play)
        self._shown_t = -math.inf
        self._described: list[Message | Answer] = []
        self._still = QTimer(self)
        self._still.timeout.connect(self.update)
        self._still.start(_STILL_REPAINT_MS)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Live picture")
        feed.moved.connect(self.show_view)
        feed.changed.connect(self._describe)

    def show_view(self, view: ViewState) -> None:
        earlier, self._view = self._view, view
        frame = view.frame if view.frame is not earlier.frame and self.isVisible() else None
        if frame and not self._may_skip(view, frame):
            self._shown_t = frame.t
            self._still.start()
            self.update()

    def _may_skip(self, view: ViewState, frame: Frame) -> bool:
        pixels = self.width() * self.height() * self.devicePixelRatioF() ** 2
        costly = pixels > _COSTLY_PIXELS and self._shows_picture(view)
        return costly and view.settings.display.save_power and 0 <= frame.t - self._shown_t < _SAVING_STEP_S

    def _shows_picture(self, view: ViewState) -> bool:
        return True

    def _describe(self, view: ViewState) -> None:
        """Orca speaks each new name and description of the widget that has the focus."""
        advice = guidance(view)
        if (name := f"Live picture: {advice.title}") != self.accessibleName():
            self.setAccessibleName(name)
        answer = view.result.answer if view.result else None
        news = [each for each in (answer, view.caption, view.notice) if each]
        # An answer and a question about it can come in one view, and both must be heard.
        unheard = [each for each in news if not any(each is old for old in self._described)]
        self._described = news
        if unheard:
            texts = (each.text if isinstance(each, Message) else each.say for each in unheard)
            text = " ".join(dict.fromkeys(texts))
            if text == self.accessibleDescription():  # what is said again must be a change too
                self.setAccessibleDescription("")
            self.setAccessibleDescription(text)
        elif not news and advice.advice != self.accessibleDescription():
            self.setAccessibleDescription(advice.advice)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            self._paint(painter, self._view)
        self.painted.emit(self._view)

    def _paint(self, painter: QPainter, view: ViewState) -> None:
        raise NotImplementedError
