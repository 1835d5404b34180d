"""The live picture of the desktop window. A loop can be drawn on it with the mouse."""

from functools import lru_cache

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath

from app.pointing.pointer import PointerState
from app.qt.feed import Feed
from app.qt.guidance import in_guided_task
from app.qt.live.canvas import Canvas
from app.qt.live.captions import fresh, lettering_for, paint_badges, paint_caption, warnings
from app.qt.live.colours import AMBER, GREY, INK
from app.qt.live.finger_play import FingerPlay
from app.qt.live.marks import Marks
from app.qt.live.plates import Lettering, paint_plate
from app.qt.live.scene import fill_around
from app.qt.live.viewport import Viewport
from app.session.core.view_state import ViewState
from app.settings.tables import TEXT_SCALES
from vision.frame import Point

_CORNER_PX, _MARGIN_PX, _LINE_PX, _BADGE_PX = 14, 14, 4.0, 13
# Fewer points than this is a click that gives the picture the focus, not an attempt at a loop.
_FEWEST_POINTS = 4


@lru_cache(maxsize=1)
def _corner_patches(left: float, top: float, right: float, bottom: float) -> list[QPainterPath]:
    patches = []
    for x, across in ((left, _CORNER_PX), (right, -_CORNER_PX)):
        for y, down in ((top, _CORNER_PX), (bottom, -_CORNER_PX)):
            patches.append(patch := QPainterPath())
            patch.moveTo(x, y)
            patch.lineTo(x + across, y)
            patch.quadTo(x, y, x, y + down)
    return patches


class LiveView(Canvas):
    def __init__(self, feed: Feed, play: FingerPlay) -> None:
        super().__init__(feed, play)
        self._session = feed.session
        self._dragged: list[Point] = []
        self._play = play
        self.setMinimumSize(160, 120)
        self.setCursor(Qt.CursorShape.CrossCursor)

    @property
    def viewport(self) -> Viewport | None:
        frame = self._view.frame
        return Viewport.fitted(frame.size, QRectF(self.rect()), self._view.mirrored) if frame else None

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        viewport = self.viewport
        if not (event and viewport and event.button() == Qt.MouseButton.LeftButton):
            return
        if not in_guided_task(self._view):
            self._dragged = [viewport.to_camera(event.position())]
            self._play.use_mouse(PointerState(self._dragged[0], True, events=("press",)))

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event and self._dragged and (viewport := self.viewport):
            self._dragged.append(viewport.to_camera(event.position()))
            self._play.use_mouse(PointerState(self._dragged[-1], True))
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        if event and self._dragged and event.button() == Qt.MouseButton.LeftButton:
            points, self._dragged = self._dragged, []
            if self._play.game:
                self._play.use_mouse(PointerState(points[-1], events=("release",)))
            elif len(points) >= _FEWEST_POINTS:
                self._session.select(points)

    def _paint(self, painter: QPainter, view: ViewState) -> None:
        viewport = self.viewport
        stage = viewport.rect if viewport else QRectF(self.rect())
        fill_around(painter, QRectF(self.rect()), stage, self.palette().window())
        room = stage.adjusted(_MARGIN_PX, _MARGIN_PX, -_MARGIN_PX, -_MARGIN_PX)
        if view.frame and viewport:
            self._scene.paint_picture(painter, view, viewport)
            self._scene.paint_marks(painter, view, viewport, _LINE_PX)
        else:
            painter.fillRect(stage, QColor(INK))
            paint_plate(painter, ("No picture yet",), Lettering(17, GREY), room, (0.5, 0.5))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if viewport and self._dragged and not self._play.game:
            Marks(painter, viewport, _LINE_PX).path(self._dragged, AMBER)
        room.setTop(
            max(room.top(), self.childrenRegion().boundingRect().bottom() + _MARGIN_PX / 2)
        )  # a notice
        scale = TEXT_SCALES[view.settings.display.text_size]
        paint_badges(painter, warnings(view), lettering_for(view, _BADGE_PX * scale), room)
        if caption := fresh(view.caption):
            paint_caption(
                painter, caption, lettering_for(view, scale * max(15, round(stage.height() / 28))), room
            )
        self._round_corners(painter, stage)

    def _round_corners(self, painter: QPainter, stage: QRectF) -> None:
        """Four small patches of the window's colour: much cheaper than clipping the picture."""
        ground = self.palette().window()
        for patch in _corner_patches(*stage.getCoords()):
            painter.fillPath(patch, ground)
