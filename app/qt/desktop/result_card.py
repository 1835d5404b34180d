"""The cut-out and what was said of it."""

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QImage, QPainter, QPaintEvent
from PyQt6.QtWidgets import QApplication, QLabel, QWidget

from app.library.records import counted
from app.qt.feed import Feed
from app.qt.guidance import word_for
from app.qt.live.marks import round_pen
from app.qt.live.viewport import Viewport
from app.qt.qimages import to_qimage
from app.qt.settings_dialog.editors import editor_for
from app.qt.widgets import Card, button, label, row, set_role
from app.session.core.view_state import Result, ViewState
from app.telling.teller import Answer
from speech.vocabulary import english_vocabulary
from vision.frame import Image

_PREVIEW_HEIGHT_PX = 150
_MOST_CHARACTERS = 4000  # a page of print; the card scrolls


def headline(answer: Answer) -> str:
    """The answer in a few words."""
    if answer.object:
        return answer.object
    if answer.maybe:
        return f"Might be {answer.maybe}"
    if answer.codes or answer.text:
        return "A code" if answer.codes else "Text"
    if answer.guess:
        return f"Looks like {answer.guess}"
    if answer.kind:
        return english_vocabulary().names.get(f"kind_{answer.kind}", answer.kind).capitalize()
    return "Text that is hard to read" if answer.unread else "Something new"


def facts(result: Result, view: ViewState) -> str:
    """What the headline and the sentence may leave out, a line each."""
    answer, lines = result.answer, []
    if answer and answer.colour:
        lines.append(f"Colour: {answer.colour}")
    if answer and answer.unread:
        lines.append("Some text could not be read.")
    if view.more_parts:
        lines.append(f"“{word_for(view, 'more').capitalize()}” has {counted(view.more_parts, 'more part')}.")
    if not (result.saved or view.demo):
        lines.append(f"Not saved as a snap. “{word_for(view, 'snap').capitalize()}” keeps it.")
    return "\n".join(lines)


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
        self.sentence.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # so that a screen reader can come back to it
        self.facts, self._rest = label(), label(role="muted")
        self._rest.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._tight = editor_for(feed, "telling.tight", "Trim to the object")
        self.copy = button("Cop&y text", self._copy_text)
        self._copy_row = row(self.copy, None)
        words = self.headline, self.sentence, self.facts, self._rest
        self.fill(self.preview, *words, self._tight, self._copy_row)
        feed.changed.connect(self._show_view)

    def set_compact(self, compact: bool) -> None:
        super().set_compact(compact)
        self.preview.setVisible(not compact)
        set_role(self.headline, "heading" if compact else "title")

    def _show_view(self, view: ViewState) -> None:
        result, tight = view.result, view.settings.telling.tight
        if self._shown == (shown := (result, tight, view.busy, view.more_parts, view.demo, view.words)):
            return
        self._shown = shown
        answer = result.answer if result else None
        self.preview.show_image(_picture(result, tight))
        self._tight.setVisible(result is not None and result.tight is not None)
        self._read = "\n".join(filter(None, [answer.text, *answer.codes])) if answer else ""
        self._copy_row.setVisible(bool(self._read))
        if answer:
            title, sentence = headline(answer), answer.say
        elif result and not result.saved:
            title, sentence = "Looking…" if view.busy else "Outlined", "This is what you pointed at."
        elif result:
            title = "Looking…" if view.busy else "Snapped"
            sentence = "The demo does not keep it." if view.demo else "This picture is in your library."
        else:
            title, sentence = (
                "Nothing yet",
                "What you circle or point at appears here, with its name or text.",
            )
        self.headline.setText(title)
        _show_text(self.sentence, sentence)
        _show_text(self.facts, facts(result, view) if result else "")
        # What is too secret to be stored, such as a password, is not shown to the room either.
        _show_text(self._rest, "\n\n".join(answer.more) if answer and answer.stored_row()["more"] else "")

    def _copy_text(self) -> None:
        if clipboard := QApplication.clipboard():
            clipboard.setText(self._read)


def _show_text(line: QLabel, text: str) -> None:
    line.setText(text[:_MOST_CHARACTERS] + "…" if len(text) > _MOST_CHARACTERS else text)
    line.setVisible(bool(text))


def _picture(result: Result | None, tight: bool) -> Image | None:
    if result is None:
        return None
    return result.tight if tight and result.tight is not None else result.cutout
