"""Finds the words that a stroke goes through."""

import re
from dataclasses import replace
from itertools import pairwise, product

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.picture.ink import Ink
from vision.reading.transcription.strip_word import StripWord

_FAINTEST = 0.3  # of the print's darkness: a pen's stroke can be thinner and paler
_MIN_LENGTH, _GAP = (
    0.65,
    0.15,
)  # letter heights: of a stroke through one figure, and of what is left of a space
_MAX_BREAKS = 0.015  # of its length
_BARE_STRETCHES = 0.4  # for each letter height of its length, in which a stroke runs alone
_WORTH_STRIKING = re.compile(r"[0-35-9]|[^\W_].*[^\W_]")  # a dash, a t and a 4 have bars of their own
_PART = re.compile(
    r"[^-–—](?:(?<=\d)-(?=\d)|(?<![a-z])\d|(?![$£€]\d)[^-–—\d])*"
)  # "£7£4" and "20mg10mg" have two
_MAX_INKED = 0.6  # of the strip's middle; with more, the paper between two rules was taken for ink
_MAX_OFF_MIDDLE = 0.2  # of the strip's height; further out lie rules and other lines
_BESIDE = 0.22  # letter heights from a stroke, at which ink is looked for
_MIN_LETTERED = 0.12  # the share of its length that has letters just above it, and just below
# Letters' own bars can line up, but do not stand out at an end, or in a word as short as "be" at both.
_SHORT, _OVERSHOOT_PX, _MAX_SHORT_SLOPE = 2.4, 3, 0.5
_BAR_OF_FOUR = 0.64  # letter heights from the top; a 4's own bar lies lower
_MAX_END_DEPTH = 0.45  # letter heights of ink where a stroke, or the two of a cross, stand out
# The levels of a stroke's two ends, from the letters' top to their foot, where serifs can join.
_ENDS = np.array(
    [ends for ends in product(np.linspace(-0.15, 1.15, 40), repeat=2) if 0.6 <= sum(ends) <= 1.44]
)


def _unbroken_line(dark: Image, ink: Ink, left: int, right: int) -> Image | None:
    """For each of the strip's columns, the row of the darkest straight line that crosses these ones whole."""
    columns = np.linspace(left, right - 1, min(right - left, 240)).astype(int)
    inked = np.flatnonzero(ink.mask[:, left:right].any(axis=1))
    top, bottom = (max(inked[0], ink.band[0]), min(inked[-1], ink.band[1])) if len(inked) else ink.band
    lines = top + (bottom - top) * _ENDS
    lines = lines[np.abs(lines.mean(axis=1) / len(dark) - 0.5) < _MAX_OFF_MIDDLE]
    for sample in (columns[::8], columns):  # the first look leaves few for the second
        rows = lines[:, :1] + (lines[:, 1:] - lines[:, :1]) * (sample - left) / (right - left)
        along = dark[rows.round().astype(int).clip(0, len(dark) - 1), sample]
        whole = (along <= _FAINTEST).sum(axis=1) <= _MAX_BREAKS * len(columns)
        lines, along = lines[whole], along[whole]
    if not len(lines):
        return None
    start, end = lines[np.sort(along)[:, len(columns) // 20].argmax()]
    return start + (end - start) * (np.arange(ink.width) - left) / (right - left)


def _has_stroke(dark: Image, ink: Ink, left: int, right: int) -> bool:
    """Whether a straight line goes through the letters in these columns, and shows alone between them."""
    if right - left < _MIN_LENGTH * ink.size or (line := _unbroken_line(dark, ink, left, right)) is None:
        return False
    rows = (line + _BESIDE * ink.size * np.array([[-1], [0], [1]])).round().astype(int).clip(0, len(dark) - 1)
    above, on, below = dark[rows, np.arange(ink.width)]
    if min((side[left:right] > _FAINTEST).mean() for side in (above, below)) < _MIN_LETTERED:
        return False
    breaks = np.flatnonzero(on <= _FAINTEST)
    start, end = breaks[breaks < left].max(initial=-1) + 1, breaks[breaks >= right].min(initial=ink.width)
    bare = (np.maximum(above, below) < 0.4 * on)[start:end]
    stretches = np.count_nonzero(np.diff(bare.astype(int), prepend=0) == 1)
    level = abs(line[right - 1] - line[left]) < _MAX_SHORT_SLOPE * (right - left)
    high = line[left:right].mean() < ink.band[0] + _BAR_OF_FOUR * ink.size
    overshoots = [bare[:_OVERSHOOT_PX].all(), bare[-_OVERSHOOT_PX:].all()]
    length = (right - left) / ink.size
    stands_out = bare[[0, -1]].any() if length >= _SHORT else all(overshoots) and level and high
    if stretches < max(2, _BARE_STRETCHES * length) or not stands_out:
        return False
    # Letters that merely touch are joined by less than a stroke is dark anywhere else.
    return bool(np.percentile(on[left:right], 2) > 0.55 * np.median(on[start:end][bare]))


def part_of(word: StripWord, first: int, end: int) -> StripWord:
    """Some of its characters, placed as if all were equally wide."""
    share = (word.end - word.start) / len(word.text)
    return replace(
        word, text=word.text[first:end], start=word.start + share * first, end=word.start + share * end
    )


def _unglued(word: StripWord, blobs: Image, ink: Ink) -> list[StripWord]:
    """A stroke is read as a dash where it runs into a space, or hides the space: "2 3" becomes "23"."""
    gaps = [
        (a + b) / 2 / ink.width
        for a, b in zip(blobs[:-1, 1], blobs[1:, 0], strict=True)
        if b - a > _GAP * ink.size
    ]
    inner = (
        round(len(word.text) * (x - word.start) / (word.end - word.start))
        for x in gaps
        if word.start < x < word.end
    )
    cuts = {cut for cut in inner if word.text.isdigit()}
    parts = []
    for found in _PART.finditer(word.text):
        edges = [
            found.start(),
            *sorted(cut for cut in cuts if found.start() < cut < found.end()),
            found.end(),
        ]
        parts += [part_of(word, first, end) for first, end in pairwise(edges)]
    return parts or [word]


def _extent(word: StripWord, blobs: Image, ink: Ink) -> tuple[int, int]:
    """The columns that a stroke through it must cross. A word's ends are only roughly known."""
    start, end = word.start * ink.width, word.end * ink.width
    left, right = blobs[(np.minimum(blobs[:, 1], end) - np.maximum(blobs[:, 0], start)).argmax()]
    if max(right - left, end - start) < _SHORT * ink.size and right - left > 0.6 * (end - start):
        return left + 2, right - 2
    return max(round(start + 0.2 * ink.size), 0), min(round(end - 0.2 * ink.size), ink.width)


def _struck(dark: Image, ink: Ink, blobs: Image, words: list[StripWord]) -> set[int]:
    extents, struck = [_extent(word, blobs, ink) for word in words], set[int]()
    for first, (left, _) in enumerate(extents):
        reach = blobs[blobs[:, 0] <= left, 1].max(initial=0)
        lasts = [last for last in range(first, len(words)) if extents[last][1] <= reach]
        for last in reversed(lasts) if first not in struck else ():
            text = "".join(word.text for word in words[first : last + 1])
            if _WORTH_STRIKING.search(text) and _has_stroke(dark, ink, left, extents[last][1]):
                struck.update(range(first, last + 1))
                break
    return struck


def _without_rules(ink: Ink) -> Ink:
    """A rule over or under the letters would be measured as part of them."""
    off_middle = np.abs(np.linspace(-0.5, 0.5, len(ink.mask))) > _MAX_OFF_MIDDLE
    ruled = np.convolve(off_middle & (ink.mask.mean(axis=1) > 0.7), np.ones(5), "same") > 0
    return replace(ink, mask=ink.mask * ~ruled[:, None]) if ruled.any() else ink


def _may_be_struck(depths: Image, ink: Ink) -> bool:
    """A quick test that most print fails: ink that runs on for several letters, or is thin at both ends."""
    if len(depths) < max(_MIN_LENGTH * ink.size, 2 * _OVERSHOOT_PX):
        return False
    ends = depths[[_OVERSHOOT_PX - 1, -_OVERSHOOT_PX]]
    return bool(len(depths) > _SHORT * ink.size or ends.max() < _MAX_END_DEPTH * ink.size)


def with_strokes(ink: Ink, words: list[StripWord]) -> list[tuple[StripWord, bool]]:
    """The words that were read from this ink, each with whether it is struck."""
    inked = ink.mask[len(ink.mask) * 3 // 10 : -len(ink.mask) * 3 // 10].mean()
    if not any(word.trust for word in words) or not ink.clean or ink.dotted or not 0 < inked < _MAX_INKED:
        return [(word, False) for word in words]
    ink = _without_rules(ink)
    dark = cv2.dilate(ink.dark, np.ones((3, 1), np.uint8)) / np.float32(cv2.mean(ink.dark, ink.mask)[0])
    depths = np.count_nonzero(dark[ink.band[0] : ink.band[1]] > _FAINTEST, axis=0)
    blobs = np.flatnonzero(np.diff(depths > 0, prepend=False, append=False)).reshape(-1, 2)
    if not any(_may_be_struck(depths[left:right], ink) for left, right in blobs):
        return [(word, False) for word in words]
    parts = [_unglued(word, blobs, ink) for word in words]
    struck, marked, first = _struck(dark, ink, blobs, [part for some in parts for part in some]), [], 0
    for word, some in zip(words, parts, strict=True):
        own = [(part, index in struck) for index, part in enumerate(some, first)]
        marked += own if any(is_struck for _, is_struck in own) else [(word, False)]
        first += len(some)
    return marked
