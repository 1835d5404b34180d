"""Makes the page from the pieces that were read."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import compress, groupby, takewhile
from math import inf
from statistics import median

from vision.reading.codes.decoding import Code
from vision.reading.layout.choices import with_choices
from vision.reading.layout.columns import read_in_turn, sections
from vision.reading.layout.empty_cells import with_missed_cells
from vision.reading.layout.flow import paragraphs
from vision.reading.layout.levelling import Level, level_of
from vision.reading.layout.placing import Placer, cut_sides, placed_code
from vision.reading.layout.reading_order import Row
from vision.reading.layout.rules import is_ruled
from vision.reading.layout.spans import Span
from vision.reading.layout.tables import Table, tables_and_lines
from vision.reading.page import GAP, Block, BlockKind, Cell, Defect, Line, Marking, Page
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Sheet
from vision.reading.transcription.pieces import Piece

_HEADING_SIZE = 1.25  # times the page's usual letters
_MAX_HEADING_LINES = 3
_PATCH_SIZE = 3.0  # times the usual line's height
_SAME_AXIS = 0.7  # the cosine of the angle between lines that are laid out together


def arranged(sheet: Sheet, level: Level, spans: list[Span]) -> Iterator[Table | list[Span]]:
    """The tables, and the lines of each paragraph, in the order of reading."""
    ruled, listed = partial(is_ruled, level, sheet.scene.pixels), len(spans) > 2
    for section in sections(spans, partial(read_in_turn, ruled)):
        for _, run in groupby(tables_and_lines(section, ruled), key=type):
            parts = list(run)
            yield from (part for part in parts if isinstance(part, Table))
            if lines := [part for part in parts if isinstance(part, Span)]:
                yield from paragraphs(lines, listed)


def _table_block(table: Table) -> Block:
    def is_read(row: list[list[Span]]) -> bool:
        return all(span.words for cell in row for span in cell)

    rows = [
        tuple(Cell(tuple(span.line for span in cell)) for cell in row)
        for row in takewhile(is_read, table.rows)
    ]
    return Block.table(rows[1:], rows[0]) if table.headed and rows else Block.table(rows)


def _text_block(spans: list[Span], usual_px: float) -> Block:
    box = spans[0].words[0].marks - {Marking.STRUCK}  # a label's later lines are ticked with its first
    lines = tuple(Line(tuple(replace(w, marks=w.marks | box) for w in span.words)) for span in spans)
    height_px = median(word.letter_height_px for line in lines for word in line.words)
    if height_px > _HEADING_SIZE * usual_px and len(lines) <= _MAX_HEADING_LINES:
        return Block(BlockKind.HEADING, lines)
    return Block(BlockKind.LABEL if len(lines) == 1 else BlockKind.PARAGRAPH, lines)


def _blocks(placer: Placer, spans: list[Span]) -> Iterator[Block]:
    """As far as the first span that is still to be read, since what follows that could belong with it."""
    usual_px = median([word.letter_height_px for span in spans for word in span.words] or [0])
    for part in arranged(placer.sheet, placer.level, spans):
        if isinstance(part, Table):
            block = _table_block(with_missed_cells(placer, part))
            yield from [block] * bool(block.lines)
            if len(block.lines) < len(part.rows):
                return
        elif part[0].words:
            yield _text_block(part, usual_px)
        else:
            return


def _groups(pieces: list[Piece]) -> Iterator[list[Piece]]:
    """Print that lies across the first, as on a box's edge, is laid out by itself.

    So is a large unread patch, which would draw the rows that it covers into one.
    """
    usual_px = median([piece.region.line_height_px for piece in pieces if piece.text] or [inf])
    large = [
        p.region.line_height_px > _PATCH_SIZE * usual_px and bool(p.words) and not p.text for p in pieces
    ]
    if any(large):
        yield from _groups([piece for piece, is_large in zip(pieces, large, strict=True) if not is_large])
        yield from ([piece] for piece in compress(pieces, large))
        return
    while pieces:
        along = pieces[0].region.along
        same = [abs((piece.region.along / along).real) > _SAME_AXIS for piece in pieces]
        yield [piece for piece, kept in zip(pieces, same, strict=True) if kept]
        pieces = [piece for piece, kept in zip(pieces, same, strict=True) if not kept]


def assemble_page(sheet: Sheet, rows: list[Row], read: list[list[Piece]], codes: list[Code]) -> Page:
    """`read` has the pieces of each of `rows`, or of the first few while the rest are being read."""
    waiting: list[Region] = [region for row in rows[len(read) :] for region in row.regions]
    pieces = [piece for row in read for piece in row]
    blocks: list[Block] = []
    kept: list[Piece] = []
    for group in _groups([*pieces, *(Piece(region, []) for region in waiting)] if pieces else []):
        placer = Placer(sheet, level_of([piece.region for piece in group]))
        spans = [span for piece in group for span in placer.spans(piece)]
        if spans := with_choices(placer.level, sheet.scene, spans, placer.read):
            made = list(_blocks(placer, spans))
            blocks += made
            kept += placer.pieces_in(made)
        if waiting:
            break
    spoilt: Counter[Defect] = Counter()
    for piece in kept:
        if piece.defect:
            spoilt[piece.defect] += round(piece.region.length_px)
    if not spoilt and any(word.text == GAP for block in blocks for word in block.words):
        spoilt[Defect.UNCLEAR] = 1
    return Page(
        tuple(blocks),
        tuple(placed_code(sheet.scene, code) for code in codes),
        tuple(defect for defect, _ in spoilt.most_common()),
        cut_sides(sheet.scene, kept),
    )
