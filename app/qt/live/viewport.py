"""The one place where camera pixels are scaled and mirrored."""

from collections.abc import Iterable
from dataclasses import dataclass

from PyQt6.QtCore import QPointF, QRectF, QSizeF, Qt
from PyQt6.QtGui import QPolygonF

from vision.frame import Box, Point, Size


@dataclass(frozen=True)
class Viewport:
    """A frame of `frame_size` shown in `rect` of a widget."""

    frame_size: Size
    rect: QRectF
    mirrored: bool = False

    @classmethod
    def fitted(cls, frame_size: Size, within: QRectF, mirrored: bool = False) -> "Viewport":
        """The largest whole picture, centred, on whole pixels."""
        size = QSizeF(*frame_size).scaled(within.size(), Qt.AspectRatioMode.KeepAspectRatio)
        width, height = max(1, round(size.width())), max(1, round(size.height()))
        left, top = round(within.center().x() - width / 2), round(within.center().y() - height / 2)
        return cls(frame_size, QRectF(left, top, width, height), mirrored)

    def aligned(self, offset: Point, scale: float) -> "Viewport":
        """Scaled about its centre and moved by fractions of its size, to lie on the world behind glasses."""
        rect = QRectF(QPointF(), self.rect.size() * scale)
        shift = QPointF(offset[0] * self.rect.width(), offset[1] * self.rect.height())
        rect.moveCenter(self.rect.center() + shift)
        return Viewport(self.frame_size, rect, self.mirrored)

    @property
    def scale(self) -> float:
        return self.rect.width() / self.frame_size[0]

    def to_screen(self, point: Point) -> QPointF:
        return self._placed([point])[0]  # never an item of a QPolygonF, which dies with the polygon

    def polygon(self, points: Iterable[Point]) -> QPolygonF:
        return QPolygonF(self._placed(points))

    def _placed(self, points: Iterable[Point]) -> list[QPointF]:
        scale, top = self.scale, self.rect.top()
        edge, step = (self.rect.right(), -scale) if self.mirrored else (self.rect.left(), scale)
        return [QPointF(edge + x * step, top + y * scale) for x, y in points]

    def box(self, box: Box) -> QRectF:
        return self.polygon([(box.x, box.y), (box.x + box.w, box.y + box.h)]).boundingRect()

    def to_camera(self, position: QPointF) -> Point:
        """The nearest point of the frame."""
        across = self.rect.right() - position.x() if self.mirrored else position.x() - self.rect.left()
        down = position.y() - self.rect.top()
        width, height = self.frame_size
        return min(max(across / self.scale, 0), width - 1), min(max(down / self.scale, 0), height - 1)
