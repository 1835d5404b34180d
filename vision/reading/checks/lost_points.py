"""Doubts a whole number that stands among amounts of money, and so is likely one whose point has faded."""

import re
from dataclasses import replace

from vision.reading.page import Defect, Trust
from vision.reading.transcription.pieces import Piece
from vision.reading.transcription.strip_word import StripWord

_AMOUNT = re.compile(r"\D{0,3}(\d+)[.,](\d\d)\D?")
_WHOLE = re.compile(r"([-−]?)[$£€]?(\d{3,5})[^\w%]?")
_COLUMN_WIDTH, _COLUMN_REACH = 0.6, 3.0  # line heights: between right ends, and up or down
_MIN_AMOUNTS = 3


def _right_end(piece: Piece, word: StripWord) -> complex:
    return piece.region.centre + piece.region.along * piece.region.length_px * (word.end - 0.5)


def _lost_its_point(piece: Piece, word: StripWord, amounts: list[tuple[str, complex]]) -> bool:
    if not (whole := _WHOLE.fullmatch(word.text)):
        return False
    sign, figures = whole.groups()
    under_one = len(figures) == 3 and figures[0] == "0"
    if len(amounts) < _MIN_AMOUNTS:
        return under_one and bool(sign)
    if under_one or (len(figures) > 3 and any(figures == same for same, _ in amounts)):
        return True
    scale = piece.region.along * piece.region.line_height_px
    offsets = [(end - _right_end(piece, word)) / scale for _, end in amounts]
    column = [at.imag for at in offsets if abs(at.real) < _COLUMN_WIDTH and abs(at.imag) < _COLUMN_REACH]
    return min(column, default=0) < 0 < max(column, default=0)


def with_lost_points_doubted(rows: list[list[Piece]]) -> list[list[Piece]]:
    amounts = [
        ("".join(amount.groups()), _right_end(piece, word))
        for row in rows
        for piece in row
        for word in piece.words
        if (amount := _AMOUNT.fullmatch(word.text))
    ]

    def checked(piece: Piece) -> Piece:
        lost = [word for word in piece.words if word.trust and _lost_its_point(piece, word, amounts)]
        words = [replace(word, trust=Trust.DOUBTFUL) if word in lost else word for word in piece.words]
        return piece if words == piece.words else Piece(piece.region, words, piece.defect or Defect.UNCLEAR)

    return [list(map(checked, row)) for row in rows]
