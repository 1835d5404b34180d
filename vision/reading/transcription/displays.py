"""Reads a seven-segment display: its segments and the network must agree, and its gaps show the point."""

import re

from vision.reading.page import GAP, Trust
from vision.reading.picture.regions import Region
from vision.reading.picture.segments import SegmentRow, segment_rows
from vision.reading.picture.sheet import Sheet, Way
from vision.reading.transcription.strip_word import StripWord, all_sure

_MIN_HEIGHT_PX, _MIN_HEIGHT_SHARE = 32, 0.05  # the share is of the picture's shorter side
_MAX_ELONGATION = 8.0
_MAX_LETTERS = 4  # a unit or a symbol or two; the rest of a sentence must not be cut away
# How much a gap shows a point: too little to count, enough if the network sees it too, and enough alone.
_NO_POINT, _FAINT_POINT, _POINT = 0.14, 0.2, 0.3
_PLAIN_POINT = 0.6  # and enough even if the network puts it elsewhere
_APART = 0.15  # of the segments' contrast
_EASY = 0.9  # the network is surer than this of figures in ordinary type
_WAYS = (Way.PLAIN, Way.WIDE)
_NUMBER = re.compile(r"[-−]?\d[\d.,: ]*")


def _number(sheet: Sheet, region: Region, way: Way) -> str:
    """The longest number that the network reads there."""
    numbers = _NUMBER.findall(sheet.transcript(region, way).text)
    return max(numbers, key=len, default="").replace(" ", "").replace("−", "-").rstrip(".,:")


def _figures(number: str) -> str:
    return re.sub(r"\D", "", number)


def may_be_display(sheet: Sheet, region: Region, words: list[StripWord]) -> bool:
    """Whether these are large figures that were not read surely, may lack a point, or may seem cut."""
    least_px = max(_MIN_HEIGHT_PX, _MIN_HEIGHT_SHARE * min(sheet.scene.pixels.shape[:2]))
    if region.line_height_px < least_px or region.elongation > _MAX_ELONGATION:
        return False
    if sum(c.isalpha() or c == GAP for word in words for c in word.text) > _MAX_LETTERS:
        return False
    text, number = sheet.transcript(region).text, _number(sheet, region, Way.PLAIN)
    if re.search(r"[$£€¥]", text):  # a price, whose sign and small cents must not be cut away
        return False
    pointed = sum(word.has_digits for word in words) == 1 and any(
        re.search(r"\d[.,:]\d", word.text) for word in words
    )
    settled = all_sure(words) and pointed and sheet.in_view(region)
    return len(_figures(number)) >= max(2, 0.4 * len(text)) and not settled


def _with_point(row: SegmentRow, numbers: list[str], easy: bool, in_view: bool) -> StripWord | None:
    """The row's value. `numbers` are the network's readings of its figures, which it found `easy` or not."""
    if any(re.search("[,:]", number) for number in numbers):  # this is type, or a clock
        return None
    if row.negative not in [number.startswith("-") for number in numbers]:
        return None
    blur = max(min(row.points), 0) if len(row.points) > 1 else 0  # what every gap shows
    figures, (second, best) = row.figures, sorted((0, *(point - blur for point in row.points)))[-2:]
    place = row.points.index(max(row.points)) + 1
    seen = {len(_figures(number.split(".")[0])) for number in numbers if "." in number}
    sign = "-" * row.negative
    if best < _NO_POINT:
        # Easy figures are left to the usual reading, unless their loose region would seem cut off.
        return None if seen or (easy and in_view) else StripWord(sign + figures, Trust.SURE)
    touching = row.apart < _APART
    if not seen and easy and (touching or best < _POINT or len(figures) < 3):
        return None  # ordinary type, whose tails and serifs reach into the gaps
    shows = best > max(_FAINT_POINT if place in seen else _POINT, 2 * second)
    borne_out = (seen == {place} or best > _PLAIN_POINT) if seen else not (touching or easy)
    sure = shows and borne_out
    return StripWord(f"{sign}{figures[:place]}.{figures[place:]}", Trust.SURE if sure else Trust.DOUBTFUL)


def read_display(sheet: Sheet, region: Region) -> tuple[Region, StripWord] | None:
    """The value of the seven-segment figures in a region, and where just they lie."""
    rows = sorted(segment_rows(sheet.scene.pixels, region), key=lambda row: -len(row.figures))
    if not rows:
        return None
    loose = [_number(sheet, region, way) for way in _WAYS]
    digits = [glyph for glyph in sheet.transcript(region).glyphs if glyph.character.isdigit()]
    easy, doubtful = all(glyph.confidence > _EASY for glyph in digits), None
    for row in rows[:2]:
        if len(row.figures) < max(len(rows[0].figures) - 1, min(len(_figures(number)) for number in loose)):
            break
        numbers = loose + [_number(sheet, row.region, way) for way in _WAYS]
        agreeing = [number for number in numbers if _figures(number) == row.figures]
        # The network often passes over a small last figure.
        nearly = row.points[-1] > _PLAIN_POINT and row.figures[:-1] in numbers
        if len(agreeing) >= 2 - nearly and (word := _with_point(row, agreeing, easy, sheet.in_view(region))):
            if word.trust is Trust.SURE and (not doubtful or doubtful[1].text == word.text):
                return row.region, word
            doubtful = doubtful or (row.region, word)
    return doubtful
