"""Finds what hides part of a line, which the network cannot know of, and names why a line was not read."""

import re
from dataclasses import replace

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.checks.lookalikes import only_looks_latin
from vision.reading.detection.missed_print import is_block_of_lines
from vision.reading.page import GAP, Defect, Trust
from vision.reading.picture.ink import levels
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Sheet
from vision.reading.transcription.strip_word import StripWord

_SMALL_LINE_PX = 17.0  # with its margins, so that the letters are about 10 px high
_BLURRED, _VERY_BLURRED = 0.15, 0.2  # the width of the letters' edges, as a share of their height
_EDGE_GAP = 0.22  # of the letters' height: another letter could be hidden this near to an edge
_MIN_GLARE, _GLARE_LEAD = 185, 18  # grey levels: the least, and over the paper
_BLACK_ON_WHITE = 50  # grey levels
_UNIT_PX = 12  # to a line height, when what lies round a line is looked at
_VIETNAMESE = re.compile("[ơưƠƯồẠ]")  # the network knows a few of its letters, and drops the rest
_PERHAPS_VIETNAMESE = re.compile("[đĐăâêôàáãèéìíòóõùú]")


def _doubted(words: list[StripWord], columns: Image, reach: float) -> list[StripWord]:
    """No word is sure that is within `reach` of the columns marked, which span the region."""
    places = (np.flatnonzero(columns) + 0.5) / len(columns)
    hit = [np.any((places > word.start - reach) & (places < word.end + reach)) for word in words]
    return [
        replace(w, trust=min(w.trust, Trust.DOUBTFUL)) if h else w for w, h in zip(words, hit, strict=True)
    ]


def cut_by_edge(sheet: Sheet, region: Region, words: list[StripWord]) -> list[StripWord] | None:
    """If letters run up to the edge of what was seen, the words with those there in doubt."""
    if sheet.in_view(region):
        return None
    ink = sheet.ink(region)
    tallest = max((mark.height for mark in ink.marks), default=0)  # a bend makes the band higher than that
    gap = max(1, round(_EDGE_GAP * min(ink.size, tallest)))
    longer = replace(region, length_px=region.length_px * (1 + 2 * gap / ink.width))
    unseen = cv2.resize(sheet.as_ink(longer, sheet.scene.real), (ink.width + 2 * gap, len(ink.mask))) < 128
    near = cv2.dilate(unseen.astype(np.uint8), np.ones((3, 2 * gap + 1), np.uint8))[:, gap : gap + ink.width]
    rows = slice(max(ink.band[0], len(ink.mask) // 6), min(ink.band[1], len(ink.mask) * 5 // 6))
    columns = (near & ink.mask & ~unseen[:, gap : gap + ink.width])[rows].any(axis=0)
    for glyph in sheet.transcript(region).glyphs:  # in shadow, a letter may leave no mark
        column = min(max(round(glyph.x * ink.width), 0), ink.width - 1)
        span = slice(max(column - gap, 0), column + gap)
        about = slice(max(column - 3 * gap, 0), column + 3 * gap)  # a glyph's place is only rough
        unmarked = glyph.character.isalnum() and not ink.mask[rows, about].any()
        columns[column] |= bool(unmarked and near[len(near) // 2, span].any())
    doubted = _doubted(words, columns, 0.45 * ink.size / ink.width)
    spoilt = doubted != words or min(word.trust for word in words) < Trust.SURE
    return doubted if columns.any() and spoilt else None


def inside_loop(sheet: Sheet, region: Region, words: list[StripWord]) -> list[StripWord]:
    """The words that the loop holds or clips."""
    if sheet.scene.loop is None:
        return words
    strip = region.strip(sheet.scene.loop, height_px=12, mask=True)
    inside = strip[5:7].max(axis=0) > 128
    places = (np.arange(len(inside)) + 0.5) / len(inside)
    return [word for word in words if inside[(places >= word.start) & (places <= word.end)].sum() >= 2]


def _highlight(sheet: Sheet, region: Region) -> Image | None:
    """The columns of the region, and just past it, on which a patch far lighter than its paper lies."""
    unit, ends, sides = _UNIT_PX, 4, 3  # in line heights
    around = replace(region.grown(ends, sides), spine=())
    size_px = round(unit * around.line_height_px / region.line_height_px)
    strip = around.strip(sheet.scene.whiteness, height_px=size_px, rough=True)
    real = around.strip(sheet.scene.real, height_px=size_px, mask=True, rough=True) > 128
    band = np.s_[size_px // 2 - 2 : size_px // 2 + 2, ends * unit - 3 : -ends * unit + 3]
    ground = cv2.morphologyEx(strip, cv2.MORPH_OPEN, np.ones((5, 5), np.uint8))  # light letters are gone
    peak = int((ground * real)[band].max(initial=0))
    line = cv2.morphologyEx(strip, cv2.MORPH_CLOSE, np.ones((9, 9), np.uint8))[band]  # dark letters are gone
    if peak < _MIN_GLARE or levels(line, 25)[0] > peak - _GLARE_LEAD:  # the paper is as light as any patch
        return None
    bright = (line > peak - _GLARE_LEAD).any(axis=0)
    printed_on = bright & (strip[band] < peak - _BLACK_ON_WHITE).any(axis=0)
    if bright.mean() > 0.3 and printed_on.sum() > 0.35 * bright.sum():  # a white label: glare bleaches print
        return None
    light = ((ground > peak - _GLARE_LEAD / 2) & real).astype(np.uint8)
    _, labels = cv2.connectedComponents(light)
    patch = np.isin(labels, labels[band][light[band] > 0]).astype(np.uint8)
    inner, outer = (cv2.dilate(patch, np.ones((side, side), np.uint8)) > 0 for side in (9, 17))
    ring = strip[outer & ~inner & real]
    if not ring.size or peak - levels(ring, 75)[0] < _GLARE_LEAD:
        return None
    # A wall behind a sign is lighter too, but goes on and on.
    endless = sum(edge.any() for edge in (patch[0], patch[-1], patch[:, 0], patch[:, -1])) >= 2
    endless = endless or (inner & ~real).sum() > 0.3 * (inner & (patch == 0)).sum()
    return None if endless else patch[band].max(axis=0)


def under_glare(sheet: Sheet, region: Region, words: list[StripWord]) -> list[StripWord] | None:
    """If a highlight lies on the line or against its end, the words with those there in doubt, and a gap."""
    if (columns := _highlight(sheet, region)) is None:
        return None
    place = float(np.median(np.flatnonzero(columns)) / len(columns))
    place = -1.0 if columns[0] else 2.0 if columns[-1] else place
    words = _doubted(words, columns, 0.6 * region.line_height_px / region.length_px)
    return sorted(
        [*words, StripWord(GAP, Trust.UNREAD, place, place)], key=lambda word: word.start + word.end
    )


def under_finger(sheet: Sheet, region: Region, words: list[StripWord]) -> list[StripWord] | None:
    """If skin lies against an end of a line on pale paper, the words with that end in doubt, and a gap."""
    unit, past, rows = _UNIT_PX, 6 * _UNIT_PX, slice(5 * _UNIT_PX // 2 - 3, 5 * _UNIT_PX // 2 + 3)
    around = replace(region.grown(6, 2), spine=())
    strip = around.strip(sheet.scene.pixels, height_px=5 * unit, rough=True)
    if not (line := strip[rows, past:-past]).size:
        return None
    if (paper := np.array([levels(line[..., channel], 75)[0] for channel in range(3)])).min() < 110:
        return None
    blue, green, red = np.moveaxis(strip.astype(np.int16), 2, 0)
    skin = (
        (red - blue > paper[2] - paper[0] + 22) & (red > green + 8) & (green > blue) & (green < paper[1] - 20)
    )
    if not skin.any():
        return None
    is_paper = np.abs(strip - paper).max(axis=2) < 25

    def hidden(skin: Image, is_paper: Image) -> bool:
        against = skin[rows, past - unit // 2 : past + 2].mean() > 0.5
        # Paper shows beyond a finger or beside it, and not beyond the edge of a label on wood.
        beyond = (
            is_paper[rows, : past - unit].mean() > 0.15 or is_paper[:, past - unit : past - 6].mean() > 0.15
        )
        return bool(against and beyond)

    ends = [hidden(skin, is_paper), hidden(skin[:, ::-1], is_paper[:, ::-1])]
    if not any(ends) or skin[rows, past:-past].mean() > 0.3:
        return None
    columns = np.zeros(200, bool)
    columns[[0, -1]] = ends
    gaps = [[StripWord(GAP, Trust.UNREAD, place, place)] * covered for place, covered in enumerate(ends)]
    return [*gaps[0], *_doubted(words, columns, 0.5 / region.elongation), *gaps[1]]


def is_poor(sheet: Sheet, region: Region) -> bool:
    """Whether print is small or blurred enough for the network to be wrong and sure."""
    return region.line_height_px < _SMALL_LINE_PX or sheet.ink(region).blur > _VERY_BLURRED


def _vietnamese(words: list[StripWord]) -> bool:
    """Whether these are short words with accents, and some of their letters were dropped or guessed."""
    text = " ".join(word.text for word in words)
    lengths = [len(word.text) for word in words if word.text.isalpha()]
    spoilt = any(word.trust is not Trust.SURE and not word.has_digits for word in words)
    syllables = len(lengths) >= 2 and max(lengths) <= 6 and np.mean(lengths) <= 4
    return bool(_VIETNAMESE.search(text) or (spoilt and syllables and _PERHAPS_VIETNAMESE.search(text)))


def mostly_passed_over(words: list[StripWord]) -> bool:
    """Whether the network left out letters, as it does those that it has never seen."""
    gaps = [word.end - word.start for word in words if word.text == GAP]
    return _vietnamese(words) or len(gaps) >= 3 or sum(gaps) > 0.4 or all(not word.trust for word in words)


def in_unknown_script(sheet: Sheet, region: Region, words: list[StripWord]) -> bool:
    """Whether this is a line of clear print, of which the network can make little."""
    if _vietnamese(words):
        return True
    ink = sheet.ink(region)
    clear = ink.clean and not ink.dotted and ink.blur < _BLURRED and region.line_height_px > _SMALL_LINE_PX
    if not (clear and len(ink.marks) >= 3 and region.elongation > 1.8 and region.strength > 0.75):
        return False
    if not (sheet.scene.has_room_for(region) or ink.stands_alone):
        return False
    if only_looks_latin(sheet.transcript(region), ink):
        return True
    # On print as clear as this, the network hardly wavers over a letter that it knows.
    wavering = [
        glyph.confidence < 0.9 for glyph in sheet.transcript(region).glyphs if glyph.character.isalpha()
    ]
    if sum(wavering) >= max(2, 0.25 * len(wavering)):
        return True
    sure = sum(word.end - word.start for word in words if word.trust is Trust.SURE and not word.has_digits)
    unread = sum(word.end - word.start for word in words if word.trust is Trust.UNREAD)
    failed = sum(word.trust is not Trust.SURE and not word.has_digits for word in words)
    return sure < 0.35 and (failed >= 2 or unread > 0.4)


def cause(sheet: Sheet, region: Region) -> Defect:
    """The likeliest reason why a region in plain view was not read surely."""
    if region.line_height_px < _SMALL_LINE_PX:
        return Defect.SMALL
    if region.elongation < 4 and is_block_of_lines(sheet, region):
        return Defect.SMALL if region.line_height_px < 6 * _SMALL_LINE_PX else Defect.BLURRED
    return Defect.BLURRED if sheet.ink(region).blur > _BLURRED else Defect.UNCLEAR
