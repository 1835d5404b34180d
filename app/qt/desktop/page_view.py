"""The page that was read, with its lines and tables. The sentence being spoken is marked."""

from collections.abc import Iterable

from PyQt6.QtGui import (
    QFont,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextFrameFormat,
    QTextTableFormat,
)
from PyQt6.QtWidgets import QTextEdit
from rapidfuzz import fuzz, utils

from app.telling.page_words import Passage, passages
from speech.vocabulary import english_vocabulary
from vision.reading.page import GAP, Block, BlockKind, Line, Marking, Page, Word

_UNREADABLE = "…"
_BOXES = {Marking.TICKED: "☑ ", Marking.UNTICKED: "☐ "}
_SAME_SENTENCE = 60  # of 100; what is spoken adds headings, and words such as "it says"


def copied_text(page: Page) -> str:
    """A line for each line or row, with tabs between cells, and then the codes."""

    def lines(block: Block) -> Iterable[str]:
        if block.kind is not BlockKind.TABLE:
            return (line.text for line in block.lines)
        return ("\t".join(cell.text for cell in row) for row in filter(None, (block.heading, *block.rows)))

    return "\n".join([*(line for block in page.blocks for line in lines(block)), *page.code_texts])


class PageView(QTextEdit):
    """It is filled through a cursor, so that print which looks like markup stays text."""

    def __init__(self) -> None:
        super().__init__()
        self.setReadOnly(True)
        self.setTabChangesFocus(True)
        self.setAccessibleName("The page")
        self._page: Page | None = None
        self._passages: list[Passage] = []
        self._spans: dict[int, tuple[int, int]] = {}
        self._marked = 0

    def show_page(self, page: Page | None) -> None:
        if page is self._page:
            return
        self.clear()
        self._page, self._spans, self._marked = page, {}, 0
        self._passages = passages(page, english_vocabulary()) if page else []
        cursor, spaced = self.textCursor(), QTextBlockFormat()
        spaced.setTopMargin(self.fontMetrics().height() / 3)
        for block in page.blocks if page else ():
            if block.kind is BlockKind.TABLE:
                self._insert_table(cursor, block)
                continue
            if cursor.positionInBlock():
                cursor.insertBlock(spaced)
            self._insert_lines(cursor, block.lines, bold=block.kind is BlockKind.HEADING)
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def mark(self, sentence: str) -> None:
        def likeness(index: int) -> float:
            return fuzz.ratio(self._passages[index].text, sentence, processor=utils.default_process)

        # Of equal sentences, the one after the last that was marked is meant.
        order = [*range(self._marked, len(self._passages)), *range(self._marked)]
        best = max(order, key=likeness, default=None)
        if best is None or likeness(best) < _SAME_SENTENCE:
            self.setExtraSelections([])
            return
        self._marked, selections = best, []
        for start, end in (self._spans[id(word)] for word in self._passages[best].words):
            selections.append(selection := QTextEdit.ExtraSelection())
            selection.cursor = self.textCursor()
            selection.cursor.setPosition(start)
            selection.cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
            selection.format.setBackground(self.palette().highlight())
            selection.format.setForeground(self.palette().highlightedText())
        self.setExtraSelections(selections)
        if not self.hasFocus():  # someone who is selecting text keeps their place
            cursor = self.textCursor()
            cursor.setPosition(end)
            self.setTextCursor(cursor)

    def _insert_table(self, cursor: QTextCursor, block: Block) -> None:
        rows, style = list(filter(None, (block.heading, *block.rows))), QTextTableFormat()
        style.setBorderCollapse(True)
        style.setBorder(1)
        style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        style.setBorderBrush(self.palette().mid())
        style.setCellPadding(3)
        table = cursor.insertTable(len(rows), len(rows[0]), style)
        assert table
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                inside = table.cellAt(down, across).firstCursorPosition()
                self._insert_lines(inside, cell.lines, bold=row is block.heading)
        cursor.movePosition(QTextCursor.MoveOperation.End)

    def _insert_lines(self, cursor: QTextCursor, lines: tuple[Line, ...], bold: bool) -> None:
        for line in lines:
            if line is not lines[0]:
                cursor.insertText("\N{LINE SEPARATOR}")
            for before, word in zip((None, *line.words), line.words, strict=False):
                style, start = QTextCharFormat(), cursor.position()
                style.setFontWeight(QFont.Weight.Bold if bold else QFont.Weight.Normal)
                style.setFontStrikeOut(Marking.STRUCK in word.marks)
                cursor.insertText(_shown(word, before), style)
                self._spans[id(word)] = start, cursor.position()


def _shown(word: Word, before: Word | None) -> str:
    boxes = (
        box for mark, box in _BOXES.items() if mark in word.marks and not (before and mark in before.marks)
    )
    return (" " if before else "") + "".join(boxes) + word.safe_text.replace(GAP, _UNREADABLE)
