"""Reads a stretch of a line in several ways, until they agree on its words or no more would help."""

import re
from collections.abc import Iterable

import numpy as np

from vision.reading.page import Trust
from vision.reading.transcription.fractions import FRACTIONS
from vision.reading.transcription.tokens import Token, essence

BEYOND_DOUBT = 0.97  # one reading is enough for a word whose least sure character has this
SURE_ALONE, _SURE_AGREED = 0.9, 0.75  # for a word of letters
_SURE_NUMBER = 0.85  # and two readings must agree on it
_RIVAL = 0.6  # another reading as sure as this puts a number in doubt
_HINT_OF_MINUS = 0.4  # or as sure as this, if it has a minus sign more, since those are easily lost
_LEGIBLE = 0.66  # mean confidence, under which a word is not worth passing on
# Spaces are oftener lost than imagined, except on a display, whose narrow 1 seems to have one before it.
_SPACE_WORTH, _SPACE_WORTH_ON_DISPLAY = 0.05, -0.1
_DISPLAY = re.compile(r"[-\d.,:]{1,9}\D{0,4}")
_NOISE = 0.3  # the worth of a reading that holds nothing

Verdict = tuple[Token, Trust]


def _worth(tokens: list[Token]) -> float:
    """How much was read, and how surely. A point is far oftener missed than imagined, so it counts double."""
    keys = [essence(token.text) for token in tokens]
    space = _SPACE_WORTH_ON_DISPLAY if _DISPLAY.fullmatch("".join(keys)) else _SPACE_WORTH
    return sum(
        len(key) * (token.least - 0.45) + 0.5 * ("." in key) + space
        for key, token in zip(keys, tokens, strict=True)
    )


def _trust(token: Token, others: list[list[Token]], careful: bool) -> Trust:
    if not token.least and FRACTIONS & set(token.text):
        return Trust.UNREAD
    key, agreed, rivals = essence(token.text), [], [0.0]
    signed = False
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
        signed |= theirs == f"-{key}" and least > _HINT_OF_MINUS
        if theirs == key or (within and len(theirs) > len(key) + 1):
            agreed.append(least)
        else:
            rivals.append(least)
    best = max([token.least, *agreed])
    if any(character.isdigit() for character in key):
        unrivalled = max(rivals) < _RIVAL or (len(agreed) >= 2 and max(rivals) < min(best - 0.1, SURE_ALONE))
        sure = bool(agreed) and unrivalled and not signed and best >= _SURE_NUMBER
        sure = sure or (not others and best >= BEYOND_DOUBT)
    else:
        sure = (
            best >= (BEYOND_DOUBT if careful else _SURE_AGREED if agreed else SURE_ALONE)
            and max(rivals) < best
        )
    if sure:
        return Trust.SURE
    return Trust.DOUBTFUL if np.mean([g.confidence for g in token.glyphs]) >= _LEGIBLE else Trust.UNREAD


def _overlap(a: Token, b: Token) -> float:
    return 0.5 * min(a.end - a.start, b.end - b.start)


def agreed(first: list[Token], further: Iterable[list[Token]], careful: bool) -> list[Verdict]:
    """The best reading's words and their trust. `further` is drawn on only as far as is needed."""
    readings = [first]
    verdicts = [(token, _trust(token, [], careful)) for token in first]
    for reading in further:
        readings.append(reading)
        tokens, *others = sorted(readings, key=_worth, reverse=True)
        verdicts = [(token, _trust(token, others, careful)) for token in tokens]
        if _worth(tokens) < _NOISE or all(trust is Trust.SURE for _, trust in verdicts):
            break
    return verdicts
