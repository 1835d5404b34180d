"""The one place where camera pixels are scaled and mirrored."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PyQt6.QtCore import QPointF, QRectF, QSizeF, Qt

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

    @property
    def _across(self) -> tuple[float, float]:
        """Where the frame's column 0 lies, and the step to the next."""
        return (self.rect.right(), -self.scale) if self.mirrored else (self.rect.left(), self.scale)

    def placed(self, points: ArrayLike) -> NDArray[np.float64]:
        """`(n, 2)` points of the frame, in the widget's coordinates."""
        edge, step = self._across
        return np.asarray(points, np.float64) * (step, self.scale) + (edge, self.rect.top())

    def to_screen(self, point: Point) -> QPointF:
        edge, step = self._across
        return QPointF(edge + point[0] * step, self.rect.top() + point[1] * self.scale)

    def box(self, box: Box) -> QRectF:
        corners = (box.x, box.y), (box.x + box.w, box.y + box.h)
        return QRectF(*map(self.to_screen, corners)).normalized()

    def to_camera(self, position: QPointF) -> Point:
        """The nearest point of the frame."""
        across = self.rect.right() - position.x() if self.mirrored else position.x() - self.rect.left()
        down = position.y() - self.rect.top()
        width, height = self.frame_size
        return min(max(across / self.scale, 0), width - 1), min(max(down / self.scale, 0), height - 1)
