"""Paints the camera's picture with its marks. The desktop window and the worn display share it."""

import cv2
from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QImage, QPainter

from app.protocol import State
from app.qt.live.colours import AMBER, GREY, MINT, RED, WHITE
from app.qt.live.finger_play import FingerPlay, finger_can_click
from app.qt.live.marks import Marks
from app.qt.live.plates import density_of
from app.qt.live.trails import Trails
from app.qt.live.viewport import Viewport
from app.qt.pictures import pixels_of
from app.session.view import ViewState
from vision.following.observation import Observation
from vision.frame import Frame

_SHADE = 0.4


class Scene:
    def __init__(self, play: FingerPlay) -> None:
        self._play = play
        self._trails = Trails()
        self._scaled = QImage()
        self._scaled_from: tuple[Frame, bool] | None = None

    def paint_picture(self, painter: QPainter, frame: Frame, viewport: Viewport) -> None:
        """OpenCV scales straight into the image's pixels, several times faster than Qt's smooth scaling."""
        density = density_of(painter)
        size = (viewport.rect.size() * density).toSize().expandedTo(QSize(1, 1))
        if self._scaled.size() != size:
            self._scaled, self._scaled_from = QImage(size, QImage.Format.Format_RGB32), None
        if self._scaled_from != (frame, viewport.mirrored):
            self._scaled_from = frame, viewport.mirrored
            pixels, shape = pixels_of(self._scaled), (size.width(), size.height())
            if size.width() < frame.size[0]:  # convert whichever picture is the smaller
                cv2.cvtColor(cv2.resize(frame.image, shape), cv2.COLOR_BGR2BGRA, pixels)
            else:
                cv2.resize(cv2.cvtColor(frame.image, cv2.COLOR_BGR2BGRA), shape, pixels)
            if viewport.mirrored:
                cv2.flip(pixels, 1, pixels)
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
            if view.loop and view.state is not State.TRACKING:
                marks.loop(view.loop, MINT if view.state is State.REVIEW else AMBER, _SHADE)
            else:
                marks.path(view.path)
            self._play.paint(painter, view, viewport)
            if view.observation:
                self._paint_finger(marks, view, view.observation)
            if view.pointer and finger_can_click(view):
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
