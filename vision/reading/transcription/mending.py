"""Puts right what the network often gets wrong in a transcript: spaces, signs, and the letter O for zero."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from vision.reading.picture.ink import Ink
from vision.reading.picture.networks import Glyph, Transcript

_AMOUNT = re.compile(
    r"(?<![^\s(<>:])[\dO]+(?:[.,][\dO]+)?(?=(?:mc?g|[kµμ]?g|m[lL]|kcal|kJ|%)(?!\w))|(?<=\w )o(?=mc?g\b|%)"
)
_SIGNED = re.compile(r"(?<!\S)[RFT\u3040-\u9fff][1-9]\d+(?!\S)")
_GUESSED_LETTER, _GUESSED_SIGN = 0.6, 0.85  # confidences
_AS_ZERO = 0.98  # the network divides its chances between O and 0
# A space is this share of the letters' height, and this many times the line's usual gap.
_SPACE_WIDTH, _SPACE_OVER_GAP = 0.25, 2.0
_WORD_SPACE_WIDTH = 0.6  # between letters, where the network seldom misses a space
_SPACE_OVER_PITCH = 1.45  # between figures, which have one pitch however thin they are


def with_zeros(read: Transcript) -> Transcript:
    """An O that has a unit after it, as in "Omg", is a zero."""
    glyphs = list(read.glyphs)
    for amount in _AMOUNT.finditer("".join(glyph.character[0] for glyph in glyphs)):
        for index in range(*amount.span()):
            if glyphs[index].character in "Oo0":
                glyphs[index] = Glyph("0", max(glyphs[index].confidence, _AS_ZERO), glyphs[index].x)
    return replace(read, glyphs=tuple(glyphs))


def with_unknown_sign_apart(read: Transcript) -> Transcript:
    """Part a number from a sign before it that the network cannot name, such as ₹, to be judged alone."""
    glyphs = list(read.glyphs)
    for match in reversed(list(_SIGNED.finditer("".join(glyph.character[0] for glyph in glyphs)))):
        sign, figure = glyphs[match.start() : match.start() + 2]
        if sign.confidence < (_GUESSED_LETTER if sign.character.isascii() else _GUESSED_SIGN):
            apart = sign._replace(confidence=0.0), Glyph(" ", 1.0, (sign.x + figure.x) / 2)
            glyphs[match.start() : match.start() + 1] = apart
    return replace(read, glyphs=tuple(glyphs))


def with_spaces(read: Transcript, ink: Ink) -> Transcript:
    """Put a space where the paper shows one, as in "for3", or where a point has faded."""
    if len(ink.letters) < 3 or len(read.glyphs) < 3 or not ink.clean or ink.dotted:
        return read
    lefts, rights = np.array([(letter.left, letter.right) for letter in ink.letters]).T
    gaps, middles = lefts[1:] - rights[:-1], (lefts[1:] + rights[:-1]) / 2 / ink.width
    pitches = np.diff(lefts + rights) / 2
    wide = gaps > max(_SPACE_WIDTH * ink.size, _SPACE_OVER_GAP * np.percentile(gaps, 40))
    if not wide.any():
        return read
    steps = [b.x - a.x for a, b in pairwise(read.glyphs) if (a.character + b.character).isdigit()]
    usual_pitch = float(np.percentile(pitches, 40))
    figure_pitch = max(usual_pitch, np.median(steps) * ink.width if len(steps) > 2 else 0)
    spaces = []
    for before, after in pairwise(read.glyphs):
        pair = before.character + after.character
        if not (pair.isascii() and pair.isalnum()):
            continue
        if pair.isalpha():
            between = (middles > before.x) & (middles < after.x) & (gaps > _WORD_SPACE_WIDTH * ink.size)
            spaces += [Glyph(" ", 1.0, float(x)) for x in middles[wide & between][:1]]
            continue
        # Steps of the network and marks are a little out of line, so the glyphs too must be well apart.
        step_px = (after.x - before.x) * ink.width
        for index in np.flatnonzero(wide & (middles > before.x) & (middles < after.x))[:1]:
            pitch = figure_pitch if pair.isdigit() else usual_pitch
            single = max((rights - lefts)[index : index + 2]) < 1.2 * pitch
            least = _SPACE_OVER_PITCH if pair.isdigit() or "1" in pair else 1.15
            if min(pitches[index], 1.15 * step_px) > least * pitch and (single or not pair.isdigit()):
                spaces.append(Glyph(" ", 1.0, float(middles[index])))
    return replace(read, glyphs=tuple(sorted((*read.glyphs, *spaces), key=lambda glyph: glyph.x)))
