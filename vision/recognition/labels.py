"""Weighs what a label says against what the taught views of a thing said.

Print that is merely missing or extra proves little: a finger hides a word, or a newspaper lies behind. What
contradicts is a *replacement*: something that the views had is gone, and something new is in its place.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import Enum, auto
from functools import cached_property

_DOSE_UNITS = {"mg": "mg", "milligram": "mg", "mcg": "mcg", "μg": "mcg", "ug": "mcg", "microgram": "mcg"}
_DOSE_UNITS |= {"iu": "iu", "ie": "iu", "unit": "iu", "мг": "mg", "мкг": "mcg"}
_UNITS = _DOSE_UNITS | {unit: unit for unit in ("%", "ml", "cl", "dl", "l", "g", "kg", "oz", "lb", "w", "v")}
_NUMBER = r"\d+(?:[.,/]\d+)*"
_QUANTITY = re.compile(rf"({_NUMBER}) ?({'|'.join(sorted(_UNITS, key=len, reverse=True))})s?(?![^\W\d_])")
_TOKEN = re.compile(rf"{_NUMBER}|[^\W\d_]+")
# These differ between two packs of one product, and from one minute to the next on a display.
_PASSING = re.compile(
    r"\b(?:lot|batch|exp|expiry|expires|mfg|mfd|sn|pc|best before|use by)\b.*"
    r"|\d{1,2}:\d\d(?::\d\d)?|\d{1,4}([./-])\d{1,2}\1\d{2,4}|\d{1,2}[./-]20\d\d\b|\d[\d ]{7,}"
)
_PRODUCT_NUMBER = re.compile(r"^(\d{8}|\d{12,14})$|(?:^\(?01\)?|/01/)(\d{14})")
_SHORTEST_WORD = 4  # shorter ones are too often misread, unless all else on the label is the same
_SAME_WORD = 0.75  # similarity of two readings of one word
_AGREEING_LETTERS, _AGREEING_SHARE = 6, 0.7
_LONGEST_REPLACEMENT = 3  # words; a longer run of new words is more often other print in the picture


class Verdict(Enum):
    CONTRADICTS = auto()
    UNCONFIRMED = auto()
    """The thing was taught with a dose on it, and that could not be checked."""
    SILENT = auto()
    AGREES = auto()


def _folded(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


@dataclass(frozen=True)
class Label:
    """The lines that were read surely in one picture, and its codes."""

    lines: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.lines or self.codes)

    @cached_property
    def _text(self) -> str:
        return " ".join(_PASSING.sub(" ", _folded(line)) for line in self.lines)

    @cached_property
    def tokens(self) -> list[str]:
        """Words and numbers, in reading order."""
        return [token.replace(",", ".") for token in _TOKEN.findall(self._text)]

    @cached_property
    def words(self) -> set[str]:
        return {token for token in self.tokens if token.isalpha() and len(token) >= _SHORTEST_WORD}

    @cached_property
    def quantities(self) -> set[tuple[str, str]]:
        """Each as its unit and its number."""
        found = _QUANTITY.findall(self._text)
        return {(_UNITS[unit], re.sub(r"\.0$", "", number.replace(",", "."))) for number, unit in found}

    @property
    def doses(self) -> set[tuple[str, str]]:
        return {quantity for quantity in self.quantities if quantity[0] in _DOSE_UNITS}

    def numbered(self) -> tuple[set[str], set[str]]:
        """The product numbers in its codes, whatever batch number follows; and the other codes."""
        found = {code: _PRODUCT_NUMBER.search(code) for code in self.codes}
        products = {(match[1] or match[2]).lstrip("0") for match in found.values() if match}
        return products, {code for code, match in found.items() if not match}


def _has(labels: Iterable[Label], token: str, exactly: bool = False) -> bool:
    """Whether a word is on any of the labels, allowing for a misread letter, a cut end or a lost space."""
    for label in labels:
        if token in label.tokens:
            return True
        if token.isalpha() and len(token) >= _SHORTEST_WORD and token in "".join(label.tokens):
            return True
        if not exactly and token.isalpha() and any(_alike(token, word) for word in label.words):
            return True
    return False


def _alike(first: str, second: str) -> bool:
    matcher = SequenceMatcher(None, first, second)
    return second in first or (matcher.quick_ratio() >= _SAME_WORD and matcher.ratio() >= _SAME_WORD)


def _share_found(words: set[str], labels: Sequence[Label]) -> float:
    return sum(len(word) for word in words if _has(labels, word)) / max(1, sum(map(len, words)))


def _by_codes(seen: Label, taught: Sequence[Label]) -> Verdict | None:
    known = Label(codes=tuple(code for label in taught for code in label.codes))
    for ours, theirs in zip(seen.numbered(), known.numbered(), strict=True):
        if ours and theirs:
            return Verdict.AGREES if ours & theirs else Verdict.CONTRADICTS
    return None


def _other_quantity(seen: Label, taught: Sequence[Label], name: Label) -> bool:
    """Whether an amount is new, and one in the same unit is gone. The name's amounts count too."""
    known = name.quantities.union(*(label.quantities for label in taught))
    for unit, _ in seen.quantities - known:
        if any(other == unit for other, _ in known - seen.quantities):
            return True
    named = {quantity for quantity in name.doses if quantity[0] in dict(seen.doses)}
    return bool(named) and not named & seen.doses and any(label.doses & named for label in taught)


def _replaced(seen: Label, view: Label, taught: Sequence[Label], exactly: bool) -> bool:
    """Whether a word or number has taken the place of one that the views of this side all have."""
    same_side = [label for label in taught if label is view or _share_found(view.words, [label]) >= 0.5]
    steps = SequenceMatcher(None, view.tokens, seen.tokens, autojunk=False).get_opcodes()
    kept = sum(len("".join(view.tokens[start:end])) for step, start, end, *_ in steps if step == "equal")
    for step, start, end, new_start, new_end in steps:
        if step != "replace" or max(end - start, new_end - new_start) > _LONGEST_REPLACEMENT:
            continue
        old, new = view.tokens[start:end], seen.tokens[new_start:new_end]
        gone = [t for t in old if not _has([seen], t, exactly) and all(_has([s], t) for s in same_side)]
        come = [token for token in new if not _has(taught, token, exactly)]
        alone = len(steps) <= 3 and len(old) == len(new) == 1 and (kept >= _SHORTEST_WORD or len(steps) == 1)
        if set(gone) & view.words and set(come) & seen.words and (kept >= _SHORTEST_WORD or len(steps) == 1):
            return True
        if (
            gone
            and come
            and len(old) == len(new) == 1
            and (alone or (kept >= _SHORTEST_WORD and not (gone[0].isalpha() or come[0].isalpha())))
        ):
            return True
    return False


def _other_words(seen: Label, taught: Sequence[Label], exactly: bool) -> bool:
    worded = [label for label in taught if label.tokens]
    if not (worded and seen.tokens):
        return False
    nearest = max(worded, key=lambda label: len(set(label.tokens) & set(seen.tokens)))
    if _replaced(seen, nearest, worded, exactly):
        return True
    lasting = {word for word in nearest.words if all(_has([label], word) for label in worded)}
    return len(lasting) >= 2 and len(seen.words) >= 2 and not _share_found(seen.words, worded)


def weigh_label(seen: Label, taught: Sequence[Label], name: str = "") -> Verdict:
    """Whether a picture's label is that of the thing `name`, whose views have the `taught` labels."""
    title, by_codes = Label((name,)), _by_codes(seen, taught)
    if by_codes is Verdict.CONTRADICTS or (seen.doses and _other_quantity(Label(seen.lines), taught, title)):
        return Verdict.CONTRADICTS
    if by_codes:
        return by_codes
    doses = set().union(*(label.doses for label in taught))
    # Medicines' names differ by a letter or two, so there a near word is another word.
    if _other_quantity(seen, taught, title) or _other_words(seen, taught, exactly=bool(doses)):
        return Verdict.CONTRADICTS
    shared = sum(len(word) for word in seen.words if _has(taught, word))
    covered = max((_share_found(label.words, [seen]) for label in taught), default=0)
    if doses and not any(_confirms(seen, label) for label in taught):
        return Verdict.UNCONFIRMED
    if shared >= _AGREEING_LETTERS and min(covered, _share_found(seen.words, taught)) >= _AGREEING_SHARE:
        return Verdict.AGREES
    return Verdict.SILENT


def _confirms(seen: Label, view: Label) -> bool:
    """Whether a view's doses are all there, with the word before them, which is mostly the drug's name."""
    if not view.doses or not view.doses <= seen.doses:
        return False
    first = min(view.tokens.index(number) if number in view.tokens else 0 for _, number in view.doses)
    before = [token for token in view.tokens[:first] if token in view.words]
    return not before or _has([seen], before[-1], exactly=True)
