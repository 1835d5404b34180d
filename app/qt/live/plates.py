"""Text on a plate, which reads on any picture. Plates are kept as images, since large glyphs are slow."""

import math
from dataclasses import dataclass
from functools import lru_cache

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QImage, QPainter, QTextLayout

from app.qt.live.colours import INK, WHITE

_CACHED_PLATES = 24
# A long caption turns its pages at about the pace of speech.
CHARACTERS_PER_S = 15
_LINES_A_PAGE = 2


@dataclass(frozen=True)
class Lettering:
    size_px: float
    colour: str = WHITE
    ground: str = INK
    opacity: float = 0.78
    dot: str | None = None
    """The colour of a dot before the text."""

    @property
    def font(self) -> QFont:
        font = QGuiApplication.font()
        font.setPixelSize(max(1, round(self.size_px)))
        font.setWeight(QFont.Weight.DemiBold)
        return font

    @property
    def padding_px(self) -> float:
        return 0.7 * self.size_px


@lru_cache(maxsize=_CACHED_PLATES)
def wrapped(text: str, lettering: Lettering, width_px: float) -> tuple[str, ...]:
    """The lines of a plate that is at most `width_px` wide. Two lines are made about equally long."""
    text = " ".join(text.split())
    lines = _broken(text, lettering, width_px)
    if len(lines) == 2:
        narrower = (_broken(text, lettering, width_px * tenths / 10) for tenths in range(5, 10))
        return next((even for even in narrower if len(even) == 2), lines)
    return lines


def _broken(text: str, lettering: Lettering, width_px: float) -> tuple[str, ...]:
    layout = QTextLayout(text, lettering.font)
    option = layout.textOption()
    option.setWrapMode(option.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    units = text.encode("utf-16-le", "surrogatepass")  # Qt counts in UTF-16 units
    lines = []
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width_px - 2 * lettering.padding_px - (lettering.size_px if lettering.dot else 0))
        start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
        lines.append(units[start:end].decode("utf-16-le", "replace").strip())
    layout.endLayout()
    return tuple(lines)


def page_at(lines: tuple[str, ...], age_s: float) -> tuple[str, ...]:
    """The lines that are being spoken `age_s` after the first. The last page stays."""
    spoken = age_s * CHARACTERS_PER_S
    page: tuple[str, ...] = ()
    for start in range(0, len(lines), _LINES_A_PAGE):
        page = lines[start : start + _LINES_A_PAGE]
        spoken -= sum(map(len, page))
        if spoken < 0:
            break
    return page


@lru_cache(maxsize=_CACHED_PLATES)
def _plate(lines: tuple[str, ...], lettering: Lettering, density: float) -> QImage:
    size, metrics = lettering.size_px, QFontMetricsF(lettering.font)
    left = lettering.padding_px + (0.9 * size if lettering.dot else 0)
    text_width, line_height = max(map(metrics.horizontalAdvance, lines), default=0), 1.3 * size
    width, height = left + text_width + lettering.padding_px, len(lines) * line_height + 0.6 * size
    image = QImage(
        math.ceil(width * density), math.ceil(height * density), QImage.Format.Format_ARGB32_Premultiplied
    )
    image.setDevicePixelRatio(density)
    image.fill(Qt.GlobalColor.transparent)
    ground = QColor(lettering.ground)
    ground.setAlphaF(lettering.opacity)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ground)
        painter.drawRoundedRect(QRectF(0, 0, width, height), 0.6 * size, 0.6 * size)
        if lettering.dot:
            painter.setBrush(QColor(lettering.dot))
            painter.drawEllipse(QPointF(0.95 * size, 0.95 * size), 0.28 * size, 0.28 * size)
        painter.setFont(lettering.font)
        painter.setPen(QColor(lettering.colour))
        for row, line in enumerate(lines):
            place = QRectF(left, 0.3 * size + row * line_height, text_width, line_height)
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, line)
    return image


def density_of(painter: QPainter) -> float:
    device = painter.device()
    return device.devicePixelRatio() if device else 1.0


def paint_plate(
    painter: QPainter,
    lines: tuple[str, ...],
    lettering: Lettering,
    within: QRectF,
    anchor: tuple[float, float],
) -> QRectF:
    """Paint a plate and return its place. `anchor` runs from (0, 0), top left, to (1, 1), bottom right."""
    image = _plate(lines, lettering, density_of(painter))
    size = image.deviceIndependentSize()
    corner = QPointF(
        round(within.left() + anchor[0] * (within.width() - size.width())),
        round(within.top() + anchor[1] * (within.height() - size.height())),
    )
    painter.drawImage(corner, image)
    return QRectF(corner, size)
