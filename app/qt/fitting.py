"""Keeps windows on their screen, however small it is or however large its scale."""

from PyQt6.QtCore import QPoint, QRect, QSize, Qt
from PyQt6.QtGui import QScreen, QShowEvent
from PyQt6.QtWidgets import QDialog, QScrollArea, QWidget

_MOST_OF_SCREEN = 0.94  # the rest is for the title bar and the frame, whose sizes are unknown until they show


def room_on(screen: QScreen) -> QSize:
    return screen.availableGeometry().size() * _MOST_OF_SCREEN


class Scrolling(QScrollArea):
    """Asks for the size of its content, and scrolls up and down if it gets less."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self._content = content
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def sizeHint(self) -> QSize:
        bar = self.verticalScrollBar()
        return self._content.sizeHint() + QSize(bar.sizeHint().width() if bar else 0, 0)


class FittedDialog(QDialog):
    """Opens whole on its screen. What may not fit belongs in a `Scrolling`."""

    def showEvent(self, event: QShowEvent | None) -> None:
        super().showEvent(event)
        parent = self.parentWidget()
        if (screen := (parent or self).screen()) and not (event and event.spontaneous()):
            self.resize(self.size().boundedTo(room_on(screen)))
            room = QRect(QPoint(), room_on(screen))
            room.moveCenter(screen.availableGeometry().center())
            if not room.contains(self.geometry()):
                self.move(room.center() - self.rect().center())
