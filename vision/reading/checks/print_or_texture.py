"""Tells print from texture: the networks see a letter or two in any fur, grille or row of holes."""

import re

from vision.reading.checks.defects import cause
from vision.reading.detection.merging import LIKELY_STRENGTH
from vision.reading.detection.missed_print import is_block_of_lines
from vision.reading.page import Defect, Trust
from vision.reading.picture.regions import SQUARISH, Region, enclosing, overlap, rightwards
from vision.reading.picture.sheet import Sheet
from vision.reading.transcription.pieces import Piece

# What holes, stripes and corners read as.
_SHAPES = re.compile(r"[^\w$£€%]*(?:[_0Oo1IilC8cDQUuVvXx一二三十口日中][^\w$£€%]*)*")
_RULE, _RULE_HEIGHT_PX = re.compile(r"[-=*_.~#—· ]{3,}"), 10  # a row of dashes or stars, on the ink's strip
# The finder gives clear print about 0.85. The less that is read, the nearer to that a region must be.
_FAIR, _STRONG = 0.7, 0.8
_PROMISING, _READABLE, _FLAWLESS = 0.6, 0.75, 0.97  # the reader's confidence
_WORD, _LINE = 2.2, 4.0  # the elongation of a few letters, and of a few words


def promising(sheet: Sheet, regions: list[Region]) -> bool:
    """Whether there is enough sign of print to go on. The finder also marks whole things as letters."""
    likely = sorted((r for r in regions if r.strength >= LIKELY_STRENGTH), key=lambda r: -r.strength)
    if any(sheet.scene.has_room_for(region) and region.elongation > _WORD for region in likely):
        return True
    level = [
        region.facing(1) if region.elongation < SQUARISH else rightwards(region) for region in likely[:2]
    ]
    if any(sheet.ink(region).stands_alone for region in level):
        return True
    return any(sheet.transcript(region).score > _PROMISING for region in level)


def _convincing(sheet: Sheet, piece: Piece) -> bool:
    """Whether what was read in this piece shows that there is text in the picture."""
    strength, sure = piece.region.strength, piece.letters(Trust.SURE)
    text = "".join(word.text for word in piece.words if word.trust is Trust.SURE)
    ink, plain = sheet.ink(piece.region), sheet.transcript(piece.region)
    flawless = min(plain.confidences or [0]) > _FLAWLESS
    if sure >= 3 and not _SHAPES.fullmatch(text):
        return strength > LIKELY_STRENGTH or sure >= 5
    if piece.letters(Trust.DOUBTFUL) >= 7 and len(set(piece.text)) >= 4 and strength > _FAIR:
        return True
    if piece.letters(Trust.DOUBTFUL) >= 4 and not _SHAPES.fullmatch(piece.text):
        return plain.score > _READABLE + 0.05 and strength > LIKELY_STRENGTH + 0.05
    if _SHAPES.fullmatch(text):
        number = bool(re.search(r"\d[.:]\d|°", text))
        return len(text) >= 2 and sure > 0 and strength > _STRONG and ink.clean and (flawless or number)
    if flawless and ink.clean and re.search(r"\d[.:]\d", text):  # the finder is unsure of thin segments
        return True
    if len(text) >= 2:
        return strength > _FAIR and (flawless or (ink.clean and any(map(str.isdigit, text))))
    return text.isdigit() and len(ink.letters) == 1 and ink.clean and flawless and strength > LIKELY_STRENGTH


def _plainly_print(sheet: Sheet, piece: Piece) -> bool:
    """Whether a piece that could not be read is print all the same."""
    region, ink, score = piece.region, sheet.ink(piece.region), sheet.transcript(piece.region).score
    if piece.defect is Defect.SCRIPT and ink.stands_alone:
        return True
    numbers = [word.text for word in piece.words if word.has_digits and word.trust and len(word.text) > 1]
    if (
        region.strength > _STRONG
        and not all(map(_SHAPES.fullmatch, numbers))
        and (ink.clean or score > _STRONG)
    ):
        return True
    if (
        region.strength > _FAIR
        and region.elongation < _LINE
        and ink.clean
        and is_block_of_lines(sheet, region)
    ):
        return True
    if not sheet.scene.has_room_for(region):
        read = score > _READABLE and len(piece.text) >= 2
        flawless = score > _FLAWLESS and not _SHAPES.fullmatch(piece.text)
        if flawless and region.strength > _STRONG and ink.clean:
            return True
        lettered = ink.clean and len(ink.marks) >= 3 and max(m.width for m in ink.marks) < 0.8 * ink.width
        return lettered and region.strength > _STRONG and (region.elongation > _WORD or read)
    strong = region.strength > (_FAIR if region.elongation > _LINE + 1 else _STRONG)
    return strong and region.elongation > _WORD and len(ink.marks) >= 2 and (ink.clean or score > 0.5)


def _form_a_block(sheet: Sheet, pieces: list[Piece]) -> bool:
    """Whether pieces that show nothing alone are together a paragraph, too small or blurred to read."""
    likely = [piece for piece in pieces if piece.region.strength >= LIKELY_STRENGTH]
    if not likely:
        return False
    lines = [piece for piece in likely if piece.region.elongation > _LINE]
    if len(lines) >= 2 and sum(piece.letters(Trust.DOUBTFUL) for piece in lines) >= 12:
        return True
    longest = max((piece.region for piece in likely), key=lambda region: region.length_px)
    extent = enclosing([piece.region for piece in likely], longest)
    return is_block_of_lines(sheet, extent.grown(0.15, 0.15))


def _is_print_too(sheet: Sheet, piece: Piece, row: list[Piece]) -> bool:
    """Whether a piece is print, in a picture that is known to hold some."""
    region, ink, plain = piece.region, sheet.ink(piece.region), sheet.transcript(piece.region)
    if _RULE.fullmatch(plain.text) or ink.size < _RULE_HEIGHT_PX:
        return False
    if piece.letters(Trust.DOUBTFUL) >= 3 and not _SHAPES.fullmatch(piece.text):
        return True
    if piece.text and all(word.trust is Trust.SURE for word in piece.words):
        clear = region.strength > _FAIR and (len(piece.text) > 1 or piece.text.isdigit())
        return len(row) > 1 or clear or not _SHAPES.fullmatch(piece.text)
    beside_print = any(other.letters(Trust.SURE) for other in row)
    wordlike = region.elongation > _LINE - 1 and max(len(plain.glyphs), len(ink.marks)) > 1
    return (region.strength > LIKELY_STRENGTH and (beside_print or wordlike)) or _plainly_print(sheet, piece)


def _is_pattern(sheet: Sheet, piece: Piece) -> bool:
    """A woven or stamped pattern reads, unsurely, as a few characters over and over."""
    read = sheet.transcript(piece.region)
    return (
        len(read.text) >= 6 and len(set(read.text)) < 0.35 * min(len(read.text), 20) and read.score < _STRONG
    )


def _read_twice(piece: Piece, pieces: list[Piece]) -> bool:
    """Whether a small piece, such as a unit, was also read as part of a larger one that it lies in."""
    return 0 < len(piece.text) <= 4 and any(
        piece.text in other.text
        and len(other.text) > len(piece.text)
        and overlap(piece.region, other.region) > 0.6
        for other in pieces
    )


def _without_strays(sheet: Sheet, piece: Piece) -> Piece:
    """A character or two, in print that cannot otherwise be read, are more likely imagined than read."""
    if piece.letters(Trust.DOUBTFUL) > 2 or sheet.transcript(piece.region).score > _FLAWLESS:
        return piece
    return piece.lowered(Trust.UNREAD, piece.defect or cause(sheet, piece.region))


def worth_keeping(sheet: Sheet, rows: list[list[Piece]]) -> list[list[Piece]]:
    """The pieces that are print. Where some plainly is, the rest need less to show for themselves."""
    rows = [[piece for piece in row if not _is_pattern(sheet, piece)] for row in rows]
    pieces = [piece for row in rows for piece in row]
    rows = [[piece for piece in row if not _read_twice(piece, pieces)] for row in rows]
    if not any(_convincing(sheet, piece) for piece in pieces):
        block = _form_a_block(sheet, pieces)
        if not block and not any(_plainly_print(sheet, piece) for piece in pieces):
            return [[] for _ in rows]
        rows = [[_without_strays(sheet, piece) for piece in row] for row in rows]
        if block:
            return rows
    return [[piece for piece in row if _is_print_too(sheet, piece, row)] for row in rows]
