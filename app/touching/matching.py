"""Decides which label the user's words mean."""

import re
from collections.abc import Iterable
from functools import cache

from rapidfuzz import fuzz

from vision.panels.label import Label

_KINDS = ("button", "key", "label", "word", "number", "letter", "floor")
_ARTICLES = ("the", "for", "my")
_NEAR_SPELLING, _MIN_NEAR_LETTERS = (
    84,
    5,
)  # one letter in six may differ; short words have too many neighbours
_SAME_AS = {
    "+": "plus", "-": "minus", "−": "minus", "*": "star", "#": "hash", "oh": "0", "nought": "0",
    "ctrl": "control", "esc": "escape", "del": "delete", "fn": "function", "vol": "volume", "ch": "channel",
    "sec": "seconds", "s": "seconds", "min": "minutes", "minute": "minutes",
    "okay": "ok", "emerg": "emergency", "temp": "temperature", "pwr": "power",
}  # fmt: skip
_PHONE_LETTERS = ("abc", "def", "ghi", "jkl", "mno", "pqrs", "tuv", "wxyz")
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[+*#−]|(?<![^\W\d_])-(?=\d)|-(?!\w)")


def _tokens(text: str) -> list[str]:
    return [_SAME_AS.get(token, token) for token in _TOKEN.findall(text.casefold())]


@cache
def _numbers() -> dict[str, str]:
    from num2words import num2words  # slow, and the first picture must not wait

    forms = ((num2words(n, to=form), n) for n in range(101) for form in ("cardinal", "ordinal"))
    return {" ".join(_tokens(words)): str(n) for words, n in forms}


def _in_figures(tokens: list[str]) -> list[str]:
    numbers = _numbers()
    return [numbers[whole]] if (whole := " ".join(tokens)) in numbers else [numbers.get(t, t) for t in tokens]


def names_label(words: str) -> bool:
    """Whether the words say that print is meant, as "the start button" does. A "house key" is a thing."""
    tokens = _tokens(words)
    return len(tokens) > 1 and (tokens[0] in _KINDS or tokens[-1] in ("button", "label"))


def _fit(sought: list[str], label: Label) -> float:
    """1 for the very words, less for a part of the label or a near spelling, and 0 for other words."""
    printed, wanted = _tokens(label.text), "".join(sought)
    if not wanted or not printed:
        return 0.0
    if wanted == "".join(printed):
        return 1.0
    if len(wanted) == 1 or wanted.isdigit():  # "1" is not "-1", nor "30" "Add 30 Sec", but "2" is "2 ABC"
        return 0.5 * (printed[0] == wanted and len(printed) == 2 and printed[1] in _PHONE_LETTERS)
    share = len(wanted) / len("".join(printed))
    if set(sought) <= set(printed):
        return (0.4 if label.running else 0.6) + 0.2 * min(share, 1) + 0.1 * (printed[0] == sought[0])
    if len(wanted) < _MIN_NEAR_LETTERS or re.findall(r"\d+", wanted) != re.findall(r"\d+", label.text):
        return 0.0
    runs = ("".join(printed[a:b]) for a in range(len(printed)) for b in range(a + 1, len(printed) + 1))
    nearness = max(fuzz.ratio(wanted, run) for run in runs)
    return 0.003 * nearness + 0.05 * min(share, 1) if nearness >= _NEAR_SPELLING else 0.0


def best_label(words: str, labels: Iterable[Label]) -> Label | None:
    """The label that the words name. Its text may say more: "start button" finds "START/+30s"."""
    said = _tokens(words)
    bare = [token for token in said if token not in (*_KINDS, *_ARTICLES)] or said
    wordings = said, bare, _in_figures(bare)
    fits = [(max(_fit(wording, label) for wording in wordings), label) for label in labels]
    fit, label = max(fits, key=lambda pair: pair[0], default=(0.0, None))
    return label if fit else None
