"""Pages made by hand, with no picture.

    page_of(heading("Oat bars"), "Keep cool.\\nEat soon.", table("Fat | 14 g", "Salt | 0.6 g"), codes=["123"])

A string is a label, or a paragraph if it has several lines. Blocks are stacked from the top, unless `at`
places them. A word may start with signs: `?` doubtful, `~` struck, `☑` ticked, `☐` unticked. `GAP` is unread.
"""

from dataclasses import dataclass, replace

from app.telling.page_words import running_text
from speech.vocabulary import english_vocabulary
from vision.reading.page import GAP, Block, BlockKind, Cell, Line, Marking, Page, PageCode, Trust, Word
from vision.reading.place import Place

_MARKS = {"~": Marking.STRUCK, "☑": Marking.TICKED, "☐": Marking.UNTICKED}
_LETTER_WIDTH, _LINE_PITCH, _COLUMN_WIDTH = 0.7, 1.6, 16  # in letter heights


@dataclass(frozen=True)
class Draft:
    kind: BlockKind
    lines: tuple[str, ...]
    size_px: float = 20
    at: tuple[float, float] | None = None
    headed: bool = False


def text(words, size_px=20, at=None):
    lines = tuple(words.split("\n"))
    return Draft(BlockKind.PARAGRAPH if len(lines) > 1 else BlockKind.LABEL, lines, size_px, at)


def heading(words, size_px=40, at=None):
    return replace(text(words, size_px, at), kind=BlockKind.HEADING)


def table(*rows, heading=None, size_px=20, at=None):
    """Each row has `|` between its cells."""
    return Draft(BlockKind.TABLE, (heading, *rows) if heading else rows, size_px, at, bool(heading))


def _line(words, x, y, size_px):
    made = []
    for written in words.split():
        plain = written.lstrip("?" + "".join(_MARKS)) or written
        signs = written.removesuffix(plain)
        trust = Trust.UNREAD if plain == GAP else Trust.DOUBTFUL if "?" in signs else Trust.SURE
        right = x + len(plain) * _LETTER_WIDTH * size_px
        place = Place(((x, y), (right, y), (right, y + size_px), (x, y + size_px)))
        made.append(Word(plain, trust, place, size_px, frozenset(_MARKS[s] for s in signs if s in _MARKS)))
        x = right + _LETTER_WIDTH * size_px
    return Line(tuple(made))


def _block(draft, x, y):
    size_px = draft.size_px
    tops = [(line, y + index * _LINE_PITCH * size_px) for index, line in enumerate(draft.lines)]
    if draft.kind is not BlockKind.TABLE:
        return Block(draft.kind, tuple(_line(line, x, top, size_px) for line, top in tops))
    rows = [
        tuple(
            Cell((_line(cell, x + column * _COLUMN_WIDTH * size_px, top, size_px),) if cell.strip() else ())
            for column, cell in enumerate(row.split("|"))
        )
        for row, top in tops
    ]
    return Block.table(rows[1:], rows[0]) if draft.headed else Block.table(rows)


def page_of(*drafts, codes=(), defects=(), cut_sides=()):
    blocks, y = [], 20.0
    for draft in (text(draft) if isinstance(draft, str) else draft for draft in drafts):
        blocks.append(_block(draft, *(draft.at or (20.0, y))))
        y = max(y, blocks[-1].place.box.bottom + draft.size_px)
    codes = tuple(PageCode(code) if isinstance(code, str) else code for code in codes)
    return Page(tuple(blocks), codes, tuple(defects), tuple(cut_sides))


def said(page):
    """All its passages, in English."""
    return running_text(page, english_vocabulary())
