"""Gives what was read its place and size in the picture."""

import re
import unicodedata
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from vision.reading.codes.decoding import Code
from vision.reading.layout.levelling import Level
from vision.reading.layout.spans import Span
from vision.reading.layout.struck import part_of, with_strokes
from vision.reading.page import GAP, Block, Defect, Marking, PageCode, Side, Trust, Word
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Scene, Sheet
from vision.reading.place import Place
from vision.reading.transcription.pieces import Piece, checked, read_row
from vision.reading.transcription.strip_word import StripWord

_LETTER_SHARE = 0.6  # of a region's height, where its ink cannot be measured
_MIN_LETTER_SHARE = 0.35  # lower marks are parts of letters
_WIDE_GAP, _MARGIN = 0.9, 0.12  # line heights: more than a typewriter's space, and a region's margin
_LED = re.compile(r"(?P<text>.*?)(?:[.·]{2,}[.·…]*|…[.·…]*|$)")
_OUTWARDS = {Side.LEFT: -1, Side.RIGHT: 1, Side.TOP: -1j, Side.BOTTOM: 1j}


def _plain(text: str) -> str:
    """Full-width forms and one-character units, such as ℃, become the usual characters."""
    text = text.replace("°℃", "℃").replace("°℉", "℉")
    return "".join(unicodedata.normalize("NFKC", c) if c in "℃℉" or "！" <= c <= "～" else c for c in text)


def _stretch(region: Region, start: float, end: float) -> Region:
    """The part of a line between two shares of its length, on its bend if it has one."""
    part = region.part(start, end)
    if not region.spine:
        return part
    spine = np.sort(part.local(np.array(region.spine)))
    centre = part.centre + part.down * float(np.interp(0, spine.real, spine.imag))
    return replace(part, centre=centre, height_px=region.line_height_px, spine=(), spine_height_px=0)


def _letter_height_px(sheet: Sheet, region: Region) -> float:
    ink = sheet.ink(region)
    heights = [
        m.height for m in ink.marks if m.width < 3 * m.height and m.top > 0 and m.bottom < len(ink.mask)
    ]
    measured_px = sorted(heights or [0])[len(heights) * 85 // 100] * region.length_px / ink.width
    plausible = ink.clean and not ink.dotted and measured_px > _MIN_LETTER_SHARE * region.line_height_px
    return measured_px if plausible else _LETTER_SHARE * region.line_height_px


def _without_leaders(words: list[StripWord]) -> list[StripWord]:
    """A row of dots that leads to a price is a gap between two cells, and ends no sentence."""
    return [
        part_of(word, *found.span("text"))
        for word in words
        for found in _LED.finditer(word.text)
        if found["text"]
    ]


def _are_apart(before: StripWord, after: StripWord, line_height: float) -> bool:
    """A gap for hidden print has no true place, so it stays with its neighbour."""
    return after.start - before.end > _WIDE_GAP * line_height and GAP not in (before.text, after.text)


class Placer:
    """Turns pieces into spans of placed words, and remembers where each word came from."""

    def __init__(self, sheet: Sheet, level: Level) -> None:
        self.sheet, self.level = sheet, level
        self._sources: dict[Place, Piece] = {}

    def _word(self, piece: Piece, word: StripWord, height_px: float, struck: bool) -> Word:
        place = Place.of(_stretch(piece.region, word.start, word.end).corners + self.sheet.scene.origin)
        self._sources[place] = piece
        return Word(_plain(word.text), word.trust, place, height_px, frozenset([Marking.STRUCK] * struck))

    def spans(self, piece: Piece) -> list[Span]:
        """Parted at its wide gaps, since the finder can take neighbouring cells for one line."""
        region = piece.region
        if not piece.words:
            return [Span.of(self.level, region)]
        if not (printed := _without_leaders(piece.words)):
            return []
        marked, height_px = (
            with_strokes(self.sheet.ink(region), printed),
            _letter_height_px(self.sheet, region),
        )
        words = [self._word(piece, word, height_px, struck) for word, struck in marked]
        read, unit = [word for word, _ in marked], region.line_height_px / region.length_px
        cuts = [i for i in range(1, len(read)) if _are_apart(read[i - 1], read[i], unit)]
        spans = []
        for first, end in pairwise([0, *cuts, len(read)]):
            start = read[first].start - _MARGIN * unit if first else 0
            stop = read[end - 1].end + _MARGIN * unit if end < len(read) else 1
            span = Span.of(self.level, region.part(start, stop), words[first:end])
            edges = np.array([(word.start, word.end) for word in read[first:end]])
            edges = span.left + span.width * (edges - start) / (stop - start)
            spans.append(replace(span, word_extents=tuple(map(tuple, edges.tolist()))))
        return spans

    def read(self, region: Region) -> list[Span]:
        """Read a region that only the layout found."""
        pieces = (checked(self.sheet, piece) for piece in read_row(self.sheet, [region]))
        return [span for piece in pieces if piece.words for span in self.spans(piece)]

    def read_lone_mark(self, region: Region) -> list[Span]:
        """A mark by itself has no neighbours to bear it out, so it is read surely or not at all."""
        spans = self.read(region)
        if all(word.trust is Trust.SURE for span in spans for word in span.words):
            return spans
        return self.spans(Piece(region, [StripWord(GAP, Trust.UNREAD)], Defect.UNCLEAR))

    def pieces_in(self, blocks: list[Block]) -> list[Piece]:
        found = (self._sources.get(word.place) for block in blocks for word in block.words)
        return list({id(piece): piece for piece in found if piece}.values())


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
