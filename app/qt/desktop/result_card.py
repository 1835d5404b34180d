"""The cut-out and what was said of it."""

from collections.abc import Callable

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QImage, QPainter, QPaintEvent
from PyQt6.QtWidgets import QApplication, QLabel, QWidget

from app.library.records import counted
from app.qt.desktop.page_view import PageView, copied_text
from app.qt.feed import Feed
from app.qt.guidance import word_for
from app.qt.live.marks import round_pen
from app.qt.live.viewport import Viewport
from app.qt.qimages import to_qimage
from app.qt.settings_dialog.editors import editor_for
from app.qt.widgets import Card, button, label, row, set_role
from app.session.core.view_state import Result, ViewState
from app.telling.answer import Answer
from app.telling.statements import Rank
from speech.vocabulary import english_vocabulary
from vision.frame import Image

_PREVIEW_HEIGHT_PX = 150
_LEAST_PAGE_LINES, _LONGEST_BESIDE_PAGE = 2, 160  # a longer answer is the page itself, read out
_MOST_CHARACTERS = 4000  # a page of print; the card scrolls


def headline(answer: Answer) -> str:
    """The answer in a few words."""
    if answer.object:
        return answer.object
    if answer.maybe:
        return f"Might be {answer.maybe}"
    if answer.statements and answer.statements[0].rank in (Rank.FACT, Rank.DOUBT):
        return answer.statements[0].text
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
    def __init__(self, feed: Feed, name_it: Callable[[], None]) -> None:
        super().__init__()
        self._compact = self._paged = False
        self._shown: tuple[object, ...] = ()
        self._read = ""
        self.preview = CutoutPreview()
        self.headline, self.sentence = label(role="title"), label(role="muted")
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.sentence.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # so that a screen reader can come back to it
        self.facts, self._rest = label(), label(role="muted")
        self._rest.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._tight = editor_for(feed, "telling.tight", "Trim to the object")
        self.page = PageView()
        self.copy, self.name_it = button("Cop&y text", self._copy_text), button("&Name it…", name_it)
        words = self.headline, self.sentence, self.page, self.facts, self._rest
        layout = self.fill_column(self.preview, *words, self._tight, foot=row(self.copy, self.name_it, None))
        layout.setStretchFactor(self.page, 1)
        feed.changed.connect(self._show_view)

    def set_compact(self, compact: bool) -> None:
        super().set_compact(compact)
        self._compact = compact
        self.preview.setVisible(not (compact or self._paged))
        set_role(self.headline, "heading" if compact else "title")

    def _show_view(self, view: ViewState) -> None:
        result, tight = view.result, view.settings.telling.tight
        shown = result, view.settings, view.busy, view.more_parts, view.demo, view.words, view.sentence
        if self._shown == shown:
            return
        self._shown = shown
        answer = result.answer if result else None
        self.preview.show_image(_picture(result, tight))
        self._tight.setVisible(result is not None and result.tight is not None)
        page = answer.parts.page if answer and answer.parts else None
        self._read = copied_text(page) if page else ""
        self.copy.setVisible(bool(self._read))
        self.name_it.setVisible(result is not None and not view.demo)
        # What is too secret to be stored, such as a password, is not shown to the room either.
        secret = bool(answer and answer.parts and answer.parts.holds_secret)
        self._paged = bool(page and not secret and len(page.printed_lines) >= _LEAST_PAGE_LINES)
        self.page.setVisible(self._paged)
        self.page.show_page(page if self._paged else None)
        self.page.mark(view.sentence)
        self.preview.setVisible(not (self._compact or self._paged))
        if answer:
            title, sentence = headline(answer), answer.say.removeprefix(headline(answer)).strip()
            sentence = "" if self._paged and len(sentence) > _LONGEST_BESIDE_PAGE else sentence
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
        _show_text(self._rest, "\n\n".join(answer.more) if answer and not (secret or self._paged) else "")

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
