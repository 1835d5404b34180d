"""Tells print from texture: the networks see a letter or two in any fur, grille or row of holes."""

import re

from vision.reading.overlooked import is_block_of_lines
from vision.reading.pieces import Piece
from vision.reading.result import Trust
from vision.reading.sheet import Sheet

_RULE, _RULE_HEIGHT_PX = re.compile(r"[-=*_.~#—· ]{3,}"), 10  # a row of dashes or stars, on the ink's strip
_SHAPES = re.compile(r"[\W_0Oo1IilC8cDQUuVvXx一二三十口日中]*")  # what holes, stripes and corners read as


def _convincing(sheet: Sheet, piece: Piece) -> bool:
    """Whether this piece alone shows that there is text in the picture."""
    region, sure = piece.region, piece.letters(Trust.SURE)
    text = "".join(word.text for word in piece.words if word.trust is Trust.SURE)
    ink, plain = sheet.ink(region), sheet.transcript(region)
    if sure >= 3 and not _SHAPES.fullmatch(text):
        return region.strength > 0.6 or sure >= 5
    if piece.letters(Trust.DOUBTFUL) >= 4 and not _SHAPES.fullmatch(piece.text) and plain.score > 0.8:
        return region.strength > 0.65
    if len(text) >= 2 and sure:
        least = min(plain.confidences or [0])
        if _SHAPES.fullmatch(text):
            return (
                region.strength > 0.8 and ink.clean and (least > 0.97 or bool(re.search(r"\d[.:]\d", text)))
            )
        return region.strength > 0.7 and (least > 0.97 or (ink.clean and text[-1].isdigit()))
    lone_figure = text.isdigit() and not _SHAPES.fullmatch(text) and len(ink.letters) == 1
    return lone_figure and ink.clean and plain.score > 0.99 and region.strength > 0.6


def _plainly_print(sheet: Sheet, piece: Piece) -> bool:
    """Whether a piece that could not be read is print all the same."""
    region = piece.region
    figures = any(
        w.has_digits and w.trust and len(w.text) > 1 and not _SHAPES.fullmatch(w.text) for w in piece.words
    )
    ink = sheet.ink(region)
    if figures and region.strength > 0.8 and (ink.clean or sheet.transcript(region).score > 0.8):
        return True
    if region.strength > 0.7 and region.elongation < 4 and ink.clean and is_block_of_lines(sheet, region):
        return True
    if not sheet.scene.has_room_for(region):
        lettered = (
            ink.clean and len(ink.marks) >= 3 and max(mark.width for mark in ink.marks) < 0.8 * ink.width
        )
        return (
            lettered
            and region.strength > 0.8
            and (region.elongation > 2.4 or sheet.transcript(region).score > 0.7)
        )
    return (
        region.strength > (0.72 if region.elongation > 5 else 0.8)
        and region.elongation > 2
        and len(ink.marks) >= 2
    )


def worth_keeping(sheet: Sheet, rows: list[list[Piece]]) -> list[list[Piece]]:
    """The pieces that are print. Where some plainly is, the rest need less to show for themselves."""
    pieces = [piece for row in rows for piece in row]
    lines = sum(piece.region.strength > 0.68 and piece.region.elongation > 4 for piece in pieces)
    if lines < 2 and not any(_convincing(sheet, piece) or _plainly_print(sheet, piece) for piece in pieces):
        return [[] for _ in rows]

    def is_print(piece: Piece, row: list[Piece]) -> bool:
        region = piece.region
        if _RULE.fullmatch(sheet.transcript(region).text) or sheet.ink(region).size < _RULE_HEIGHT_PX:
            return False
        if piece.letters(Trust.DOUBTFUL) >= 3 and not _SHAPES.fullmatch(piece.text):
            return True
        if piece.text and all(word.trust is Trust.SURE for word in piece.words):
            plain = region.strength > 0.7 and (len(piece.text) > 1 or piece.text.isdigit())
            return len(row) > 1 or plain or not _SHAPES.fullmatch(piece.text)
        beside_print = any(other.letters(Trust.SURE) for other in row) and region.strength > 0.6
        return (
            beside_print
            or _plainly_print(sheet, piece)
            or (
                region.strength > 0.6
                and region.elongation > 3
                and max(len(sheet.transcript(region).glyphs), len(sheet.ink(region).marks)) > 1
            )
        )

    return [[piece for piece in row if is_print(piece, row)] for row in rows]
