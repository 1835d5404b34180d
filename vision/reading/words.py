"""Reads one region, as many ways as it takes to know which of its words can be trusted."""

import re
import unicodedata
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vision.reading.ink import Ink, Mark
from vision.reading.networks import Glyph, Transcript
from vision.reading.regions import Region
from vision.reading.result import GAP, Trust, Word
from vision.reading.sheet import Sheet, Way

_BEYOND_DOUBT = 0.97  # one reading is enough for a word whose least sure character has this
_SURE_ALONE, _SURE_AGREED = 0.9, 0.75  # for a word of letters
_SURE_NUMBER = 0.85  # and two readings must agree on it
_RIVAL = 0.6  # another reading as sure as this puts a number in doubt
_LEGIBLE = 0.66  # mean confidence, under which a word is not worth passing on
_WORD_COST = 0.1  # breaks ties for fewer spaces, as a display's narrow 1 seems to have one before it
_DISPLAY_LENGTH = 8  # characters
_POINTS = ".,:·"


class _Token(NamedTuple):
    glyphs: list[Glyph]
    start: float
    end: float
    least: float
    """The confidence of its least sure character, or of there being no more of them."""

    @property
    def text(self) -> str:
        return "".join(glyph.character for glyph in self.glyphs)


def _key(text: str) -> str:
    """What two readings must share to agree: the letters, and the marks that change a number."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace(",", ".")
    return "".join(re.findall(r"[^\W_]|(?<=\d)[.:/](?=\d)|^[-.](?=\d)|[$€£¥%]", text))


def _tokens(read: Transcript, reach: float) -> list[_Token]:
    groups: list[list[Glyph]] = [[]]
    for glyph in read.glyphs:
        if not glyph.character.isspace():
            groups[-1].append(glyph)
        elif groups[-1]:
            groups.append([])
    tokens = []
    for glyphs in filter(None, groups):
        start, end = glyphs[0].x - reach, glyphs[-1].x + reach
        numeric = any(glyph.character.isdigit() for glyph in glyphs)
        last = max((i for i, glyph in enumerate(glyphs) if glyph.character.isalnum()), default=len(glyphs))
        chances = [g.confidence for g in glyphs[: last + 1] if numeric or g.character.isalnum()]
        for glyph in read.hesitations:
            inner_point = numeric and glyph.character in _POINTS and start < glyph.x < glyphs[-1].x
            if inner_point or (start < glyph.x < end and glyph.character.isalnum()):
                chances.append(1 - glyph.confidence * (2 if inner_point else 1))
        tokens.append(_Token(glyphs, start, end, min(chances or [glyphs[0].confidence])))
    return tokens


def _with_points(read: Transcript, ink: Ink) -> Transcript:
    """Put back a decimal point between two figures that was passed over, or read as a space."""
    glyphs, near = list(read.glyphs), 0.7 * ink.size / ink.width
    half_seen = [glyph for glyph in read.hesitations if glyph.character in ".,"]
    points = [Glyph(".", _SURE_ALONE, point.x / ink.width) for point in ink.points() if ink.clean]
    if len(glyphs) > _DISPLAY_LENGTH:  # in a long line a speck is as likely, so the network must half see it
        points = [point for point in points if any(abs(g.x - point.x) < near for g in half_seen)]
    spaces = [glyph.x for glyph in glyphs if glyph.character == " "]
    points += [Glyph(".", _RIVAL, g.x) for g in half_seen if any(abs(g.x - x) < near / 2 for x in spaces)]
    for point in points:
        shown = [glyph for glyph in glyphs if not glyph.character.isspace()]
        before, after = [g for g in shown if g.x < point.x], [g for g in shown if g.x >= point.x]
        present = any(g.character in _POINTS and abs(g.x - point.x) < near for g in shown)
        if before and after and (before[-1].character + after[0].character).isdigit() and not present:
            glyphs = [g for g in glyphs if not before[-1].x < g.x < after[0].x]
            glyphs = sorted([*glyphs, point], key=lambda glyph: glyph.x)
    if tuple(glyphs) == read.glyphs:
        return read
    return Transcript(tuple(glyphs), tuple(g for g in read.hesitations if g.character not in _POINTS))


def _worth(tokens: list[_Token]) -> float:
    """How much was read, and how surely. A point is far oftener missed than imagined, so it counts double."""
    keys = [_key(token.text) for token in tokens]
    return sum(
        len(key) * (token.least - 0.45) + 0.5 * ("." in key) - _WORD_COST
        for key, token in zip(keys, tokens, strict=True)
    )


def _trust(token: _Token, others: list[list[_Token]], careful: bool) -> Trust:
    key, agreed, rivals = _key(token.text), [], [0.0]
    for tokens in others:
        same = [t for t in tokens if min(t.end, token.end) - max(t.start, token.start) > _overlap(t, token)]
        same = [
            t for t in tokens if _key(t.text) == key and t.start < token.end and token.start < t.end
        ] or same
        theirs, least = _key("".join(t.text for t in same)), min((t.least for t in same), default=0)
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


def _overlap(a: _Token, b: _Token) -> float:
    return 0.5 * min(a.end - a.start, b.end - b.start)


def _short_of_letters(tokens: list[_Token], letter: Mark, letters: list[Mark], width_px: int) -> bool:
    """Whether the word by a mark has more marks than characters. Positions alone can be a letter out."""
    x = letter.x / width_px
    token = min(tokens, key=lambda token: max(token.start - x, x - token.end))
    marks = sum(min(token.start, x) <= other.x / width_px <= max(token.end, x) for other in letters)
    return marks > sum(glyph.character.isalnum() for glyph in token.glyphs)


def _skipped(tokens: list[_Token], ink: Ink) -> list[tuple[float, float]]:
    """Where there are letters that the network passed over, as it does those that it does not know."""
    glyphs = [glyph for token in tokens for glyph in token.glyphs]
    places = np.array([glyph.x for glyph in glyphs]) * ink.width
    wide = np.array(
        [unicodedata.east_asian_width(g.character[0]) in "WF" or g.character in "℃℉%MWmw" for g in glyphs]
    )
    letters = [m for m in ink.letters if m.height > 0.45 * ink.size and m.left > 0 and m.right < ink.width]
    if not glyphs or not letters:
        return []
    pitch = float(np.median(np.diff(places))) if len(places) > 3 else 0.8 * ink.size
    owners = {int(np.argmin([max(m.left - x, x - m.right) for m in ink.letters])) for x in places}
    spans = []
    for letter in letters:
        distance = np.min(np.abs(places - letter.x) - 0.3 * ink.size * wide)
        lone = ink.letters.index(letter) not in owners and letter.width > 0.3 * ink.size
        accented = any(
            m.left >= letter.left and m.right <= letter.right and m.bottom < letter.y for m in ink.marks
        )
        lone = lone and (accented or _short_of_letters(tokens, letter, letters, ink.width))
        if (
            lone
            and ink.clean
            and distance > (0.5 * pitch if accented else max(0.62 * pitch, 0.42 * ink.size))
        ):
            spans.append((letter.left / ink.width, letter.right / ink.width))
    inked = ink.mask[ink.band[0] : ink.band[1]].any(axis=0)  # for letters that run together
    inked &= np.abs(np.arange(ink.width)[:, None] - places).min(axis=1) > max(1.3 * pitch, ink.size)
    if inked.sum() > 1.2 * ink.size:
        spans += [(x / ink.width, (x + 1) / ink.width) for x in np.flatnonzero(inked)[:: ink.size]]
    return spans


def _with_lost_point(words: list[Word]) -> list[Word]:
    """Figures such as "7 95" are in doubt: they are a price whose point has faded."""
    kinds = "".join(
        "c" if re.fullmatch(r"\d\d", w.text) else "n" if w.text.lstrip("-$€£").isdigit() else "w"
        for w in words
    )
    if pair := re.search(r"(?<![nc])[nc]c$", kinds):
        return words[: pair.start()] + [replace(word, trust=Trust.DOUBTFUL) for word in words[pair.start() :]]
    return words


def _settled(words: list[Word]) -> bool:
    return bool(words) and all(word.trust is Trust.SURE for word in words)


def read_words(sheet: Sheet, region: Region, careful: bool = False) -> list[Word]:
    """The words of a region, with a `GAP` for what is not read. `careful` asks more of poor print."""
    ink, reach = sheet.ink(region), 0.2 * region.line_height_px / region.length_px
    ways = [Way.SOFT, Way.SOFTER, Way.WIDE] if ink.dotted else [Way.PLAIN, Way.WIDE, Way.EVEN, Way.SOFT]
    if (
        0.6 < region.along.real < 0.98
        and not region.mirrored
        and sheet.transcript(region).score < _SURE_ALONE
    ):
        ways.insert(1, Way.ASKEW)
    readings: list[list[_Token]] = []
    for way in ways:
        readings.append(_tokens(_with_points(sheet.transcript(region, way), ink), reach))
        tokens, *others = sorted(readings, key=_worth, reverse=True)
        words = [Word(t.text, _trust(t, others, careful), t.start, t.end) for t in tokens]
        figures = sum(word.has_digits for word in words)
        if not others:
            text = " ".join(word.text for word in words)
            delicate = figures and (careful or len(words) <= 2 or re.search(r"\d \d", text))
            done = not delicate and all(token.least >= _BEYOND_DOUBT for token in tokens)
        else:
            # More readings pay for a short region or a number, but not for a long line of words or for noise.
            hopeless = _worth(tokens) < 0.3 or (region.elongation > 12 and (not figures or len(others) > 1))
            done = _settled(words) or hopeless
        if done:
            break
    words = _with_lost_point([word for word in words if _key(word.text) or word.trust is Trust.SURE])
    for start, end in _skipped(tokens, ink):
        for index, word in enumerate(words):
            if word.start - reach < end and start < word.end + reach:
                words[index] = replace(word, trust=min(word.trust, Trust.DOUBTFUL))
        words.append(Word(GAP, Trust.UNREAD, start, end))
    return sorted(words, key=lambda word: word.start) or [Word(GAP, Trust.UNREAD)]
