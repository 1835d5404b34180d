"""The real windows on a real session, whose frames are handed over one at a time."""

import numpy as np
from PyQt6.QtCore import QEvent, QPointF, Qt
from PyQt6.QtGui import QColor, QImage
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

from app.qt.application import start_application
from app.qt.qimages import pixels_of
from app.qt.windows import Windows
from tests.support.rig import Rig, wait_for


class Stage(Rig):
    def __init__(self, changes=None, **options):
        changes = {"display.welcome": False} | (changes or {})
        start_application(changes.get("display.theme", "light"))
        super().__init__(changes, **options)
        self.windows = Windows(self.session)
        self.desktop, self.live, self.worn = (
            self.windows.desktop,
            self.windows.desktop.live,
            self.windows.worn,
        )
        self.wait_until(self.windows.window.isVisible)

    def close(self):
        self.windows.close()
        for part in (self.desktop, self.worn, self.windows):
            part.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def settle(self):
        QApplication.processEvents()
        super().settle()
        for _ in range(3):  # a new view changes a layout, which asks for a repaint
            QApplication.processEvents()

    def wait_until(self, condition):
        wait_for(lambda: QApplication.processEvents() or condition())
        QApplication.processEvents()

    def focus(self):
        """Shortcuts work in the active window only."""
        self.windows.window.activateWindow()
        self.wait_until(self.windows.window.isActiveWindow)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.focus()
        QTest.keyClick(self.windows.window.windowHandle(), key, modifier)
        self.settle()

    def click(self, button):
        assert button.isVisible()
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
        self.settle()

    def drag(self, positions):
        """Drag the mouse over the live picture, in its own coordinates."""
        picture, points = self.live.picture, [QPointF(each).toPoint() for each in positions]
        QTest.mousePress(picture, Qt.MouseButton.LeftButton, pos=points[0])
        for point in points[1:]:
            QTest.mouseMove(picture, point)
        QTest.mouseRelease(picture, Qt.MouseButton.LeftButton, pos=points[-1])
        self.settle()


def pixels(widget):
    """What a widget shows, as BGR."""
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    return pixels_of(image)[..., :3].copy()


def where(picture, colour):
    """The `(x, y)` of every pixel that is close to a colour."""
    red, green, blue, _ = QColor(colour).getRgb()
    return np.argwhere(np.abs(picture.astype(int) - (blue, green, red)).max(axis=2) < 12)[:, ::-1]


def halves():
    """A frame that is red on the left and blue on the right."""
    image = np.zeros((480, 640, 3), np.uint8)
    image[:, :320, 2] = image[:, 320:, 0] = 255
    return image
