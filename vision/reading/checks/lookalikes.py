"""Notices Cyrillic and Greek capitals that the network has taken for Latin ones, as in "CAXAP NECOK"."""

import re

from vision.reading.picture.ink import Ink, Mark
from vision.reading.picture.networks import Transcript

_SAME_SHAPE = "ABCEHKMOPTXY"
_GREEK = "ΓΔΘΛΞΠΣΦΨ∩"  # the network knows these, and gives them for the Cyrillic letters too
_LOOKALIKES = re.compile(f"[{_SAME_SHAPE}{_GREEK}NRUWZIbrn]+")
_VOWELS = "AEOY"
_ENGLISH_STARTS = ("CH", "TH", "PH", "MC", "KH", "BH")  # of the pairs of consonants that these letters make
_MIN_LETTERS = 4
_WAVERING = 0.85  # on clear print, the network is surer of any Latin capital


def _middle_of_ink(ink: Ink, letter: Mark, across: float) -> float:
    """How far down a letter its ink lies, in the column at a share of its width."""
    rows = ink.mask[letter.top : letter.bottom, letter.left + int(across * letter.width)].nonzero()[0]
    return float(rows.mean()) / letter.height if len(rows) else 0.5


def _is_misshapen(character: str, ink: Ink, letter: Mark) -> bool:
    """Whether an N has no falling stroke, like П and И, or an R has its stem on the right, like Я."""
    if not 0.45 < letter.width / letter.height < 1.15:  # it is not one letter
        return False
    if character == "N":
        return _middle_of_ink(ink, letter, 0.62) - _middle_of_ink(ink, letter, 0.38) < 0.04
    stems = ink.mask[letter.top : letter.bottom, letter.left : letter.right].mean(axis=0) > 0.92
    return character == "R" and stems[len(stems) // 2 :].any() and not stems[: len(stems) // 2].any()


def _is_unlike_latin(word: str) -> bool:
    mixed = re.search(f"[{_GREEK}]", word) or re.search("[A-Z]{2}[brn]|[brn][A-Z]{3}", word)
    start = word[:2]
    odd_start = set(start) <= set(_SAME_SHAPE) - set(_VOWELS) and start not in _ENGLISH_STARTS
    pronounceable = len(word) > _MIN_LETTERS and sum(letter in _VOWELS for letter in word) >= 2
    return bool(mixed) or (odd_start and pronounceable)


def only_looks_latin(read: Transcript, ink: Ink) -> bool:
    """Whether every letter of a clear line could be foreign, and something shows that one is."""
    glyphs = [glyph for glyph in read.glyphs if glyph.character.isalpha() or glyph.character in _GREEK]
    letters = "".join(glyph.character for glyph in glyphs)
    words = [word for word in read.text.split() if len(word) >= _MIN_LETTERS and _LOOKALIKES.fullmatch(word)]
    if not words or not _LOOKALIKES.fullmatch(letters):
        return False
    if any(map(_is_unlike_latin, words)) or min(glyph.confidence for glyph in glyphs) < _WAVERING:
        return True
    shown = [glyph for glyph in read.glyphs if not glyph.character.isspace()]
    return len(shown) == len(ink.letters) and any(
        _is_misshapen(glyph.character, ink, letter) for glyph, letter in zip(shown, ink.letters, strict=True)
    )
