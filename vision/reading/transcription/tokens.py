"""A transcript as words, checked against the marks for points and letters that the network passed over."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from vision.reading.picture.ink import Ink, Mark
from vision.reading.picture.networks import Glyph, Transcript
from vision.reading.transcription.fractions import FRACTIONS

_POINTS = ".,:·"
_SEEN, _HALF_SEEN = 0.9, 0.6  # the confidence given to a point that is put back


class Token(NamedTuple):
    glyphs: list[Glyph]
    start: float
    end: float
    least: float
    """The confidence of its least sure character, or of there being no more of them."""

    @property
    def text(self) -> str:
        return "".join(glyph.character for glyph in self.glyphs)

    @property
    def has_digits(self) -> bool:
        return any(glyph.character.isdigit() or glyph.character in FRACTIONS for glyph in self.glyphs)


def essence(text: str) -> str:
    """What two readings must share to agree: the letters, and the marks that change a number."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace(",", ".")
    return "".join(re.findall(r"[^\W_]|(?<=\d)[.:/](?=\d)|^[-.](?=\d)|[$€£¥%]", text))


def tokens_of(read: Transcript, reach: float) -> list[Token]:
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
        tokens.append(Token(glyphs, start, end, min(chances or [glyphs[0].confidence])))
    return tokens


def with_points(read: Transcript, ink: Ink, display: bool, large: bool) -> Transcript:
    """Put back a decimal point between two figures that was passed over, or read as a space."""
    glyphs, near = list(read.glyphs), 0.7 * ink.size / ink.width
    half_seen = [glyph for glyph in read.hesitations if glyph.character in ".,"]
    points = []
    for x in (point.x / ink.width for point in ink.points() if ink.clean):
        # In a long line or in small print a speck is as likely, so the network must half see it.
        if any(abs(glyph.x - x) < near for glyph in half_seen) or (display and large):
            points.append(Glyph(".", _SEEN, x))
        elif display:
            points.append(Glyph(".", _HALF_SEEN, x))
    if len(points) > 1:  # a number has one point, so these are specks, or bits of a rule
        points = [point for point in points if any(abs(glyph.x - point.x) < near for glyph in half_seen)]
    spaces = [glyph.x for glyph in glyphs if glyph.character == " "]
    points += [Glyph(".", _HALF_SEEN, g.x) for g in half_seen if any(abs(g.x - x) < near / 2 for x in spaces)]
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


def _short_of_letters(tokens: list[Token], letter: Mark, letters: list[Mark], width_px: int) -> bool:
    """Whether the word by a mark has more marks than characters. Positions alone can be a letter out."""
    x = letter.x / width_px
    token = min(tokens, key=lambda token: max(token.start - x, x - token.end))
    marks = sum(min(token.start, x) <= other.x / width_px <= max(token.end, x) for other in letters)
    return marks > sum(glyph.character.isalnum() for glyph in token.glyphs)


def skipped(tokens: list[Token], ink: Ink) -> list[tuple[float, float]]:
    """Where there are letters that the network passed over, as it does those that it does not know."""
    glyphs = [glyph for token in tokens for glyph in token.glyphs]
    places = np.array([glyph.x for glyph in glyphs]) * ink.width
    wide = np.array(
        [unicodedata.east_asian_width(g.character[0]) in "WF" or g.character in "℃℉%MWmw" for g in glyphs]
    ) + np.array([2 * (glyph.character in FRACTIONS) for glyph in glyphs])
    letters = [m for m in ink.letters if m.height > 0.45 * ink.size and m.left > 0 and m.right < ink.width]
    if not glyphs or not letters:
        return []
    pitch = float(np.median(np.diff(places))) if len(places) > 3 else 0.8 * ink.size
    lefts, rights = np.array([(letter.left, letter.right) for letter in ink.letters]).T
    nearest = np.maximum(lefts - places[:, None], places[:, None] - rights).argmin(axis=1)
    owned = {ink.letters[index] for index in nearest}
    spans = []
    for letter in letters if ink.clean else ():
        if letter in owned or letter.width <= 0.3 * ink.size:
            continue
        distance = np.min(np.abs(places - letter.x) - 0.3 * ink.size * wide)
        accented = any(
            m.left >= letter.left and m.right <= letter.right and m.bottom < letter.y for m in ink.marks
        )
        far = distance > (0.5 * pitch if accented else max(0.62 * pitch, 0.42 * ink.size))
        if far and (accented or _short_of_letters(tokens, letter, letters, ink.width)):
            spans.append((letter.left / ink.width, letter.right / ink.width))
    inked = ink.mask[ink.band[0] : ink.band[1]].any(axis=0)  # for letters that run together
    inked &= np.abs(np.arange(ink.width)[:, None] - places).min(axis=1) > max(1.3 * pitch, ink.size)
    if inked.sum() > 1.2 * ink.size:
        spans += [(x / ink.width, (x + 1) / ink.width) for x in np.flatnonzero(inked)[:: ink.size]]
    return spans
