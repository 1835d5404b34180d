"""The head-mounted display: full screen, never mirrored, large type, and nothing to click."""

import time
from dataclasses import replace

from PyQt6.QtCore import QRectF, QSizeF, Qt
from PyQt6.QtGui import QBrush, QImage, QMouseEvent, QPainter, QShowEvent
from PyQt6.QtWidgets import QWidget

from app.protocol import State
from app.qt.feed import Feed
from app.qt.guidance import can_hear, guidance, in_guided_task, is_listening, word_for
from app.qt.live.canvas import Canvas
from app.qt.live.captions import Badge, fresh, hearing_status, paint_badges, paint_caption, warnings
from app.qt.live.colours import AMBER, GREY, INK, MINT
from app.qt.live.finger_play import FingerPlay, button_boxes
from app.qt.live.marks import tinted
from app.qt.live.plates import Lettering, density_of, paint_plate, wrapped
from app.qt.live.scene import fill_around
from app.qt.live.viewport import Viewport
from app.qt.qimages import to_qimage
from app.qt.reply_field import ReplyField
from app.session.core.view_state import Message, Result, ViewState

# Sizes are pixels of a 640x400 display, the smallest that we serve, and grow with the display.
_DESIGN_SIZE = (640, 400)
_CAPTION_PX, _STATUS_PX, _SMALL_PX, _MARGIN_PX, _LINE_PX, _CUTOUT_PX = 28, 18, 16, 10, 4.5, 84
_PLATE_OPACITY = 0.88
_NOTICE_LINGER_S = 6


def _badges(view: ViewState) -> list[Badge]:
    badges = warnings(view)
    listening = is_listening(view)
    if fresh(view.heard) or not (listening or view.demo):
        badges.append((hearing_status(view), MINT if listening else GREY))
    if view.diagnostics:
        badges.append((f"{view.diagnostics.frames_per_s:.0f} frames a second", GREY))
    return badges


def _next_step(view: ViewState) -> str | None:
    """Only a loop, and an answer with more to come, have an obvious one."""
    if in_guided_task(view) or view.question or view.guide or view.busy or view.settings.telling.automatic:
        return None
    if view.more_parts:
        return "more"
    return None if view.asked or view.state in (State.WAITING, State.TOLD) else view.next_command


class WornWindow(Canvas):
    def __init__(self, feed: Feed, play: FingerPlay) -> None:
        super().__init__(feed, play)
        self._feed, self._play = feed, play
        self.reply = ReplyField(feed, self)
        QWidget.setParent(self.reply, self)
        self.reply.setGeometry(-2, -2, 1, 1)  # its text is painted with the question, once for each eye
        self._way_back: Message | None = None
        self._cutout: tuple[Result, int, QImage] | None = None
        self.setWindowTitle("Encircle")
        self.setCursor(Qt.CursorShape.BlankCursor)
        self.resize(*_DESIGN_SIZE)

    def showEvent(self, event: QShowEvent | None) -> None:
        self._way_back = Message("W returns to the desktop", time.monotonic())

    def mouseDoubleClickEvent(self, event: QMouseEvent | None) -> None:
        self._feed.change("display.mode", "desktop")

    def _shows_picture(self, view: ViewState) -> bool:
        return view.settings.worn.see_through == "video"

    def _paint(self, painter: QPainter, view: ViewState) -> None:
        if not (view.frame and self._shows_picture(view)):
            painter.fillRect(self.rect(), Qt.GlobalColor.black)
        worn = view.settings.worn
        eyes = 2 if worn.side_by_side else 1
        squeeze = 0.5 if worn.side_by_side and worn.squeeze else 1.0
        eye = QRectF(0, 0, self.width() // eyes / squeeze, self.height())
        painter.fillRect(self.width() - 1, 0, 1, self.height(), Qt.GlobalColor.black)  # of an odd width
        for index in range(eyes):
            painter.save()
            painter.translate(index * (self.width() // eyes), 0)
            painter.scale(squeeze, 1)
            painter.setClipRect(eye)
            self._paint_eye(painter, view, eye)
            painter.restore()

    def _paint_eye(self, painter: QPainter, view: ViewState, eye: QRectF) -> None:
        zoom = min(eye.width() / _DESIGN_SIZE[0], eye.height() / _DESIGN_SIZE[1])
        if view.frame:
            worn = view.settings.worn
            viewport = Viewport.fitted(view.frame.size, eye)
            if self._shows_picture(view):
                fill_around(painter, eye, viewport.rect, QBrush(Qt.GlobalColor.black))
                self._scene.paint_picture(painter, view, viewport)
            else:
                viewport = viewport.aligned((worn.offset_x, worn.offset_y), worn.scale)
            self._scene.paint_marks(painter, view, viewport, _LINE_PX * zoom)
        # On a tall eye the words stay near the picture, where the lens is sharp.
        room = QRectF(0, 0, eye.width(), min(eye.height(), 0.85 * eye.width()))
        room.moveCenter(eye.center())
        margin = _MARGIN_PX * zoom
        self._paint_words(painter, view, room.adjusted(margin, margin, -margin, -margin), zoom)

    def _paint_words(self, painter: QPainter, view: ViewState, room: QRectF, zoom: float) -> None:
        sizes = _CAPTION_PX * view.settings.worn.caption_scale, _STATUS_PX, _SMALL_PX
        caption, status, small = (Lettering(size * zoom, opacity=_PLATE_OPACITY) for size in sizes)
        advice, gap = guidance(view), _MARGIN_PX * zoom / 2
        beside_title = room.adjusted(room.width() / 2, 0, 0, 0)
        if not self._play.game:
            step = _next_step(view)
            words = f"{advice.title} · next: “{word_for(view, step)}”" if step else advice.title
            lettering = replace(status, dot=MINT if can_hear(view) else GREY)
            title = paint_plate(painter, wrapped(words, lettering, room.width())[:1], lettering, room, (0, 0))
            beside_title.setLeft(max(beside_title.left(), title.right() + gap))
            room.setTop(title.bottom() + gap)
        if not (view.pointer and view.pointer.xy and button_boxes(view)):  # the finger's buttons lie here
            paint_badges(painter, _badges(view), small, beside_title)
            if view.result and not (view.asked or view.guide or in_guided_task(view)):
                self._paint_cutout(painter, view.result, room, _CUTOUT_PX * zoom)
        spoken = view.caption if view.hearing.speaking else fresh(view.caption)
        notice = fresh(view.notice, _NOTICE_LINGER_S)
        if view.question:
            typed = self.reply.text()
            below = wrapped(f"{typed}|" if typed else advice.advice, status, room.width())[-2:]
            room.setBottom(
                paint_plate(painter, below, replace(status, colour=MINT), room, (0.5, 1)).top() - gap
            )
            lines = wrapped(view.question.text, caption, room.width())
            room.setBottom(paint_plate(painter, lines, caption, room, (0.5, 1)).top() - gap)
        elif spoken and not (notice and notice.text == spoken.text):
            room.setBottom(paint_caption(painter, spoken, caption, room).top() - gap)
        elif in_guided_task(view):
            lines = wrapped(advice.advice, caption, room.width())
            room.setBottom(paint_plate(painter, lines, caption, room, (0.5, 1)).top() - gap)
        if notice:
            paint_caption(painter, notice, replace(status, colour=INK, ground=AMBER, opacity=1), room)
        elif way_back := fresh(self._way_back):
            paint_caption(painter, way_back, small, room)

    def _paint_cutout(self, painter: QPainter, result: Result, room: QRectF, side: float) -> None:
        density = density_of(painter)
        pixels = round(0.88 * side * density)
        if self._cutout is None or self._cutout[:2] != (result, pixels):
            image = to_qimage(result.cutout).scaled(
                pixels, pixels, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
            self._cutout = result, pixels, image
        image = self._cutout[2]
        tile, place = QRectF(room.topLeft(), QSizeF(side, side)), QRectF(image.rect())
        place.setSize(place.size() / density)
        place.moveCenter(tile.center())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tinted(INK, _PLATE_OPACITY))
        painter.drawRoundedRect(tile, side / 9, side / 9)
        painter.drawImage(place, image)
