"""Reads one region: all of it once, and then again only where its words cannot yet be trusted."""

import re
from dataclasses import replace
from itertools import groupby
from statistics import fmean

import numpy as np

from vision.reading.page import GAP, Trust
from vision.reading.picture.ink import Ink
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import WHOLE, Sheet, Span, Way
from vision.reading.transcription.agreement import BEYOND_DOUBT, SURE_ALONE, Verdict, agreed
from vision.reading.transcription.fractions import find_fractions, with_fractions
from vision.reading.transcription.mending import with_spaces, with_unknown_sign_apart, with_zeros
from vision.reading.transcription.strip_word import StripWord
from vision.reading.transcription.tokens import Token, essence, skipped, tokens_of, with_points

_HINT_OF_POINT = 0.15  # clear figures give a point far less chance
_CONDENSED = 3.6  # characters to a line height; plain type has under 3
_FLAWLESS = 0.99  # a number with its point, read as surely as this, needs no second reading
_SHORT_LINE, _LONG_STRETCH = 5.0, 12.0  # in line heights
_HOPELESS = 0.7  # the mean confidence of a line that no other way of showing it would mend
_NOISE = 0.6  # and that of a number
_TELLING_FIGURES = 3  # fewer, among letters that cannot be read, may be those letters misread
_LARGE_LINE_PX = 28
_FULL_DATE = re.compile(r"\d{4}([./-])\d\d\1\d\d|\d\d([./-])\d\d\2\d{4}")
_DISPLAY_LENGTH = 8  # characters


def _with_lost_point(words: list[StripWord]) -> list[StripWord]:
    """Figures such as "7 95" are in doubt: they are a price whose point has faded."""
    kinds = "".join(
        "c" if re.fullmatch(r"\d\d", w.text) else "n" if w.text.lstrip("-$€£").isdigit() else "w"
        for w in words
    )
    if pair := re.search(r"(?<![nc])[nc]c$", kinds):
        return words[: pair.start()] + [replace(word, trust=Trust.DOUBTFUL) for word in words[pair.start() :]]
    return words


def _may_hide_a_point(sheet: Sheet, region: Region, words: list[StripWord]) -> bool:
    """Whether a lone whole number shows any sign of a point when it is sharpened."""
    if len(words) != 1 or not re.fullmatch(r"-?\d{2,6}", words[0].text):
        return False
    read = sheet.transcript(region, Way.SHARP)
    places = [glyph.x for glyph in read.glyphs if glyph.character.isdigit()] or [0]
    points = (glyph for glyph in read.glyphs + read.hesitations if glyph.character in ".,")
    return any(min(places) < point.x < max(places) and point.confidence > _HINT_OF_POINT for point in points)


def _ways(sheet: Sheet, region: Region) -> list[Way]:
    ways = [Way.PLAIN, Way.WIDE, Way.EVEN, Way.SOFT]
    if dotted := sheet.ink(region).dotted:
        ways = [Way.SOFT, Way.PLAIN, Way.SOFTER, Way.WIDE]
    slanting = 0.6 < region.along.real < 0.98 and not region.mirrored
    if slanting and sheet.transcript(region).score < SURE_ALONE:
        ways.insert(1, Way.ASKEW)
    if not dotted and len(sheet.transcript(region).glyphs) > _CONDENSED * region.elongation:
        ways.insert(ways.index(Way.WIDE) + 1, Way.WIDEST)
    return ways


def _is_settled(tokens: list[Token], index: int, careful: bool) -> bool:
    """Whether one reading of a word is enough. Figures lose points without the network's noticing."""
    token = tokens[index]
    if token.least < BEYOND_DOUBT or (careful and token.has_digits):
        return False
    before, after = ("".join(t.text for t in tokens[at : at + 1]) for at in (index - 1, index + 1))
    if re.search(r"\d \d", f"{before[-1:]} {token.text} {after[:1]}"):
        return False
    cannot_lose_a_point = re.search(r"\d[.,:/]\d", token.text) and token.least >= _FLAWLESS
    return not token.has_digits or len(tokens) > 2 or bool(cannot_lose_a_point)


def _is_hopeless(tokens: list[Token], ink: Ink) -> bool:
    """Whether a line is plainly in no script that the network knows, so that only its numbers can be read."""
    confidences = [glyph.confidence for token in tokens for glyph in token.glyphs]
    return not ink.dotted and (fmean(confidences or [0]) < _HOPELESS or len(skipped(tokens, ink)) >= 3)


def _span(tokens: list[Token], run: list[int], line_height: float) -> Span:
    """Where a run of words lies, out to the middle of the spaces at its ends."""
    start, end = tokens[run[0]].start, tokens[run[-1]].end
    before = (tokens[run[0] - 1].end + start) / 2 if run[0] else 0
    after = (end + tokens[run[-1] + 1].start) / 2 if run[-1] + 1 < len(tokens) else 1
    start, end = max(before, start - line_height), min(after, end + line_height)
    return WHOLE if end - start > 1 - 2 * line_height and len(run) == len(tokens) else (start, end)


def _further_readings(tokens: list[Token], length: float, hopeless: bool, crowded: bool) -> int:
    """How many more pay for a stretch of this many line heights: most for a number, and none for noise."""
    glyphs = [glyph for token in tokens for glyph in token.glyphs]
    number = sum(glyph.character.isdigit() for glyph in glyphs) >= _TELLING_FIGURES
    figures, long = any(token.has_digits for token in tokens), length > _LONG_STRETCH
    if not crowded:
        return 1 + figures if long else len(Way)
    if hopeless and (long or not number):
        return 0
    if np.mean([glyph.confidence for glyph in glyphs] or [0]) < (_NOISE if number else _HOPELESS):
        return 0
    return 3 if figures and length < _LONG_STRETCH * 0.7 else 1


def _matches_marks(tokens: list[Token], ink: Ink) -> bool:
    """Whether a whole number was read flawlessly, and the paper has one mark for each figure and no more."""
    flawless = len(tokens) == 1 and tokens[0].text.isdigit() and tokens[0].least >= _FLAWLESS
    return flawless and ink.clean and len(ink.marks) == len(tokens[0].glyphs) and ink.evenly_spaced


def _verdicts(sheet: Sheet, region: Region, careful: bool) -> list[Verdict]:
    ink, line_height = sheet.ink(region), region.line_height_px / region.length_px
    first_way, *ways = _ways(sheet, region)
    first = sheet.transcript(region, first_way)
    display = len(first.glyphs) <= _DISPLAY_LENGTH
    hopeless = line_height < 1 / _SHORT_LINE and _is_hopeless(tokens_of(first, 0.2 * line_height), ink)
    fractions = [] if hopeless else find_fractions(sheet.networks, ink, first)

    def read(way: Way, span: Span = WHOLE) -> list[Token]:
        transcript = with_fractions(sheet.transcript(region, way, span), fractions, ink)
        transcript = with_points(transcript, ink, display, region.line_height_px >= _LARGE_LINE_PX)
        if sheet.crowded or not display:
            transcript = with_spaces(transcript, ink)
        return tokens_of(with_unknown_sign_apart(with_zeros(transcript)), 0.2 * line_height)

    def read_again(tokens: list[Token], span: Span) -> list[Verdict]:
        count = _further_readings(tokens, (span[1] - span[0]) / line_height, hopeless, sheet.crowded)
        shaky = any(token.has_digits and len(token.text) > 5 and token.least < SURE_ALONE for token in tokens)
        if sheet.crowded and count > 1 and shaky and first_way is Way.PLAIN:  # a low strip may have misled
            tokens = read(Way.FULL, span) or tokens
        low = sheet.crowded and not any(token.has_digits for token in tokens)
        further = (read(Way.LOW if low and way is Way.WIDE else way, span) for way in ways[:count])
        return agreed(tokens, further, careful)

    tokens = read(first_way)
    if sheet.crowded and not careful and _matches_marks(tokens, ink):
        return [(tokens[0], Trust.SURE)]
    settled = [_is_settled(tokens, index, careful) for index in range(len(tokens))]
    if not tokens or (line_height > 1 / _SHORT_LINE and not all(settled)):
        return read_again(tokens, WHOLE)
    verdicts: list[Verdict] = []
    kinds = [(own, hopeless and token.has_digits) for own, token in zip(settled, tokens, strict=True)]
    for (is_settled, _), indices in groupby(range(len(tokens)), kinds.__getitem__):
        run = list(indices)
        own = [tokens[index] for index in run]
        if is_settled:
            verdicts += [(token, Trust.SURE) for token in own]
        else:
            verdicts += read_again(own, _span(tokens, run, line_height))
    return verdicts


def read_words(sheet: Sheet, region: Region, careful: bool = False) -> list[StripWord]:
    """The words of a region, with a `GAP` for what is not read. `careful` asks more of poor print."""
    ink, reach = sheet.ink(region), 0.2 * region.line_height_px / region.length_px
    verdicts = _verdicts(sheet, region, careful)
    tokens = [token for token, _ in verdicts]
    words = [StripWord(token.text, trust, token.start, token.end) for token, trust in verdicts]
    words = _with_lost_point([word for word in words if essence(word.text) or word.trust is Trust.SURE])
    if not sheet.crowded and _may_hide_a_point(sheet, region, words):
        words = [replace(word, trust=min(word.trust, Trust.DOUBTFUL)) for word in words]
    for start, end in skipped(tokens, ink):
        for index, word in enumerate(words):
            near = 0 if _FULL_DATE.fullmatch(word.text) else reach  # no figure can be missing from its ends
            if word.start - near < end and start < word.end + near:
                words[index] = replace(word, trust=min(word.trust, Trust.DOUBTFUL))
        words.append(StripWord(GAP, Trust.UNREAD, start, end))
    return sorted(words, key=lambda word: word.start) or [StripWord(GAP, Trust.UNREAD)]
