"""The picture with the spline over it, edited by mouse or keys."""

from collections.abc import Callable

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPolygonF,
    QTransform,
    QWheelEvent,
)
from PyQt6.QtWidgets import QSizePolicy, QWidget

from app.errors import AppError
from app.pointing.hand_draft import HandDraft
from app.qt.signals import Signal
from trackers.particles.dynamics import Floats
from vision.detectors.contour.spline import curve
from vision.frame import Point, Size

BLANK_SIZE = (640, 480)
_GRAB_PX = 12
_OUTLINE, _OTHER_POSE, _TIP = QColor("#4ade80"), QColor(255, 255, 255, 150), QColor("#ffc247")
_ZOOM_STEP, _TURN_STEP_DEGREES = 1.03, 2.0
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class SplineCanvas(QWidget):
    """Shows the draft's current pose."""

    changed = Signal()
    refused = Signal(str)

    def __init__(self, draft: HandDraft) -> None:
        super().__init__()
        self._draft = draft
        self.pictures: list[QImage | None] = [None, None]
        """One for each pose."""
        self._selected = draft.tip
        self._held: int | None = None
        self._last: Point | None = None
        self._dragging = False
        self.setAccessibleName("Hand outline")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(200, 150)

    @property
    def selected(self) -> int:
        return min(self._selected, len(self._draft.points()) - 1)

    @property
    def picture_size(self) -> Size:
        picture = self.pictures[self._draft.pose]
        return (picture.width(), picture.height()) if picture else BLANK_SIZE

    @property
    def to_widget(self) -> QTransform:
        width, height = self.picture_size
        zoom = min(self.width() / width, self.height() / height)
        return QTransform(
            zoom, 0, 0, zoom, (self.width() - zoom * width) / 2, (self.height() - zoom * height) / 2
        )

    def edit(self, change: Callable[[], object]) -> None:
        """Make one change that can be undone, or say why it cannot be made."""
        try:
            self._draft.edit(change)
        except AppError as error:
            self.refused.emit(str(error))
        self.update()
        self.changed.emit()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        painter, draft = QPainter(self), self._draft
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        area = self.to_widget.mapRect(QRectF(0, 0, *self.picture_size))
        painter.fillRect(area, QColor("#30343b"))
        if picture := self.pictures[draft.pose]:
            painter.drawImage(area, picture)
        places = np.linspace(0, 1, 200)
        painter.setPen(QPen(_OTHER_POSE, 1.5, Qt.PenStyle.DashLine))
        painter.drawPolyline(self._polygon(curve(draft.points(1 - draft.pose), places)[0]))
        painter.setPen(QPen(_OUTLINE, 2.5))
        painter.drawPolyline(self._polygon(curve(draft.points(), places)[0]))
        painter.setPen(QPen(QColor("black"), 1))
        for index, xy in enumerate(draft.points().tolist()):
            painter.setBrush(_TIP if index == draft.tip else QColor("white"))
            radius = 7.0 if index == self.selected else 4.5
            painter.drawEllipse(self.to_widget.map(QPointF(*xy)), radius, radius)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event is None:
            return
        self._last, self._dragging = self._in_picture(event), False
        distances = np.hypot(*(self._draft.points() - self._last).T) * self.to_widget.m11()
        held = self._held = int(distances.argmin()) if distances.min() <= _GRAB_PX else None
        if held is not None:
            self._selected = held
        if event.button() == Qt.MouseButton.RightButton:
            self._last = None
            if held is not None:
                self.edit(lambda: self._draft.remove_point(held))
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None or self._last is None:
            return
        if not self._dragging:  # a whole drag is one step of undo
            self._draft.checkpoint()
        xy, (last_x, last_y) = self._in_picture(event), self._last
        self._last, self._dragging = xy, True
        if self._held is None:
            self._draft.transform(shift=(xy[0] - last_x, xy[1] - last_y))
        else:
            self._draft.move_point(self._held, xy)
        self.update()
        self.changed.emit()

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        self._last = None

    def mouseDoubleClickEvent(self, event: QMouseEvent | None) -> None:
        if event and event.button() == Qt.MouseButton.LeftButton and self._held is None:
            self._add(self._in_picture(event))

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        if event:
            notches = (event.angleDelta().y() or event.angleDelta().x()) / 120
            turning = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._turn(notches) if turning else self._zoom(notches)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event is None:
            return
        draft, index, points = self._draft, self.selected, self._draft.points()
        actions: dict[int, Callable[[], object]] = {
            Qt.Key.Key_N: lambda: self._select((index + 1) % len(points)),
            Qt.Key.Key_P: lambda: self._select((index - 1) % len(points)),
            Qt.Key.Key_A: lambda: self._add(tuple(points[max(index - 1, 0) :][:2].mean(axis=0))),
            Qt.Key.Key_Delete: lambda: self.edit(lambda: draft.remove_point(index)),
            Qt.Key.Key_Plus: lambda: self._zoom(1),
            Qt.Key.Key_Minus: lambda: self._zoom(-1),
            Qt.Key.Key_R: lambda: self._turn(1),
            Qt.Key.Key_L: lambda: self._turn(-1),
        }
        if action := actions.get(event.key()):
            action()
        elif event.key() in _ARROWS:
            x, y = np.array(_ARROWS[Qt.Key(event.key())]) * 2 / self.to_widget.m11()
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self.edit(lambda: draft.transform(shift=(3 * x, 3 * y)))
            else:
                self.edit(lambda: draft.move_point(index, (points[index, 0] + x, points[index, 1] + y)))
        else:
            super().keyPressEvent(event)

    def _select(self, index: int) -> None:
        self._selected = index
        self.update()

    def _add(self, xy: Point) -> None:
        self.edit(lambda: self._select(self._draft.add_point(xy)))

    def _zoom(self, steps: float) -> None:
        self.edit(lambda: self._draft.transform(zoom=_ZOOM_STEP**steps))

    def _turn(self, steps: float) -> None:
        self.edit(lambda: self._draft.transform(degrees=_TURN_STEP_DEGREES * steps))

    def _polygon(self, points: Floats) -> QPolygonF:
        return self.to_widget.map(QPolygonF([QPointF(x, y) for x, y in points.tolist()]))

    def _in_picture(self, event: QMouseEvent) -> Point:
        """Kept inside the picture, so that no point is dragged out of reach."""
        point, (width, height) = self.to_widget.inverted()[0].map(event.position()), self.picture_size
        return min(max(point.x(), 0), width), min(max(point.y(), 0), height)
