"""Gives what was read its place and size in the picture."""

import unicodedata
from collections import Counter
from dataclasses import replace

import numpy as np

from vision.reading.codes.decoding import Code
from vision.reading.page import Defect, PageCode, Side, Word
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Scene, Sheet
from vision.reading.place import Place
from vision.reading.transcription.pieces import Piece

_LETTER_SHARE = 0.6  # of a region's height, where its ink cannot be measured
_OUTWARDS = {Side.LEFT: -1, Side.RIGHT: 1, Side.TOP: -1j, Side.BOTTOM: 1j}


def _plain(text: str) -> str:
    """Full-width forms and one-character units, such as ℃, become the usual characters."""
    text = text.replace("°℃", "℃").replace("°℉", "℉")
    return "".join(unicodedata.normalize("NFKC", c) if c in "℃℉" or "！" <= c <= "～" else c for c in text)


def stretch(region: Region, start: float, end: float) -> Region:
    """The part of a line between two shares of its length, on its bend if it has one."""
    part = region.part(start, end)
    if not region.spine:
        return part
    spine = np.sort(part.local(np.array(region.spine)))
    centre = part.centre + part.down * float(np.interp(0, spine.real, spine.imag))
    return replace(part, centre=centre, height_px=region.line_height_px, spine=(), spine_height_px=0)


def _letter_height_px(sheet: Sheet, region: Region) -> float:
    ink = sheet.ink(region)
    if not ink.clean or ink.dotted or not ink.letters:
        return _LETTER_SHARE * region.line_height_px
    return float(np.percentile([letter.height for letter in ink.letters], 85)) * region.length_px / ink.width


def placed_words(sheet: Sheet, piece: Piece) -> list[Word]:
    height_px = _letter_height_px(sheet, piece.region)
    return [
        Word(
            _plain(word.text),
            word.trust,
            Place.of(stretch(piece.region, word.start, word.end).corners + sheet.scene.origin),
            height_px,
        )
        for word in piece.words
    ]


def placed_code(scene: Scene, code: Code) -> PageCode:
    origin = scene.origin + scene.circled_origin
    place = None if code.outline is None else Place.of(code.outline @ (1, 1j) + origin)
    return PageCode(code.text, place, code.printed)


def _unseen_share(scene: Scene, region: Region) -> float:
    return float((region.strip(scene.real, height_px=12, mask=True) < 128).mean())


def cut_sides(scene: Scene, pieces: list[Piece]) -> tuple[Side, ...]:
    """For each piece that is cut, the way in which a step would take most of it out of the picture."""
    sides: Counter[Side] = Counter()
    for region in (piece.region for piece in pieces if piece.defect is Defect.CUT):
        moved = {
            side: _unseen_share(scene, replace(region, centre=region.centre + way * region.line_height_px))
            for side, way in _OUTWARDS.items()
        }
        sides[max(moved, key=moved.__getitem__)] += 1
    return tuple(side for side, _ in sides.most_common())
