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
_BURNT_OUT, _MAX_PAPER = 248, 236  # grey levels; on whiter paper a highlight cannot be told from the paper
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
    columns = (near & ink.mask & ~unseen[:, gap : gap + ink.width])[ink.band[0] : ink.band[1]].any(axis=0)
    doubted = _doubted(words, columns, 0.45 * ink.size / ink.width)
    return (
        doubted if columns.any() and (doubted != words or min(w.trust for w in words) < Trust.SURE) else None
    )


def inside_loop(sheet: Sheet, region: Region, words: list[Word]) -> list[Word]:
    """The words that the loop holds or clips."""
    if sheet.scene.loop is None:
        return words
    strip = region.strip(sheet.scene.loop, height_px=12, mask=True)
    inside = strip[5:7].max(axis=0) > 128
    places = (np.arange(len(inside)) + 0.5) / len(inside)
    return [word for word in words if inside[(places >= word.start) & (places <= word.end)].sum() >= 2]


def under_glare(sheet: Sheet, region: Region, words: list[Word]) -> list[Word] | None:
    """If a highlight lies on the line or just past it, the words with those there in doubt, and a gap."""
    wider = region.grown(1.0, 0.5)
    strip = wider.strip(sheet.scene.pixels).min(axis=2)
    burnt = cv2.morphologyEx(
        (strip >= _BURNT_OUT).astype(np.uint8), cv2.MORPH_OPEN, np.ones((11, 13), np.uint8)
    )
    burnt &= wider.strip(sheet.scene.real, mask=True) > 128
    if not burnt[18:30].any():
        return None
    near, far = (cv2.dilate(burnt, np.ones((side, side), np.uint8)) > 0 for side in (5, 15))
    if far[12:36].mean() > 0.8 or (paper := np.percentile(strip[12:36][~far[12:36]], 60)) > _MAX_PAPER:
        return None
    # A highlight fades out, where a white wall behind a sign or a white letter has a sharp edge.
    # And it washes out the print at its rim, where white paper leaves that black.
    rim, darkest = strip[near & (burnt == 0)], np.percentile(strip[12:36], 2)
    if np.median(rim) < paper + 0.55 * (255 - paper) or np.percentile(rim, 2) < darkest + 0.3 * (
        paper - darkest
    ):
        return None
    columns = burnt[18:30].any(axis=0)
    ratio = wider.length_px / region.length_px
    places = ((np.flatnonzero(columns) + 0.5) / len(columns) - 0.5) * ratio + 0.5
    inner = np.histogram(places.clip(0, 1), 200, (0, 1))[0]
    gap = Word(GAP, Trust.UNREAD, float(np.median(places)), float(np.median(places)))
    words = _doubted(words, inner, 0.35 * region.line_height_px / region.length_px)
    return sorted([*words, gap], key=lambda word: word.start + word.end)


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
