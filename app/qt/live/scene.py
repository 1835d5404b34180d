"""Paints the camera's picture with its marks. The desktop window and the worn display share it."""

import cv2
import numpy as np
from PyQt6.QtCore import QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QBrush, QImage, QPainter

from app.protocol import State
from app.qt.guidance import in_guided_task
from app.qt.live.colours import AMBER, GREY, MINT, RED, WHITE
from app.qt.live.finger_play import FingerPlay
from app.qt.live.guide import paint_guide
from app.qt.live.marks import Marks
from app.qt.live.plates import density_of
from app.qt.live.trails import Trails
from app.qt.live.viewport import Viewport
from app.qt.qimages import pixels_of
from app.session.core.view_state import ViewState
from vision.following.observation import Observation
from vision.frame import Frame, Image

_SHADE = 0.4
_UNSTUDIED = (State.WAITING, State.TRACKING)  # in the other states, the user looks closely at a thing


def _scale_into(target: Image, picture: Image, mirrored: bool) -> None:
    """Fill a BGRA array. OpenCV's warp is about twice as fast as its resize, or as Qt's scaling."""
    height, width = target.shape[:2]
    across, down = picture.shape[1] / width, picture.shape[0] / height
    left = (across - 1) / 2
    row = (-across, 0, picture.shape[1] - 1 - left) if mirrored else (across, 0, left)
    to_picture = np.array([row, (0, down, (down - 1) / 2)])
    cv2.warpAffine(
        cv2.cvtColor(picture, cv2.COLOR_BGR2BGRA),  # four channels warp faster than three
        to_picture,
        (width, height),
        target,
        cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
        cv2.BORDER_REPLICATE,
    )


def fill_around(painter: QPainter, whole: QRectF, picture: QRectF, brush: QBrush) -> None:
    """Fill the bars beside, or above and below, a picture that is fitted into `whole`."""
    if picture.width() < whole.width():
        painter.fillRect(QRectF(whole.topLeft(), QPointF(picture.left() + 1, whole.bottom())), brush)
        painter.fillRect(QRectF(QPointF(picture.right() - 1, whole.top()), whole.bottomRight()), brush)
    if picture.height() < whole.height():
        painter.fillRect(QRectF(whole.topLeft(), QPointF(whole.right(), picture.top() + 1)), brush)
        painter.fillRect(QRectF(QPointF(whole.left(), picture.bottom() - 1), whole.bottomRight()), brush)


class Scene:
    def __init__(self, play: FingerPlay) -> None:
        self._play = play
        self._trails = Trails()
        self._copy, self._scaled = QImage(), QImage()
        self._scaled_from: tuple[Frame, bool] | None = None

    def paint_picture(self, painter: QPainter, view: ViewState, viewport: Viewport) -> None:
        if view.frame is None:
            return
        if view.settings.display.save_power and view.state in _UNSTUDIED and not in_guided_task(view):
            self._paint_plainly(painter, view.frame, viewport)
        else:
            self._paint_smoothly(painter, view.frame, viewport)

    def _paint_plainly(self, painter: QPainter, frame: Frame, viewport: Viewport) -> None:
        """Each pixel of the screen takes the nearest of the frame, which halves the cost."""
        picture = frame.preview
        if self._copy.size() != (size := QSize(*picture.shape[1::-1])):
            self._copy = QImage(size, QImage.Format.Format_RGB32)
        cv2.cvtColor(picture, cv2.COLOR_BGR2BGRA, pixels_of(self._copy))
        painter.save()
        if viewport.mirrored:
            painter.translate(viewport.rect.left() + viewport.rect.right(), 0)
            painter.scale(-1, 1)
        painter.drawImage(viewport.rect, self._copy)
        painter.restore()

    def _paint_smoothly(self, painter: QPainter, frame: Frame, viewport: Viewport) -> None:
        density = density_of(painter)
        size = (viewport.rect.size() * density).toSize().expandedTo(QSize(1, 1))
        if self._scaled.size() != size:
            self._scaled, self._scaled_from = QImage(size, QImage.Format.Format_RGB32), None
        if self._scaled_from != (frame, viewport.mirrored):
            self._scaled_from = frame, viewport.mirrored
            _scale_into(pixels_of(self._scaled), frame.image, viewport.mirrored)
        self._scaled.setDevicePixelRatio(density)
        painter.drawImage(viewport.rect.topLeft(), self._scaled)

    def paint_marks(self, painter: QPainter, view: ViewState, viewport: Viewport, line_px: float) -> None:
        self._trails.update(view.observation)
        painter.save()
        painter.setClipRect(viewport.rect, Qt.ClipOperation.IntersectClip)
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        marks = Marks(painter, viewport, line_px)
        if calibration := view.calibration:
            if calibration.mask:
                marks.layer(calibration.mask, MINT, 0.55)
            colour = RED if calibration.outcome == "refused" else MINT
            marks.area(calibration.area, 1 if calibration.outcome else calibration.progress, colour, _SHADE)
        elif view.gathering:
            marks.area(view.gathering.box, view.gathering.progress, AMBER, _SHADE)
        else:
            if view.guide:
                paint_guide(painter, view, view.guide, viewport, line_px)
            elif view.loop and (view.asked or view.state is not State.TRACKING):
                marks.loop(view.loop, AMBER if view.result and view.result.saved else MINT, _SHADE)
            else:
                marks.path(view.path)
            self._play.paint(painter, view, viewport)
            if view.observation:
                self._paint_finger(marks, view, view.observation)
            if view.pointer and (view.settings.finger_can_click or self._play.game):
                marks.pointer(view.pointer)
        painter.restore()

    def _paint_finger(self, marks: Marks, view: ViewState, observation: Observation) -> None:
        sighting = observation.sighting
        if view.diagnostics:
            for layer, colour, opacity in ((sighting.skin, MINT, 0.45), (sighting.heat, RED, 0.9)):
                if layer:
                    marks.layer(layer, colour, opacity)
            if sighting.hand:
                marks.corners(sighting.hand, AMBER)
        if view.diagnostics or (observation.following and view.state is State.TRACKING):
            marks.corners(observation.window, WHITE)
        marks.path(sighting.outline, GREY, 0.5)
        if view.settings.tracking.fingers > 1:
            marks.trails(observation, self._trails.by_id())
        elif observation.tip:
            marks.fingertip(observation.tip)
