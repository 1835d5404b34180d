"""Paints tic-tac-toe over the live picture."""

from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter, QPainterPath, QPen

from app.pointing.tic_tac_toe import PILE_RADIUS, PILES, Game, Mark, board_placement, cell_centre
from vision.frame import Point

# These lie on a camera picture, not on the theme. Blue and amber stay apart for colour-blind players.
_MARK_COLOURS = {"x": QColor("#5cc8ff"), "o": QColor("#ffc247")}
_LINE, _SHADE, _TARGET = QColor("white"), QColor(0, 0, 0, 130), QColor(92, 200, 255, 90)
_MARK_RADIUS = 0.27


def _stroke(painter: QPainter, path: QPainterPath, colour: QColor, width: float) -> None:
    painter.strokePath(path, QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))


def _path_of(*lines: QLineF) -> QPainterPath:
    path = QPainterPath()
    for line in lines:
        path.moveTo(line.p1())
        path.lineTo(line.p2())
    return path


def _paint_mark(painter: QPainter, mark: Mark, centre: Point) -> None:
    (x, y), r = centre, _MARK_RADIUS
    if mark == "x":
        path = _path_of(QLineF(x - r, y - r, x + r, y + r), QLineF(x - r, y + r, x + r, y - r))
    else:
        path = QPainterPath()
        path.addEllipse(QPointF(x, y), r, r)
    _stroke(painter, path, _SHADE, 0.15)
    _stroke(painter, path, _MARK_COLOURS[mark], 0.1)


def _paint_board(painter: QPainter, game: Game) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_SHADE)
    painter.drawRoundedRect(QRectF(0, 0, 3, 3), 0.12, 0.12)
    for pile in PILES:
        painter.drawEllipse(QPointF(*pile), PILE_RADIUS, PILE_RADIUS)
        _paint_mark(painter, "x", pile)
    if (target := game.target) is not None:
        painter.fillRect(QRectF(target % 3, target // 3, 1, 1), _TARGET)
    for at in (1, 2):
        _stroke(painter, _path_of(QLineF(at, 0.1, at, 2.9), QLineF(0.1, at, 2.9, at)), _LINE, 0.03)
    for cell, mark in enumerate(game.cells):
        if mark:
            _paint_mark(painter, mark, cell_centre(cell))
    if line := game.winning_line:
        _stroke(painter, _path_of(QLineF(*cell_centre(line[0]), *cell_centre(line[2]))), _LINE, 0.06)
    if game.carried:
        _paint_mark(painter, "x", game.carried)


def _paint_label(painter: QPainter, text: str, centre: QPointF, height: float) -> None:
    font = painter.font()
    font.setPixelSize(max(round(height), 9))
    painter.setFont(font)
    plate = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(text) + height, 1.7 * height)
    plate.moveCenter(centre)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_SHADE)
    painter.drawRoundedRect(plate, height / 2, height / 2)
    painter.setPen(_LINE)
    painter.drawText(plate, Qt.AlignmentFlag.AlignCenter, text)


def paint_game(painter: QPainter, game: Game, picture: QRectF, mirrored: bool = False) -> None:
    """Paint over `picture`, the rectangle that the whole frame fills. Text is never mirrored."""
    (_, top), cell_px = board_placement(game.frame_size)
    zoom = picture.width() / game.frame_size[0]
    cell, middle, board_top = cell_px * zoom, picture.center().x(), picture.top() + top * zoom
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _paint_label(painter, game.prompt, QPointF(middle, board_top - 0.28 * cell), 0.22 * cell)
    if any(game.score.values()):
        score = "   ".join(f"{outcome.title()} {count}" for outcome, count in game.score.items())
        _paint_label(painter, score, QPointF(middle, board_top + 3.25 * cell), 0.18 * cell)
    painter.translate(middle, board_top)
    painter.scale(-cell if mirrored else cell, cell)
    painter.translate(-1.5, 0)
    _paint_board(painter, game)
    painter.restore()
