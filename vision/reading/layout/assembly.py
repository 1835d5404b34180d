"""Makes the page from the pieces that were read."""

from collections import Counter
from statistics import median

from vision.reading.codes.decoding import Code
from vision.reading.layout.placing import cut_sides, placed_code, placed_words
from vision.reading.layout.reading_order import Row
from vision.reading.page import Block, BlockKind, Defect, Line, Page
from vision.reading.picture.sheet import Sheet
from vision.reading.transcription.pieces import Piece
from vision.reading.transcription.strip_word import StripWord

_HEADING_SIZE = 1.25  # times the page's usual letters


def _pause_between(row: Row, last: StripWord, following: Piece, listed: bool) -> bool:
    """Whether the next row starts afresh. A wrong pause changes the sense: "not more than. 4 tablets"."""
    first = following.words[0]
    if first.text[0].isdigit():
        return last.text[-1].isdigit()
    if first.text[0].islower():
        return False
    would_fit = row.spare_px > (first.end - first.start) * following.region.length_px * 1.3
    runs_on = (last.text.islower() and len(last.text) <= 4) or (first.text.isupper() and last.text.isupper())
    return row.ends_paragraph or (listed and (len(row.regions) > 1 or (would_fit and not runs_on)))


def _block(lines: list[Line], usual_px: float) -> Block:
    if median(word.letter_height_px for line in lines for word in line.words) > _HEADING_SIZE * usual_px:
        return Block(BlockKind.HEADING, tuple(lines))
    return Block(BlockKind.LABEL if len(lines) == 1 else BlockKind.PARAGRAPH, tuple(lines))


def _blocks(sheet: Sheet, kept: list[tuple[Row, list[Piece]]]) -> tuple[Block, ...]:
    groups: list[list[Line]] = [[]]
    for index, (row, pieces) in enumerate(kept):
        groups[-1].append(Line(tuple(word for piece in pieces for word in placed_words(sheet, piece))))
        last = pieces[-1].words[-1]
        if index + 1 < len(kept) and not last.text.endswith("-"):
            groups += [[]] * bool(_pause_between(row, last, kept[index + 1][1][0], len(kept) > 2))
    heights = [word.letter_height_px for lines in groups for line in lines for word in line.words]
    return tuple(_block(lines, median(heights)) for lines in groups if lines)


def assemble_page(sheet: Sheet, rows: list[Row], read: list[list[Piece]], codes: list[Code]) -> Page:
    """`read` has the pieces of each of `rows`, or of the first few while the rest are being read."""
    kept = [(row, pieces) for row, pieces in zip(rows, read, strict=False) if pieces]
    pieces = [piece for row in read for piece in row]
    spoilt: Counter[Defect] = Counter()
    for piece in pieces:
        if piece.defect:
            spoilt[piece.defect] += round(piece.region.length_px)
    return Page(
        _blocks(sheet, kept),
        tuple(placed_code(sheet.scene, code) for code in codes),
        tuple(defect for defect, _ in spoilt.most_common()),
        cut_sides(sheet.scene, pieces),
    )
