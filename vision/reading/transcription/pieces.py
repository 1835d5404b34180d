"""Reads a row of regions into pieces of text, each with what is wrong with it."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, replace

from vision.reading.checks import defects
from vision.reading.page import Defect, Trust
from vision.reading.picture.regions import Region, enclosing
from vision.reading.picture.sheet import Sheet
from vision.reading.transcription.displays import may_be_display, read_display
from vision.reading.transcription.prices import price_with_small_cents
from vision.reading.transcription.strip_word import StripWord, all_sure
from vision.reading.transcription.words import read_words

_FIGURES = re.compile(r"\W{0,2}[\d.,:' °]+\W?\w{0,2}")
_WHOLE = re.compile(r"-?\d{3,}(?![.,:/-]?\d)")
_UNIT = re.compile(r"[°℃℉%].?|[A-Za-z/ ]{2,6}")
_SURE_OF_NO_POINT = 0.8  # the network's confidence in each of a whole number's large figures
_DASHES = ("-", "−", "–", "—", "一")
_REACH = 0.7  # line heights past a number's ends, where the finder can miss a sign or a thin figure


@dataclass(frozen=True)
class Piece:
    region: Region
    words: list[StripWord]
    defect: Defect | None = None

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words if word.trust)

    def letters(self, least: Trust) -> int:
        return sum(c.isalnum() for word in self.words if word.trust >= least for c in word.text)

    def lowered(self, trust: Trust, defect: Defect) -> "Piece":
        words = [replace(word, trust=min(word.trust, trust)) for word in self.words]
        return Piece(self.region, words, defect)


def _with_missed_ends(sheet: Sheet, region: Region, row: list[Region]) -> Region:
    """A number's region, made longer to take in marks that its ends cut or only just miss."""
    longer = region.grown(_REACH)
    ink = sheet.ink(longer)
    if not ink.clean or ink.dotted:
        return region
    margin = _REACH * region.line_height_px / longer.length_px * ink.width
    left, right = margin, ink.width - margin
    for mark in ink.marks:
        level = ink.band[0] - 0.1 * ink.size <= mark.top and mark.bottom <= ink.band[1] + 0.1 * ink.size
        place = longer.centre + longer.along * longer.length_px * (mark.x / ink.width - 0.5)
        taken = any(other.contains(place) for other in row if other is not region)
        whole = mark.left > 0 and mark.right < ink.width and max(mark.width, mark.height) > 0.2 * ink.size
        if level and whole and not taken:
            left, right = min(left, mark.left - 0.15 * ink.size), max(right, mark.right + 0.15 * ink.size)
    if right - left < ink.width - 2 * margin + 0.2 * ink.size:
        return region
    return longer.part(left / ink.width, right / ink.width)


def _unit_after(sheet: Sheet, region: Region, figures: Region) -> list[Piece]:
    """What stands after a display's figures in the region that held them, if it reads surely as a unit."""
    start = float(region.local(figures.corners).real.max()) / region.length_px + 0.5
    if (1 - start) * region.length_px < 0.3 * figures.height_px:
        return []
    rest = region.part(start, 1).grown(0.05)
    unit = Piece(rest, read_words(sheet, rest))
    return [unit] * bool(all_sure(unit.words) and _UNIT.fullmatch(unit.text))


def _read(sheet: Sheet, region: Region, row: list[Region]) -> list[Piece]:
    if region.elongation < 6 and _FIGURES.fullmatch(sheet.transcript(region).text):
        region = _with_missed_ends(sheet, region, row)
    words = read_words(sheet, region, defects.is_poor(sheet, region))
    if not may_be_display(sheet, region, words):
        return [Piece(region, words)]
    if display := read_display(sheet, region):
        figures, value = display
        same = re.compile(rf"\D*{re.escape(value.text)}\D*")
        sure = [word.text for word in words if min(word.trust, value.trust) is Trust.SURE]
        if not any(map(same.fullmatch, sure)) or not sheet.in_view(region):
            return [Piece(figures, [value]), *_unit_after(sheet, region, figures)]
    elif min(sheet.transcript(region).confidences) < _SURE_OF_NO_POINT:
        words = [replace(w, trust=min(w.trust, Trust.DOUBTFUL)) if _WHOLE.match(w.text) else w for w in words]
    return [Piece(region, words)]


def _with_prices(sheet: Sheet, pieces: list[Piece]) -> list[Piece]:
    """Join a large number to the sign and the cents that stand small beside it."""
    for large in sorted(pieces, key=lambda piece: -piece.region.height_px):
        if large not in pieces or large.region.elongation > 5 or not re.search(r"\d\W*$", large.text):
            continue
        group = [
            piece
            for piece in pieces
            if abs(piece.region.centre - large.region.centre)
            < (piece.region.length_px + large.region.length_px) / 2 + 0.4 * large.region.height_px
            and (
                piece is large or (piece.region.elongation < 2.5 and not re.search(r"[^\W\d]{2}", piece.text))
            )
        ]
        text = unicodedata.normalize("NFKC", "".join(piece.text for piece in group))
        figures = Counter(filter(str.isdigit, text))
        if figures.total() < 3 or re.search(r"[^\W\d]{2}|\d[.,:]\d{1,2}(?!\d)", text):
            continue
        region = (
            enclosing([piece.region for piece in group], large.region) if len(group) > 1 else large.region
        )
        price = price_with_small_cents(sheet, region.grown(0.1))
        # A display's loose segments can pass for small figures, so both readings must have the same ones.
        if (
            price
            and set(figures) <= set(price.text)
            and (Counter(filter(str.isdigit, price.text)) - figures).total() <= 1
        ):
            place = pieces.index(group[0])
            pieces = [piece for piece in pieces if piece not in group]
            pieces.insert(place, Piece(region, [price]))
    return pieces


def _with_minus_signs(pieces: list[Piece]) -> list[Piece]:
    """Join a dash that was found on its own to the number just after it."""
    joined: list[Piece] = []
    for piece in pieces:
        dash, region = joined[-1] if joined else None, piece.region
        first, *rest = piece.words
        if (
            len(joined) == 1
            and dash
            and dash.text in _DASHES
            and first.text[0].isdigit()
            and region.grown(0.7).contains(dash.region.centre)
        ):
            joined[-1] = Piece(region, [replace(first, text="-" + first.text), *rest])
        else:
            joined.append(piece)
    return joined


def checked(sheet: Sheet, piece: Piece) -> Piece:
    """The part of a piece that is in the loop, with what edges and highlights hide put in doubt."""
    region, words = piece.region, defects.inside_loop(sheet, piece.region, piece.words)
    if not words:
        return Piece(region, [])
    if piece.defect is Defect.SCRIPT and not piece.text:
        return Piece(region, words, Defect.SCRIPT)
    if marked := defects.under_glare(sheet, region, words):
        return Piece(region, marked, Defect.GLARE)
    if len(words) == len(piece.words) and (marked := defects.under_finger(sheet, region, words)):
        return Piece(region, marked, Defect.COVERED)
    if piece.defect is None and (marked := defects.cut_by_edge(sheet, region, words)):
        return Piece(region, marked, Defect.CUT)
    if any(word.trust is not Trust.SURE for word in words):
        return Piece(region, words, piece.defect or defects.cause(sheet, region))
    return Piece(region, words, Defect.GOES_ON if len(words) < len(piece.words) else None)


def read_row(sheet: Sheet, regions: list[Region]) -> list[Piece]:
    """The pieces of one row, as the network reads them."""
    pieces = [piece for region in regions for piece in _read(sheet, region, regions)]
    return _with_prices(sheet, _with_minus_signs(pieces))
