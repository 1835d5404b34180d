"""The cut-out and what was said of it."""

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QImage, QPainter, QPaintEvent
from PyQt6.QtWidgets import QApplication, QWidget

from app.qt.feed import Feed
from app.qt.live.marks import round_pen
from app.qt.live.viewport import Viewport
from app.qt.qimages import to_qimage
from app.qt.settings_dialog.editors import editor_for
from app.qt.widgets import Card, button, label, row
from app.session.core.view_state import Result, ViewState
from app.telling.teller import Answer
from vision.frame import Image

_PREVIEW_HEIGHT_PX = 176
_MOST_CHARACTERS = 400


def headline(answer: Answer) -> str:
    """The answer in a few words."""
    if answer.object:
        return answer.object
    if answer.maybe:
        return f"Might be {answer.maybe}"
    if answer.codes or answer.text:
        return "A code" if answer.codes else "Text"
    return f"Looks like {answer.guess}" if answer.guess else "Something new"


class CutoutPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self.setFixedHeight(_PREVIEW_HEIGHT_PX)
        self.setAccessibleName("The cut-out")

    def show_image(self, image: Image | None) -> None:
        self.image = None if image is None else to_qimage(image)
        self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        well = QRectF(self.rect())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.palette().alternateBase())
            painter.drawRoundedRect(well, 10, 10)
            if self.image is None:
                self._paint_empty_loop(painter, well)
                return
            size = self.image.width(), self.image.height()
            place = Viewport.fitted(size, well.adjusted(10, 10, -10, -10)).rect
            scaled = self.image.scaled(
                (place.size() * self.devicePixelRatio()).toSize(),
                transformMode=Qt.TransformationMode.SmoothTransformation,
            )
            painter.drawImage(place, scaled)

    def _paint_empty_loop(self, painter: QPainter, well: QRectF) -> None:
        pen = round_pen(self.palette().placeholderText().color(), 2.5)
        pen.setDashPattern([0.1, 3.4])
        painter.translate(well.center())
        painter.rotate(-12)
        painter.setPen(pen)
        painter.drawArc(QRectF(-54, -42, 108, 84), 62 * 16, 318 * 16)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.palette().accent())
        painter.drawEllipse(QRectF(35, -33, 13, 13))


class ResultCard(Card):
    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._shown: tuple[object, ...] = ()
        self._read = ""
        self.preview = CutoutPreview()
        self.headline, self.sentence = label(role="title"), label(role="muted")
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._tight = editor_for(feed, "telling.tight", "Trim to the object")
        self.copy = button("Cop&y text", self._copy_text)
        self._copy_row = row(self.copy, None)
        self.fill(self.preview, self._tight, self.headline, self.sentence, self._copy_row)
        feed.changed.connect(self._show_view)

    def _show_view(self, view: ViewState) -> None:
        result, tight = view.result, view.settings.telling.tight
        if self._shown == (shown := (result, tight, view.busy)):
            return
        self._shown = shown
        answer = result.answer if result else None
        self.preview.show_image(_picture(result, tight))
        self._tight.setVisible(result is not None and result.tight is not None)
        self._read = "\n".join(filter(None, [answer.text, *answer.codes])) if answer else ""
        self._copy_row.setVisible(bool(self._read))
        if answer:
            title, sentence = headline(answer), answer.say
        elif result:
            title = "Looking…" if view.busy else "Saved"
            sentence = "This picture is in your library."
        else:
            title, sentence = "Nothing yet", "What you circle appears here, with its name or its text."
        self.headline.setText(title)
        cut = len(sentence) > _MOST_CHARACTERS
        self.sentence.setText(sentence[:_MOST_CHARACTERS] + "…" if cut else sentence)

    def _copy_text(self) -> None:
        if clipboard := QApplication.clipboard():
            clipboard.setText(self._read)


def _picture(result: Result | None, tight: bool) -> Image | None:
    if result is None:
        return None
    return result.tight if tight and result.tight is not None else result.cutout
