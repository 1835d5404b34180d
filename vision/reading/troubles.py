"""Finds what hides part of a line, which the network cannot know of, and names why a line was not read."""

import re
from dataclasses import replace

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.regions import Region
from vision.reading.result import GAP, Trouble, Trust, Word
from vision.reading.sheet import Sheet

SMALL_LINE_PX = 13.0  # with its margins, so that the letters are about 7 px high
BLURRED = 0.2  # the width of the letters' edges, as a share of their height
_EDGE_GAP = 0.22  # of the letters' height: another letter could be hidden this near to an edge
_MIN_GLARE, _BURNT_OUT, _GLARE_LEAD = 185, 250, 18  # grey levels: the least, the usual, and over the paper
_VIETNAMESE = re.compile("[ơưƠƯồẠ]")  # the network knows a few of its letters, and drops the rest


def _doubted(words: list[Word], columns: Image, reach: float) -> list[Word]:
    """No word is sure that is within `reach` of the columns marked, which span the region."""
    places = (np.flatnonzero(columns) + 0.5) / len(columns)
    hit = [np.any((places > word.start - reach) & (places < word.end + reach)) for word in words]
    return [
        replace(w, trust=min(w.trust, Trust.DOUBTFUL)) if h else w for w, h in zip(words, hit, strict=True)
    ]


def cut_by_edge(sheet: Sheet, region: Region, words: list[Word]) -> list[Word] | None:
    """If letters run up to the edge of what was seen, the words with those there in doubt."""
    if sheet.as_ink(region.grown(0.2), sheet.scene.real).min():
        return None
    ink = sheet.ink(region)
    gap = round(_EDGE_GAP * ink.size)
    longer = replace(region, length_px=region.length_px * (1 + 2 * gap / ink.width))
    unseen = cv2.resize(sheet.as_ink(longer, sheet.scene.real), (ink.width + 2 * gap, len(ink.mask))) < 128
    near = cv2.dilate(unseen.astype(np.uint8), np.ones((3, 2 * gap + 1), np.uint8))[:, gap : gap + ink.width]
    rows = slice(max(ink.band[0], len(ink.mask) // 6), min(ink.band[1], len(ink.mask) * 5 // 6))
    columns = (near & ink.mask & ~unseen[:, gap : gap + ink.width])[rows].any(axis=0)
    doubted = _doubted(words, columns, 0.45 * ink.size / ink.width)
    spoilt = doubted != words or min(word.trust for word in words) < Trust.SURE
    return doubted if columns.any() and spoilt else None


def inside_loop(sheet: Sheet, region: Region, words: list[Word]) -> list[Word]:
    """The words that the loop holds or clips."""
    if sheet.scene.loop is None:
        return words
    strip = region.strip(sheet.scene.loop, height_px=12, mask=True)
    inside = strip[5:7].max(axis=0) > 128
    places = (np.arange(len(inside)) + 0.5) / len(inside)
    return [word for word in words if inside[(places >= word.start) & (places <= word.end)].sum() >= 2]


def _highlight(sheet: Sheet, region: Region) -> Image | None:
    """The columns of the region, and just past it, on which a patch far lighter than its paper lies."""
    unit, ends, sides = 12, 4, 3  # pixels to a line height, and line heights that are looked at round it
    around = replace(region.grown(ends, sides), spine=())
    size_px = round(unit * around.line_height_px / region.line_height_px)
    strip = around.strip(sheet.scene.pixels, height_px=size_px).min(axis=2)
    real = around.strip(sheet.scene.real, height_px=size_px, mask=True) > 128
    band = np.s_[size_px // 2 - 2 : size_px // 2 + 2, ends * unit - 3 : -ends * unit + 3]
    ground = cv2.morphologyEx(strip, cv2.MORPH_OPEN, np.ones((5, 5), np.uint8))  # light letters are gone
    peak = int((ground * real)[band].max(initial=0))
    light = ((ground > peak - _GLARE_LEAD / 2) & real).astype(np.uint8)
    _, labels = cv2.connectedComponents(light)
    patch = np.isin(labels, labels[band][light[band] > 0]).astype(np.uint8)
    inner, outer = (cv2.dilate(patch, np.ones((side, side), np.uint8)) > 0 for side in (9, 17))
    ring = strip[outer & ~inner & real]
    if peak < _MIN_GLARE or not ring.size or peak - np.percentile(ring, 75) < _GLARE_LEAD:
        return None
    # A wall behind a sign is lighter too, but goes on and on.
    endless = sum(edge.any() for edge in (patch[0], patch[-1], patch[:, 0], patch[:, -1])) >= 2
    paper = np.percentile(strip[size_px // 2 - 5 : size_px // 2 + 5, ends * unit : -ends * unit], 55)
    return (
        None if endless or (paper > peak - _GLARE_LEAD / 2 and peak < _BURNT_OUT) else patch[band].any(axis=0)
    )


def under_glare(sheet: Sheet, region: Region, words: list[Word]) -> list[Word] | None:
    """If a highlight lies on the line or against its end, the words with those there in doubt, and a gap."""
    if (columns := _highlight(sheet, region)) is None:
        return None
    place = float(np.median(np.flatnonzero(columns)) / len(columns))
    place = -1.0 if columns[0] else 2.0 if columns[-1] else place
    words = _doubted(words, columns, 0.6 * region.line_height_px / region.length_px)
    return sorted([*words, Word(GAP, Trust.UNREAD, place, place)], key=lambda word: word.start + word.end)


def under_finger(sheet: Sheet, region: Region, words: list[Word]) -> list[Word] | None:
    """If skin lies against an end of a line on pale paper, the words with that end in doubt, and a gap."""
    wider = region.grown(0.6)
    strip = wider.strip(sheet.scene.pixels, height_px=10).astype(np.int16)
    blue, green, red = np.moveaxis(strip, 2, 0)
    paper = np.percentile(strip[:, 6:-6], 70, axis=(0, 1)) if strip.shape[1] > 30 else np.zeros(3)
    skin = (
        (red - blue > paper[2] - paper[0] + 22) & (red > green + 8) & (green > blue) & (green < paper[1] - 20)
    )
    ends = [skin[2:8, 3:8].mean() > 0.7, skin[2:8, -8:-3].mean() > 0.7]
    if paper.min() < 110 or not any(ends) or skin[:, 10:-10].mean() > 0.3:
        return None
    columns = np.zeros(200, bool)
    columns[[0, -1]] = ends
    gaps = [[Word(GAP, Trust.UNREAD, place, place)] * int(hidden) for place, hidden in enumerate(ends)]
    return [*gaps[0], *_doubted(words, columns, 0.5 / region.elongation), *gaps[1]]


def in_unknown_script(sheet: Sheet, region: Region, words: list[Word]) -> bool:
    """Whether this is a line of clear print, of which the network can make little."""
    text = " ".join(word.text for word in words)
    if _VIETNAMESE.search(text):
        return True
    ink = sheet.ink(region)
    clear = (
        ink.clean
        and not ink.dotted
        and ink.blur < 0.75 * BLURRED
        and region.line_height_px > 1.3 * SMALL_LINE_PX
    )
    sure = sum(word.end - word.start for word in words if word.trust is Trust.SURE and not word.has_digits)
    unread = sum(word.end - word.start for word in words if word.trust is Trust.UNREAD)
    failed = sum(word.trust is not Trust.SURE and not word.has_digits for word in words)
    wordy = len(ink.marks) >= 3 and region.elongation > 1.8
    return clear and wordy and region.strength > 0.75 and sure < 0.35 and (failed >= 2 or unread > 0.4)


def cause(sheet: Sheet, region: Region) -> Trouble:
    """The likeliest reason why a region in plain view was not read surely."""
    if region.line_height_px < 1.3 * SMALL_LINE_PX:
        return Trouble.SMALL
    return Trouble.BLURRED if sheet.ink(region).blur > 0.75 * BLURRED else Trouble.UNCLEAR
