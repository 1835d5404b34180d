"""Line icons on a 24-unit grid. They take the palette's colours and are drawn afresh at any density."""

from PyQt6.QtCore import QRect, QRectF, QSize, Qt
from PyQt6.QtGui import QGuiApplication, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PyQt6.QtSvg import QSvgRenderer

_MICROPHONE = "M9 6a3 3 0 0 1 6 0v5a3 3 0 0 1-6 0zM5.5 11a6.5 6.5 0 0 0 13 0M12 17.5V21"
_PATHS = {
    "microphone": _MICROPHONE,
    "microphone-off": _MICROPHONE + "M4 3l16 18",
    "live": "M3 8.5Q3 6 5.5 6h8Q16 6 16 8.5v7q0 2.5-2.5 2.5h-8Q3 18 3 15.5zM16 10.5L21 8v8l-5-2.5",
    "library": "M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z",
    "glasses": "M2.5 15a3.7 3.7 0 1 0 0-.1M14.1 15a3.7 3.7 0 1 0 0-.1M10 14q2-1.5 4 0"
    "M2.5 14.5L5 6.5h2M21.5 14.5L19 6.5h-2",
    "settings": "M4 7.5h8.5M17.5 7.5H20M12.5 7.5a2.5 2.5 0 1 0 0-.1"
    "M4 16.5h2.5M11.5 16.5H20M6.5 16.5a2.5 2.5 0 1 0 0-.1",
    "menu": "M4.5 7h15M4.5 12h15M4.5 17h15",
    "close": "M6.5 6.5l11 11M17.5 6.5l-11 11",
}


class _LineIcon(QIconEngine):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name

    def clone(self) -> "_LineIcon":
        return _LineIcon(self._name)

    def paint(self, painter: QPainter | None, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        role = QPalette.ColorRole.Accent if state == QIcon.State.On else QPalette.ColorRole.PlaceholderText
        colour = QGuiApplication.palette().color(role).name()
        drawing = (
            f'<svg viewBox="0 0 24 24"><path d="{_PATHS[self._name]}" fill="none" stroke="{colour}"'
            ' stroke-width="1.9" stroke-linecap="round" stroke-linejoin="round"/></svg>'
        )
        QSvgRenderer(drawing.encode()).render(painter, QRectF(rect))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, pixmap.rect(), mode, state)
        return pixmap


def icon(name: str) -> QIcon:
    return QIcon(_LineIcon(name))
