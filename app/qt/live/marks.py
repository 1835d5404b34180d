"""The marks that are fixed to the camera's picture: finger, window, path, loop and areas."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PyQt6 import sip
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF

from app.pointing.pointer import PointerState
from app.qt.live.colours import AMBER, INK, MINT, TRAILS, WHITE
from app.qt.live.plates import density_of
from app.qt.live.viewport import Viewport
from app.qt.qimages import to_qimage
from vision.detectors.detector import Layer
from vision.following.observation import Observation
from vision.frame import Box, Point
from vision.selection.polyline import Polyline
from vision.similarity import as_complex, as_rows

# Drawing costs by the segment, so a path loses the points that move it by less than this share of its width.
_PATH_TOLERANCE, _LOOP_TOLERANCE = 0.3, 0.15
# The older part of a very long path has no rim or smooth edge, at a tenth of the cost.
_FINE_CORNERS = 40
# A dark rim keeps a line visible on a bright picture. A translucent one would cost five times as much.
_RIM = 0.3


def tinted(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def round_pen(colour: QColor, width: float) -> QPen:
    return QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def _circle(centre: QPointF, radius: float) -> QPainterPath:
    path = QPainterPath()
    path.addEllipse(centre, radius, radius)
    return path


def _line_through(corners: NDArray[np.float64]) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(x, y) for x, y in corners.tolist()]))
    return path


def _lines(ends: NDArray[np.floating]) -> Sequence[QLineF]:
    """Rows of x1, y1, x2 and y2 as Qt's lines, with no Python object for each."""
    lines: Any = sip.array(QLineF, len(ends))  # type: ignore[call-arg]
    np.frombuffer(lines, np.float64)[:] = ends.ravel()
    return lines


@lru_cache(maxsize=2 * len(TRAILS))
def _ring(line_px: float, colour: str, density: float) -> QImage:
    """The fingertip's mark. Copying it costs a tenth of drawing it."""
    side = math.ceil(8 * line_px * density)
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(density)
    image.fill(Qt.GlobalColor.transparent)
    centre = QPointF(side, side) / density / 2
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for pen_colour, weight in ((INK, 0.55 + _RIM), (WHITE, 0.55)):
            painter.strokePath(
                _circle(centre, 3.2 * line_px), round_pen(QColor(pen_colour), weight * line_px)
            )
        painter.fillPath(_circle(centre, 1.4 * line_px), QColor(colour))
    return image


class Marks:
    """Paints through one viewport. `line_px` is the width of the path; the rest is in proportion."""

    def __init__(self, painter: QPainter, viewport: Viewport, line_px: float) -> None:
        self._painter, self._viewport, self._line = painter, viewport, line_px

    def path(self, points: Sequence[Point], colour: str = MINT, weight: float = 1.0) -> None:
        if len(points) > 1:
            corners = self._thinned(points, _PATH_TOLERANCE)
            ends = np.concatenate((corners[:-1], corners[1:]), axis=1)
            if len(ends) > _FINE_CORNERS:
                self._draw_lines(_lines(ends[:-_FINE_CORNERS]), colour, weight, smooth=False)
            if len(ends):
                self._rimmed_lines(_lines(ends[-_FINE_CORNERS:]), colour, weight)

    def loop(self, points: Sequence[Point], colour: str, shade: float) -> None:
        """The outline, with all that lies outside it darkened by `shade`."""
        outline = _line_through(self._thinned(points, _LOOP_TOLERANCE))
        outline.closeSubpath()
        self._shade_outside(outline, shade)
        self._stroke(outline, colour)

    def fingertip(self, xy: Point, colour: str = MINT) -> None:
        ring = _ring(self._line, colour, density_of(self._painter))
        size = ring.deviceIndependentSize()
        corner = self._viewport.to_screen(xy) - QPointF(size.width(), size.height()) / 2
        self._painter.drawImage(corner.toPoint(), ring)

    def trails(self, observation: Observation, trails: dict[int, list[Point]]) -> None:
        """Each finger's own trail, in a colour that goes with its id."""
        for number, points in trails.items():
            self.path(points, TRAILS[number % len(TRAILS)], 0.7)
        for tip in observation.tips:
            self.fingertip(tip.xy, TRAILS[tip.id % len(TRAILS)])

    def corners(self, box: Box, colour: str, weight: float = 0.45) -> None:
        """A box shown by its corners, which hide less than its sides would."""
        rect = self._viewport.box(box)
        arm = min(4 * self._line, rect.width() / 3, rect.height() / 3)
        arms = []
        for x, across in ((rect.left(), arm), (rect.right(), -arm)):
            for y, down in ((rect.top(), arm), (rect.bottom(), -arm)):
                arms += [QLineF(x, y, x + across, y), QLineF(x, y, x, y + down)]
        self._rimmed_lines(arms, colour, weight, smooth=False)

    def area(self, box: Box, progress: float, colour: str, shade: float) -> None:
        """A place to hold something in. Its border fills as `progress` goes from 0 to 1."""
        border = QPainterPath()
        border.addRoundedRect(self._viewport.box(box), 4 * self._line, 4 * self._line)
        self._shade_outside(border, shade)
        self._stroke(border, WHITE, 0.5)
        self._stroke_part(border, progress, colour, 1.4)

    def layer(self, layer: Layer, colour: str, opacity: float) -> None:
        """A mask or heat map, as a wash of one colour."""
        wash = np.empty((*layer.pixels.shape[:2], 4), np.uint8)
        tint = QColor(colour)
        wash[..., :3] = tint.blue(), tint.green(), tint.red()
        wash[..., 3] = layer.pixels * opacity
        image = to_qimage(wash[:, ::-1] if self._viewport.mirrored else wash)
        self._painter.drawImage(self._viewport.box(layer.box), image)

    def pointer(self, state: PointerState) -> None:
        if state.xy is None:
            return
        centre = self._viewport.to_screen(state.xy)
        if state.pressed:
            self._painter.fillPath(_circle(centre, 3.2 * self._line), QColor(AMBER))
        radius = 5.5 * self._line
        dial = QPainterPath(centre - QPointF(0, radius))
        dial.arcTo(QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius), 90, -360)
        self._stroke_part(dial, state.dwell_progress, AMBER, 1.0)

    def _thinned(self, points: Sequence[Point], tolerance: float) -> NDArray[np.float64]:
        rows = as_rows(points.points if isinstance(points, Polyline) else as_complex(points))
        thinned = cv2.approxPolyDP(rows, tolerance * self._line / self._viewport.scale, closed=False)
        return self._viewport.placed(thinned.reshape(-1, 2))

    def _rimmed_lines(self, lines: Sequence[QLineF], colour: str, weight: float, smooth: bool = True) -> None:
        self._draw_lines(lines, INK, weight + _RIM, smooth)
        self._draw_lines(lines, colour, weight, smooth)

    def _draw_lines(self, lines: Sequence[QLineF], colour: str, weight: float, smooth: bool) -> None:
        """Separate segments cost a fifth of one joined stroke, and their square ends hide the joins."""
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
        self._painter.setPen(QPen(QColor(colour), weight * self._line))
        self._painter.drawLines(lines)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _stroke(self, path: QPainterPath, colour: str, weight: float = 1.0) -> None:
        self._painter.strokePath(path, round_pen(QColor(INK), (weight + _RIM) * self._line))
        self._painter.strokePath(path, round_pen(QColor(colour), weight * self._line))

    def _stroke_part(self, path: QPainterPath, share: float, colour: str, weight: float) -> None:
        if share > 0:
            pen = round_pen(QColor(colour), weight * self._line)
            length = path.length() / pen.widthF()
            pen.setDashPattern([share * length, 2 * length])
            self._painter.strokePath(path, pen)

    def _shade_outside(self, outline: QPainterPath, shade: float) -> None:
        if shade > 0:
            outside = QPainterPath(outline)
            outside.addRect(self._viewport.rect)
            self._painter.save()
            self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # the outline hides the edge
            self._painter.fillPath(outside, tinted(INK, shade))
            self._painter.restore()
