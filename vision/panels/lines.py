"""Reads one region that the detector marked, parted where it runs over several buttons."""

import re
import unicodedata
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from vision.frame import Image
from vision.panels.shades import contrast, has_edge
from vision.reading.picture.networks import TextNetworks, Transcript
from vision.reading.picture.regions import Region

_SURE = 0.93  # the least sure character; below this a second cut must read the same
_LEGIBLE, _LEGIBLE_ALONE = 0.85, 0.7  # the mean over characters; a lone one shares its chance with its twins
_OTHER_CUTS = ((0.25, 0.12), (-0.04, -0.1))  # more margin at the ends and the sides, in line heights
_APART = 2.9  # letters this many usual steps apart are on two buttons; a space makes about 1.6
_APART_ALONE = 0.95  # the same in line heights, where there are too few letters to have a usual step
_STACKED = 1.6  # a region this many times as tall as wide may be a column of keys
_SIGNS = "+-−*#=/%"
_KEY = re.compile(r"-?\d\d?|[A-Z]")
_DECORATION = re.compile(r"^[^\w+\-−*#=/%$€£(]+|[^\w+\-−*#=/%).?!]+$|_+")


@dataclass(frozen=True)
class Line:
    text: str
    region: Region
    sure: bool = True


def _is_latin(character: str) -> bool:
    return not character.isalnum() or character.isascii() or "LATIN" in unicodedata.name(character, "")


def _tidied(text: str) -> str:
    """Icons are read as ideographs and stray marks."""
    text = "".join(filter(_is_latin, unicodedata.normalize("NFKC", text)))
    text = " ".join(_DECORATION.sub(" ", text).split())
    if len(text) == 2 and text[1] in ".)":
        return text[0]
    return text if any(map(str.isalnum, text)) or (len(text) == 1 and text in _SIGNS) else ""


def _sound(text: str) -> str:
    return text.casefold().replace(" ", "").translate(str.maketrans("oil", "011"))


class LineReader:
    def __init__(self, networks: TextNetworks, image: Image, grey: Image) -> None:
        self._networks, self._image, self._grey = networks, image, grey

    def read(self, region: Region) -> list[Line]:
        if region.height_px > _STACKED * region.length_px and (keys := self._column(region)):
            return keys
        first = self._transcribe(region)
        parts = self._parts(region, first)
        lines = [self._checked(part, self._transcribe(part) if len(parts) > 1 else first) for part in parts]
        return [line for line in lines if line and not self._is_rule(line)]

    def read_key(self, guess: Region) -> Line | None:
        """A key that the detector did not mark, so that every cut must read the same."""
        read = self._transcribe(guess)
        if not _KEY.fullmatch(text := _tidied(read.text)) or read.score < _LEGIBLE:
            return None
        others = (self._transcribe(guess.grown(*cut)) for cut in _OTHER_CUTS)
        agreed = all(_sound(_tidied(other.text)) == _sound(text) for other in others)
        return line if agreed and not self._is_rule(line := Line(text, guess)) else None

    def _is_rule(self, line: Line) -> bool:
        """A stroke that runs on beyond the print's height parts two buttons."""
        if _sound(line.text) != "1":
            return False
        sides = (
            replace(
                line.region, centre=line.region.centre + way * line.region.down * line.region.height_px / 4
            )
            for way in (-1, 1)
        )
        bands = (side.grown(0, 0.05).turned(1) for side in sides)
        return any(has_edge(self._grey, band, 3 * contrast(self._grey, line.region)) for band in bands)

    def _transcribe(self, region: Region) -> Transcript:
        return self._networks.transcribe(region.strip(self._image))

    def _checked(self, region: Region, first: Transcript) -> Line | None:
        text = _tidied(first.text)
        if text and min(first.confidences) >= _SURE:
            return Line(text, region)
        reads = [first]
        for ends, sides in _OTHER_CUTS:
            reads.append(self._transcribe(region.grown(ends, sides)))
            text = _tidied(reads[-1].text)
            alike = [read for read in reads if text and _sound(_tidied(read.text)) == _sound(text)]
            best = max(alike, key=lambda read: read.score, default=first)
            if len(alike) > 1 and best.score >= (_LEGIBLE if len(text) > 1 else _LEGIBLE_ALONE):
                return Line(_tidied(best.text), region)
        best = max(reads, key=lambda read: read.score * len(_tidied(read.text)))
        return Line(text, region, sure=False) if len(text := _tidied(best.text)) > 2 else None

    def _column(self, region: Region) -> list[Line]:
        """The keys of a column, found as the stretches that hold ink."""
        column = region.turned(1)
        strip = column.strip(self._grey, height_px=16)[3:-3].astype(np.float32)
        spread = strip.std(axis=0)
        changes = np.flatnonzero(np.diff(np.r_[0, spread > 0.4 * np.percentile(spread, 90), 0]))
        spans = [(a, b) for a, b in changes.reshape(-1, 2) if b - a >= 6]
        keys = [column.part(a / len(spread), b / len(spread)).turned(-1).grown(0, 0.2) for a, b in spans]
        lines = [self._checked(key, self._transcribe(key)) for key in keys] if len(keys) > 1 else []
        return [line for line in lines if line and len(line.text) <= 2]

    def _parts(self, region: Region, read: Transcript) -> list[Region]:
        places = [(index, glyph.x) for index, glyph in enumerate(read.glyphs) if glyph.character != " "]
        steps = [b - a for (_, a), (_, b) in pairwise(places)]
        if not steps:
            return [region]
        height = region.line_height_px / region.length_px  # like `x`, a share of the length
        usual = min(float(np.median(steps)), 0.55 * height)
        lone = len(steps) < 2 or np.median(steps) > _APART_ALONE * height
        starts, ends = [0.0], []
        for (before, a), (after, b) in pairwise(places):
            if b - a > (_APART_ALONE * height if lone else max(_APART * usual, 0.9 * height)) or (
                (after - before > 1 or b - a > 1.8 * usual) and self._divided(region, a, b)
            ):
                margin = min((b - a) / 2, 0.45 * height)
                ends.append(a + margin)
                starts.append(b - margin)
        if not ends:
            return [region]
        straight = replace(region, spine=(), spine_height_px=0.0, outline=())
        return [straight.part(start, end) for start, end in zip(starts, [*ends, 1.0], strict=True)]

    def _divided(self, region: Region, start: float, end: float) -> bool:
        """No letter's stroke is as tall as a button's side."""
        band = region.part(start, end).grown(0, 0.15).turned(1)
        return has_edge(self._grey, band, contrast(self._grey, region))
