"""Draws a panel's labels, the one that is touched, and the way to what is sought."""

from collections.abc import Sequence
from dataclasses import replace

from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QColor, QPainter, QPen, QPolygonF

from app.qt.live.captions import lettering_for
from app.qt.live.colours import AMBER, INK, MINT, WHITE
from app.qt.live.marks import Marks, round_pen
from app.qt.live.plates import paint_plate, wrapped
from app.qt.live.viewport import Viewport
from app.session.core.view_state import Guide, ViewState
from app.settings.tables import TEXT_SCALES
from vision.frame import Point

_WORD, _ARROW = 0.065, 0.17  # of the picture's shorter side, at the normal size of text
_SHADE, _CONTRAST_SHADE = 0.3, 0.6
_YELLOW = "#ffff00"
_ARROW_OUTLINE = (-0.17j, 0.5 - 0.17j, 0.5 - 0.42j, 1, 0.5 + 0.42j, 0.5 + 0.17j, 0.17j)
_WAYS = {"right": 1, "down": 1j, "left": -1, "up": -1j}  # a mirrored picture already has the wearer's sides


def paint_guide(painter: QPainter, view: ViewState, guide: Guide, viewport: Viewport, line_px: float) -> None:
    scale, contrast = TEXT_SCALES[view.settings.display.text_size], view.settings.display.theme == "contrast"
    side_px = scale * min(viewport.rect.width(), viewport.rect.height())
    line_px, accent = line_px * scale**0.5, _YELLOW if contrast else AMBER  # thicker would hide small print
    corners = [list(map(viewport.to_screen, outline)) for _, outline in guide.labels]
    sides = [QLineF(each[index - 1], corner) for each in corners for index, corner in enumerate(each)]
    for colour, weight in ((INK, 0.9), (WHITE if contrast else MINT, 0.55)) if sides else ():
        painter.setPen(QPen(QColor(colour), weight * line_px))
        painter.drawLines(sides)
    text, chosen = guide.sought, guide.target
    if guide.touched is not None and (guide.move == "here" or not guide.sought):
        text, chosen = guide.labels[guide.touched]
    if not chosen:
        return
    bold = Marks(painter, viewport, 1.3 * line_px)
    bold.loop(chosen, accent, (_CONTRAST_SHADE if contrast else _SHADE) * bool(guide.sought))
    if way := _WAYS.get(guide.move or ""):
        tip = view.observation.tip if view.observation else None
        start = viewport.to_screen(tip) if tip else viewport.rect.center()
        _paint_arrow(painter, complex(start.x(), start.y()), way * _ARROW * side_px, accent)
    else:
        lettering = replace(lettering_for(view, _WORD * side_px), colour=INK, ground=accent, opacity=1)
        lines = wrapped(text, lettering, viewport.rect.width())[:2]
        height_px = (1.3 * len(lines) + 1) * lettering.size_px
        paint_plate(painter, lines, lettering, *_clear_of(chosen, viewport, height_px, 2 * line_px))


def _clear_of(
    outline: Sequence[Point], viewport: Viewport, height_px: float, gap_px: float
) -> tuple[QRectF, tuple[float, float]]:
    """A plate's room and anchor: over the outline, where the hand is not, or else under it."""
    box, room = QPolygonF(list(map(viewport.to_screen, outline))).boundingRect(), QRectF(viewport.rect)
    across = min(max((box.center().x() - room.left()) / room.width(), 0), 1)
    if box.top() - room.top() >= height_px:
        room.setBottom(box.top() - gap_px)
        return room, (across, 1)
    room.setTop(min(box.bottom() + gap_px, room.bottom() - height_px))
    return room, (across, 0)


def _paint_arrow(painter: QPainter, start: complex, length: complex, colour: str) -> None:
    corners = (start + (corner + 0.2) * length for corner in _ARROW_OUTLINE)
    painter.setPen(round_pen(QColor(INK), abs(length) / 22))
    painter.setBrush(QColor(colour))
    painter.drawPolygon(QPolygonF([QPointF(corner.real, corner.imag) for corner in corners]))
