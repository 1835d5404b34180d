"""Reads a fraction from its own two figures. The network takes most for ½, and knows no thirds or eighths."""

import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.picture.ink import Ink, Mark
from vision.reading.picture.networks import STRIP_HEIGHT_PX, Glyph, TextNetworks, Transcript

_BY_FIGURES = {unicodedata.normalize("NFKC", c).replace("⁄", ""): c for c in "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑"}
FRACTIONS = frozenset(_BY_FIGURES.values())
_LEANS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.95)  # of the stroke: pixels across for each one up
_MIN_STROKE_HEIGHT = 0.62  # of the line's letters, descenders included
_FIGURE_HEIGHTS, _MIN_WIDTH, _MAX_STROKE_WIDTH = (0.4, 0.78), 0.8, 0.24  # of the fraction's height
_MAX_TRIES = 3  # a thick stroke is found at several leans
_FAINT = 0.8  # of the level that parts ink from paper: a hairline stroke is paler than the letters
_SHOWN_HEIGHTS_PX = (30, 22)  # the figures are read at two sizes, which must agree
_SURE_FIGURE, _SURE_LETTER = 0.8, 0.97  # confidences


class Fraction(NamedTuple):
    """Where one lies, as shares of its line's length, and its character if both figures could be read."""

    start: float
    end: float
    character: str | None


class _Figure(NamedTuple):
    box: Mark
    dark: Image
    """Its own ink within the box, without the stroke's."""


def _strokes(mask: Image, least_height_px: int) -> Iterator[tuple[float, float, int, int]]:
    """Long straight strokes that lean right: each one's x on the top row, its lean, its top and bottom."""
    height, width = mask.shape
    for lean in _LEANS:
        shear = np.array([[1, lean, 0], [0, 1, 0]])
        upright = cv2.warpAffine(mask, shear, (width + height, height), flags=cv2.INTER_NEAREST)
        long = cv2.morphologyEx(upright, cv2.MORPH_OPEN, np.ones((least_height_px | 1, 1), np.uint8))
        for outline in cv2.findContours(long, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
            x, y, w, h = cv2.boundingRect(outline)
            yield x + (w - 1) / 2, lean, y, y + h


def _beside(ink: Ink, faint: Image, x: float, lean: float, top: int, bottom: int) -> list[_Figure]:
    """The small figures above and below a stroke, or nothing if it does not have one of each."""
    size = bottom - top
    left = max(round(x - lean * bottom - size), 0)
    window = np.s_[:, left : round(x - lean * top + size)]
    rows, columns = np.indices(faint[window].shape)
    offset = columns + left - (x - lean * rows)
    widths = (faint[window] & (np.abs(offset) < 0.2 * size))[top:bottom].sum(axis=1)
    if (stroke_px := np.percentile(widths, 30)) > _MAX_STROKE_WIDTH * size:
        return []
    figures = []
    for side in (-1, 1):
        own = side * offset > stroke_px / 2 + 1
        _, labels, boxes, _ = cv2.connectedComponentsWithStats(ink.mask[window] * own)
        found = [
            (np.abs(np.extract(labels == label, offset)).min(), label)
            for label, (_, y, _, h, _) in enumerate(boxes.tolist())
            if label and _FIGURE_HEIGHTS[0] < h / size < _FIGURE_HEIGHTS[1]
            if side * (y + h / 2 - (top + bottom) / 2) > 0.12 * size
        ]
        if not found or min(found)[0] > 0.4 * size:
            return []
        label = min(found)[1]
        x0, y0, w, h, area = boxes[label].tolist()
        near = cv2.dilate((labels == label).astype(np.uint8), np.ones((5, 5), np.uint8)) * own
        dark = np.pad(ink.dark[window] * near, 2)[y0 : y0 + h + 4, x0 : x0 + w + 4]
        figures.append(_Figure(Mark(left + x0, y0, left + x0 + w, y0 + h, area), dark))
    over, under = (figure.box for figure in figures)
    return figures if under.right - over.left > _MIN_WIDTH * size and over.x < under.left else []


def _is_ring(figure: _Figure) -> bool:
    """Whether it has a hole in its middle, as each half of a per cent sign has."""
    inked = (figure.dark > 0.55 * figure.dark.max()).astype(np.uint8)
    _, labels = cv2.connectedComponents(1 - inked, connectivity=4)
    hole = labels == labels[len(labels) // 2, labels.shape[1] // 2]
    return not inked[hole].any() and not hole[0, 0] and hole.any(axis=1).mean() > 0.35


def _read(networks: TextNetworks, figures: list[_Figure], height_px: int) -> str:
    """The figures, set side by side at one size. Nothing, unless both are read surely."""
    gap = np.zeros((height_px, height_px // 6), np.float32)
    row = [gap, gap]
    for _, dark in figures:
        size = round(dark.shape[1] * height_px / len(dark)), height_px
        row += cv2.resize(dark.astype(np.float32) / dark.max(), size, interpolation=cv2.INTER_AREA), gap
    shown = np.pad(np.hstack([*row, gap]), (((STRIP_HEIGHT_PX - height_px) // 2,) * 2, (0, 0)))
    read = networks.transcribe(cv2.cvtColor((245 - 235 * shown).astype(np.uint8), cv2.COLOR_GRAY2BGR))
    return read.text.replace(" ", "") if min(read.confidences or [0]) > _SURE_FIGURE else ""


def _is_suspect(glyph: Glyph) -> bool:
    """Whether the network might give this for a fraction."""
    unsure = glyph.confidence < _SURE_LETTER and glyph.character.isascii() and not glyph.character.isspace()
    return unsure or glyph.character.isnumeric() or glyph.character in "%/"


def _may_hold_one(ink: Ink, read: Transcript) -> bool:
    """A quick test, which spares most lines the search."""
    suspects = list(filter(_is_suspect, read.glyphs))
    if any(glyph.character in FRACTIONS or glyph.character == "%" for glyph in suspects):
        return True
    places = [glyph.x * ink.width for glyph in suspects]
    small = (mark for mark in ink.marks if 0.3 < mark.height / ink.size < 0.7 and mark.width < 0.6 * ink.size)
    if any(abs(mark.x - x) < 0.6 * ink.size for mark in small for x in places):
        return ink.clean
    return ink.clean and any(glyph.confidence < _SURE_LETTER for glyph in suspects)


def find_fractions(networks: TextNetworks, ink: Ink, read: Transcript) -> list[Fraction]:
    """The fractions in a line, found from its marks: the network may have made anything of them."""
    if not ink.marks or ink.dotted or not _may_hold_one(ink, read):
        return []
    faint = (ink.dark > _FAINT * ink.dark[ink.mask > 0].min()).astype(np.uint8)
    found: list[Fraction] = []
    tried: list[float] = []
    strokes = _strokes(faint, round(_MIN_STROKE_HEIGHT * ink.size))
    for x, lean, top, bottom in sorted(strokes, key=lambda stroke: stroke[2] - stroke[3]):
        middle = (x - lean * (top + bottom) / 2) / ink.width
        if any(start < middle < end and character for start, end, character in found):
            continue
        if sum(abs(middle - other) * ink.width < 0.15 * ink.size for other in tried) >= _MAX_TRIES:
            continue
        tried.append(middle)
        there = [g for g in read.glyphs if abs(g.x - middle) * ink.width < 0.45 * ink.size]
        if not any(map(_is_suspect, there)) or not (figures := _beside(ink, faint, x, lean, top, bottom)):
            continue
        if any(map(_is_ring, figures)) and any(glyph.character == "%" for glyph in there):
            continue
        first, second = (_read(networks, figures, height_px) for height_px in _SHOWN_HEIGHTS_PX)
        character = _BY_FIGURES.get(first) if first == second else None
        # Other signs have such a stroke, so one that cannot be read counts only if it was taken for figures.
        if character or ({first, second} & _BY_FIGURES.keys()) or _stands_free(ink, figures, there):
            found = [fraction for fraction in found if not fraction.start < middle < fraction.end]
            start, end = figures[0].box.left / ink.width, figures[1].box.right / ink.width
            found.append(Fraction(start, end, character))
    return found


def _stands_free(ink: Ink, figures: list[_Figure], there: list[Glyph]) -> bool:
    """Whether one of the small figures is a mark of its own, where the network read no per cent sign."""
    return all(glyph.character != "%" for glyph in there) and any(f.box in ink.marks for f in figures)


def with_fractions(read: Transcript, fractions: list[Fraction], ink: Ink) -> Transcript:
    """The fractions that were found take the place of what was read there. Any other has no confidence."""
    glyphs = [g._replace(confidence=0.0) if g.character in FRACTIONS else g for g in read.glyphs]
    hesitations = read.hesitations
    for start, end, character in fractions:
        # A glyph's place is only rough, so it goes with the nearest mark.
        before = max((m.right for m in ink.marks if m.x < start * ink.width), default=-ink.size) / ink.width
        after = min((m.left / ink.width for m in ink.marks if m.x > end * ink.width), default=2.0)
        start, end = min(start, (before + start) / 2), max(end, (end + after) / 2)
        own = [glyph.x for glyph in glyphs if start < glyph.x < end and not glyph.character.isspace()]
        if own:
            glyphs = [glyph for glyph in glyphs if not own[0] <= glyph.x <= own[-1]]
            glyphs.append(Glyph(character or "½", float(bool(character)), (own[0] + own[-1]) / 2))
            glyphs.sort(key=lambda glyph: glyph.x)
            hesitations = tuple(glyph for glyph in hesitations if not start < glyph.x < end)
    return replace(read, glyphs=tuple(glyphs), hesitations=hesitations)
