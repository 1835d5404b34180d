"""Uses the order of a keypad: where a key was missed, and whether a ring or a stroke is a key at all."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from vision.panels.label import Label
from vision.reading.picture.regions import Region

_AS_DIGIT = {"O": "0", "o": "0", "I": "1", "l": "1", "i": "1", "0": "0", "1": "1"}
_AS_LETTER = {"0": "O", "1": "I", "l": "I"}
_PHONE_LETTERS = ("abc", "ghi", "jkl", "mno", "pqrs", "tuv", "wxyz")
_MAX_SIZE_RATIO = 1.5
_MAX_STEP = 8.0  # from one key to the next, in heights of its print
_NEIGHBOURS = 4


def _keys_near(label: Label, others: Sequence[Label]) -> list[Label]:
    """Lone characters of its own size, nearest first."""
    own = label.region
    keys = [
        other
        for other in others
        if other is not label
        and len(other.text) <= 2
        and other.text[-1].isalnum()
        and 1 / _MAX_SIZE_RATIO < other.region.height_px / own.height_px < _MAX_SIZE_RATIO
        and abs(other.region.centre - own.centre) < _MAX_STEP * own.height_px
    ]
    return sorted(keys, key=lambda key: abs(key.region.centre - own.centre))


def among_keys(label: Label, others: Sequence[Label]) -> Label | None:
    """A label as its neighbours explain it, or None if it is no button of its own."""
    text, own = label.text, label.region
    if text.lower() in _PHONE_LETTERS:
        return None
    if text.lower() == "def" or (len(text) == 1 and not text.isalnum()):
        digits = (other for other in others if other.text.isdigit())  # it shares a key with one
        return None if any(d.distance_px(own.centre) < d.line_height_px for d in digits) else label
    if text not in _AS_DIGIT:
        return label
    if not (keys := _keys_near(label, others)):
        return None  # a blank button, a screw or a rule
    # A keyboard's digits are in a row just over its letters, so the row counts most.
    row = [
        key
        for key in keys
        if key.text not in _AS_DIGIT and abs(own.local(key.region.centre).imag) < own.height_px
    ]
    lettered = len(row) > 2 and all(key.text.isalpha() for key in row[:_NEIGHBOURS])
    return replace(label, text=(_AS_LETTER if lettered else _AS_DIGIT).get(text, text))


def gaps(labels: Sequence[Label]) -> list[Region]:
    """Where the rows and columns of the keys lead, and there is no label. The likeliest come first."""
    guesses: list[tuple[Region, list[complex]]] = []
    for key in (label for label in labels if len(label.text) <= 2 and label.text[-1].isalnum()):
        own = key.region
        near = [other.region.centre for other in _keys_near(key, labels)[:_NEIGHBOURS]]
        places = [2 * own.centre - a for a in near] + [(own.centre + a) / 2 for a in near]
        places += [own.centre + a - b for a, b in permutations(near, 2)]
        for place in places:
            same = (votes for like, votes in guesses if abs(votes[0] - place) < 0.5 * like.height_px)
            if (votes := next(same, None)) is None:
                guesses.append((own, [place]))
            else:
                votes.append(place)
    regions = [
        Region(complex(np.mean(votes)), like.along, 0.9 * like.height_px, 1.1 * like.height_px)
        for like, votes in sorted(guesses, key=lambda guess: -len(guess[1]))
        if len(votes) > 1
    ]
    return [r for r in regions if all(label.distance_px(r.centre) > 0.3 * r.height_px for label in labels)]
