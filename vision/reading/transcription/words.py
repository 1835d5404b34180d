"""Reads one region, as many ways as it takes to know which of its words can be trusted."""

import re
from dataclasses import replace

import numpy as np

from vision.reading.page import GAP, Trust
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Sheet, Way
from vision.reading.transcription.strip_word import StripWord, all_sure
from vision.reading.transcription.tokens import Token, essence, skipped, tokens_of, with_points

_BEYOND_DOUBT = 0.97  # one reading is enough for a word whose least sure character has this
_SURE_ALONE, _SURE_AGREED = 0.9, 0.75  # for a word of letters
_SURE_NUMBER = 0.85  # and two readings must agree on it
_RIVAL = 0.6  # another reading as sure as this puts a number in doubt
_LEGIBLE = 0.66  # mean confidence, under which a word is not worth passing on
_HINT_OF_POINT = 0.15  # clear figures give a point far less chance
_CONDENSED = 3.6  # characters to a line height; plain type has under 3
_WORD_COST = 0.1  # breaks ties for fewer spaces, as a display's narrow 1 seems to have one before it


def _worth(tokens: list[Token]) -> float:
    """How much was read, and how surely. A point is far oftener missed than imagined, so it counts double."""
    keys = [essence(token.text) for token in tokens]
    return sum(
        len(key) * (token.least - 0.45) + 0.5 * ("." in key) - _WORD_COST
        for key, token in zip(keys, tokens, strict=True)
    )


def _trust(token: Token, others: list[list[Token]], careful: bool) -> Trust:
    key, agreed, rivals = essence(token.text), [], [0.0]
    for tokens in others:
        same = [t for t in tokens if min(t.end, token.end) - max(t.start, token.start) > _overlap(t, token)]
        same = [
            t for t in tokens if essence(t.text) == key and t.start < token.end and token.start < t.end
        ] or same
        theirs, least = essence("".join(t.text for t in same)), min((t.least for t in same), default=0)
        # Readings often differ only in their spaces, so that one's word holds several of another's.
        within = re.search(rf"(?<![\d.]){re.escape(key)}(?![\d.])", theirs) or (
            key.isalpha() and key in theirs
        )
        if theirs == key or (within and len(theirs) > len(key) + 1):
            agreed.append(least)
        else:
            rivals.append(least)
    best = max([token.least, *agreed])
    if any(character.isdigit() for character in key):
        unrivalled = max(rivals) < _RIVAL or (len(agreed) >= 2 and max(rivals) < min(best - 0.1, _SURE_ALONE))
        sure = bool(agreed) and unrivalled and best >= _SURE_NUMBER
        sure = sure or (not others and best >= _BEYOND_DOUBT)
    else:
        sure = (
            best >= (_BEYOND_DOUBT if careful else _SURE_AGREED if agreed else _SURE_ALONE)
            and max(rivals) < best
        )
    if sure:
        return Trust.SURE
    return Trust.DOUBTFUL if np.mean([g.confidence for g in token.glyphs]) >= _LEGIBLE else Trust.UNREAD


def _overlap(a: Token, b: Token) -> float:
    return 0.5 * min(a.end - a.start, b.end - b.start)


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


def read_words(sheet: Sheet, region: Region, careful: bool = False) -> list[StripWord]:
    """The words of a region, with a `GAP` for what is not read. `careful` asks more of poor print."""
    ink, reach = sheet.ink(region), 0.2 * region.line_height_px / region.length_px
    ways = [Way.SOFT, Way.SOFTER, Way.WIDE] if ink.dotted else [Way.PLAIN, Way.WIDE, Way.EVEN, Way.SOFT]
    if (
        0.6 < region.along.real < 0.98
        and not region.mirrored
        and sheet.transcript(region).score < _SURE_ALONE
    ):
        ways.insert(1, Way.ASKEW)
    if not ink.dotted and len(sheet.transcript(region).glyphs) > _CONDENSED * region.elongation:
        ways.insert(ways.index(Way.WIDE) + 1, Way.WIDEST)
    readings: list[list[Token]] = []
    for way in ways:
        readings.append(tokens_of(with_points(sheet.transcript(region, way), ink), reach))
        tokens, *others = sorted(readings, key=_worth, reverse=True)
        words = [StripWord(t.text, _trust(t, others, careful), t.start, t.end) for t in tokens]
        figures = sum(word.has_digits for word in words)
        if not others:
            text = " ".join(word.text for word in words)
            delicate = figures and (careful or len(words) <= 2 or re.search(r"\d \d", text))
            done = not delicate and all(token.least >= _BEYOND_DOUBT for token in tokens)
        else:
            # More readings pay for a short region or a number, but not for a long line of words or for noise.
            hopeless = _worth(tokens) < 0.3 or (region.elongation > 12 and (not figures or len(others) > 1))
            done = all_sure(words) or hopeless
        if done:
            break
    words = _with_lost_point([word for word in words if essence(word.text) or word.trust is Trust.SURE])
    if _may_hide_a_point(sheet, region, words):
        words = [replace(word, trust=min(word.trust, Trust.DOUBTFUL)) for word in words]
    for start, end in skipped(tokens, ink):
        for index, word in enumerate(words):
            if word.start - reach < end and start < word.end + reach:
                words[index] = replace(word, trust=min(word.trust, Trust.DOUBTFUL))
        words.append(StripWord(GAP, Trust.UNREAD, start, end))
    return sorted(words, key=lambda word: word.start) or [StripWord(GAP, Trust.UNREAD)]
