"""Deals with print in a script that the network lacks: Tesseract reads it, or else none of it is spoken."""

import re
from dataclasses import replace

from vision.frame import Image
from vision.reading.checks.defects import in_unknown_script, mostly_passed_over
from vision.reading.page import Defect, Trust
from vision.reading.picture.ink import evened
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Sheet
from vision.reading.transcription import tesseract
from vision.reading.transcription.pieces import Piece
from vision.reading.transcription.strip_word import StripWord, all_sure

_STRIP_HEIGHT_PX, _SAMPLE_LENGTH = 64, 14.0
_WIDER_MARGINS = (0.15, 0.15)
_DATE = re.compile(r"\d{2,4}([./:-]\d\d){1,2}(\d\d)?\.?")
_PLAINLY_LATIN = set("dfgijlqstvwzDFGJLQRSUVZ")  # no Cyrillic or Greek letter is taken for these


def _strip(sheet: Sheet, region: Region, margins: tuple[float, float] = (0.05, 0.06)) -> Image:
    return evened(region.grown(*margins).strip(sheet.scene.pixels, height_px=_STRIP_HEIGHT_PX))


def _read_in(language: str, sheet: Sheet, regions: list[Region]) -> list[list[StripWord]]:
    """Tesseract is touchy about margins, so a line that reads unsurely gets a second look with wider ones."""
    read = tesseract.read_strips([_strip(sheet, region) for region in regions], language)
    if unsure := [index for index, words in enumerate(read) if not all_sure(words)]:
        strips = [_strip(sheet, regions[index], _WIDER_MARGINS) for index in unsure]
        for index, words in zip(unsure, tesseract.read_strips(strips, language), strict=True):
            if all_sure(words):
                read[index] = words
    return read


def _has_known_letters(text: str) -> bool:
    """Whether there are letters that no foreign one is taken for. A unit's two are too few to tell by."""
    latin = sum(map(str.isalpha, text)) > 2 and bool(_PLAINLY_LATIN & set(text))
    return latin or any(character.isalpha() and character > "\u2e80" for character in text)


def _beyond_suspicion(piece: Piece) -> bool:
    """Whether a piece among foreign print is in a script that the network knows: "500 Mr" is not."""
    known = not any(map(str.isalpha, piece.text)) or _has_known_letters(piece.text)
    return known and all(word.trust is Trust.SURE for word in piece.words)


def _plainly_known(piece: Piece) -> bool:
    return sum(map(str.isalpha, piece.text)) >= 4 and _beyond_suspicion(piece)


def _lowered(piece: Piece, trust: Trust, defect: Defect) -> Piece:
    """A piece that is trusted no further, but for its dates and times, which need no words round them."""
    words = [w if _DATE.fullmatch(w.text) else replace(w, trust=min(w.trust, trust)) for w in piece.words]
    return Piece(piece.region, words, defect)


def _language(sheet: Sheet, longest: Region, upright: bool) -> tuple[str | None, bool]:
    """The language of a region, and whether it is upside down, unless other print shows it `upright`."""
    sample = longest.part(0, min(1.0, _SAMPLE_LENGTH / longest.elongation))
    found = tesseract.find_language([_strip(sheet, sample.turned(turn)) for turn in (0, 2)[: 2 - upright]])
    return (found[0], bool(found[1])) if found else (None, False)


def with_other_scripts(sheet: Sheet, rows: list[list[Piece]]) -> tuple[list[list[Piece]], bool]:
    """The rows with their foreign pieces read or withheld, and whether those lie upside down."""
    pieces = [piece for row in rows for piece in row]
    foreign = [piece for piece in pieces if in_unknown_script(sheet, piece.region, piece.words)]
    if upright := any(_plainly_known(piece) for piece in pieces if piece not in foreign):
        # Beside print that reads well, a line that only reads unsurely is more likely lettered oddly.
        odd = [piece for piece in foreign if not mostly_passed_over(piece.words)]
        foreign = [piece for piece in foreign if piece not in odd]
        rows = [[_lowered(p, Trust.DOUBTFUL, Defect.UNCLEAR) if p in odd else p for p in row] for row in rows]
        pieces = [piece for row in rows for piece in row]
    if not foreign:
        return rows, False
    longest = max((piece.region for piece in foreign), key=lambda region: region.elongation)
    language, over = _language(sheet, longest, upright)
    # One odd line among many that read well is more likely a logo or a fancy font.
    widespread = language or sum(p.region.length_px for p in foreign) > 0.3 * sum(
        p.region.length_px for p in pieces
    )
    suspects = [
        piece for piece in pieces if piece in foreign or (widespread and not _beyond_suspicion(piece))
    ]
    regions = [piece.region.turned(2 * over) for piece in suspects]
    read = _read_in(language, sheet, regions) if language else []
    replaced = {}
    for index, piece in enumerate(suspects):
        if read and read[index]:
            replaced[piece.region] = Piece(regions[index], read[index])
        elif widespread and (piece in foreign or not _has_known_letters(piece.text)):
            replaced[piece.region] = _lowered(piece, Trust.UNREAD, Defect.SCRIPT)
    return [[replaced.get(piece.region, piece) for piece in row] for row in rows], over
