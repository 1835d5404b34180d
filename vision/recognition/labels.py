"""Weighs what a label says against what the taught views of a thing said.

A word that is missing or extra proves little: a finger hides it, or a newspaper lies behind. Print that has
nothing in common with the views' counts against. What contradicts outright is a *replacement*: something that
the views had is gone, and something new is in its place.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

_DOSE_UNITS = {"mg": "mg", "milligram": "mg", "mcg": "mcg", "μg": "mcg", "ug": "mcg", "microgram": "mcg"}
_DOSE_UNITS |= {"iu": "iu", "ie": "iu", "unit": "iu", "мг": "mg", "мкг": "mcg"}
_UNITS = _DOSE_UNITS | {unit: unit for unit in ("%", "ml", "cl", "dl", "l", "g", "kg", "oz", "lb", "w", "v")}
_FOOD_WORDS = {"kcal", "kj", "calories", "nutrition"}  # the milligrams in a table of nutrients are no dose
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
_SHORTEST_SHARED = 3  # any two labels may share a "2" or an "of"
_MORE_THAN_A_SCRAP = 10  # letters and digits
_SAME_WORD = 0.75  # similarity of two readings of one word
_AGREEING_LETTERS, _AGREEING_SHARE = 6, 0.7
_LONGEST_REPLACEMENT = 3  # words; a longer run of new words is more often other print in the picture


class Verdict(Enum):
    CONTRADICTS = auto()
    UNCONFIRMED = auto()
    """The thing was taught with a dose on it, and that could not be checked."""
    UNFAMILIAR = auto()
    """It has print or a code, and none of that is on any view."""
    SILENT = auto()
    AGREES = auto()


def _folded(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def _plain_number(token: str) -> str:
    return token.replace(",", ".").removesuffix(".0")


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
        return [_plain_number(token) for token in _TOKEN.findall(self._text)]

    @cached_property
    def words(self) -> set[str]:
        return {token for token in self.tokens if token.isalpha() and len(token) >= _SHORTEST_WORD}

    @cached_property
    def quantities(self) -> set[tuple[str, str]]:
        """Each as its unit and its number."""
        found = _QUANTITY.findall(self._text)
        return {(_UNITS[unit], _plain_number(number)) for number, unit in found}

    @property
    def doses(self) -> set[tuple[str, str]]:
        if _FOOD_WORDS.intersection(self.tokens):
            return set()
        return {quantity for quantity in self.quantities if quantity[0] in _DOSE_UNITS}

    def numbered(self) -> tuple[set[str], set[str]]:
        """The product numbers in its codes, whatever batch number follows; and the other codes."""
        found = {code: _PRODUCT_NUMBER.search(code) for code in self.codes}
        products = {(match[1] or match[2]).lstrip("0") for match in found.values() if match}
        return products, {code for code, match in found.items() if not match}


def _has(labels: Iterable[Label], token: str, exactly: bool = False) -> bool:
    """Whether a word is on any of the labels, allowing for a lost space, a cut end or a misread letter."""
    is_word = token.isalpha() and len(token) >= _SHORTEST_WORD
    for label in labels:
        if token in label.tokens or token in map("".join, pairwise(label.tokens)):
            return True
        if is_word and not exactly and any(_alike(token, word) for word in label.words):
            return True
    return False


def _cut_from(label: Label, token: str) -> bool:
    """Whether it is one end of a word on the label, as is left when a bottle is turned."""
    return len(token) >= _SHORTEST_SHARED and any(
        word.startswith(token) or word.endswith(token) for word in label.words
    )


def _alike(first: str, second: str) -> bool:
    if first in second or second in first:
        return True
    matcher = SequenceMatcher(None, first, second)
    return matcher.quick_ratio() >= _SAME_WORD and matcher.ratio() >= _SAME_WORD


def _share_found(words: set[str], labels: Sequence[Label]) -> float:
    return sum(len(word) for word in words if _has(labels, word)) / max(1, sum(map(len, words)))


def _lasting(view: Label, taught: Sequence[Label]) -> list[Label]:
    """The views of the same side. What they do not all have was misread, or lay behind, or changes."""
    return [label for label in taught if label is view or _share_found(view.words, [label]) >= 0.5]


def _other_dose(seen: Label, taught: Sequence[Label], title: Label) -> bool:
    if seen.doses and title.doses and not seen.doses & title.doses:
        # A name may give the daily dose, as in "10 mg at night", so it only counts if no view disputes it.
        known = set().union(*(label.doses for label in taught))
        if not known or known & title.doses:
            return True
    dosed = [label for label in taught if label.doses]
    return bool(dosed and seen.doses - title.doses.union(*(label.doses for label in dosed)))


def _other_quantity(seen: Label, view: Label, taught: Sequence[Label]) -> bool:
    gone = set.intersection(*(label.quantities for label in _lasting(view, taught))) - seen.quantities
    come = seen.quantities.difference(*(label.quantities for label in taught))
    return bool(dict(gone).keys() & dict(come).keys())


def _other_words(seen: Label, view: Label, taught: Sequence[Label]) -> bool:
    """Whether a word or number has taken the place of one that the views of this side all have."""
    everywhere = [word for word in view.words if all(_has([own], word) for own in taught if own.words)]
    if len(everywhere) >= 2 and len(seen.words) >= 2 and not _share_found(seen.words, taught):
        return True
    same_side = _lasting(view, taught)
    steps = SequenceMatcher(None, view.tokens, seen.tokens, autojunk=False).get_opcodes()
    kept = sum(len("".join(view.tokens[start:end])) for step, start, end, *_ in steps if step == "equal")
    # With no word in common, print that most views lack is as likely a price tag behind the thing.
    if kept < _SHORTEST_WORD and (
        len(steps) > 1 or 2 * sum(bool(own.tokens) for own in taught) < len(taught)
    ):
        return False
    for step, start, end, new_start, new_end in steps:
        old, new = view.tokens[start:end], seen.tokens[new_start:new_end]
        if step != "replace" or max(len(old), len(new)) > _LONGEST_REPLACEMENT:
            continue
        gone = {
            token for token in old if not _has([seen], token) and all(_has([s], token) for s in same_side)
        }
        come = {token for token in new if not _has(taught, token) and not _cut_from(view, token)}
        if gone & view.words and come & seen.words:
            return True
        numbers = not (old[0].isalpha() or new[0].isalpha())
        if gone and come and len(old) == len(new) == 1 and (numbers or len(steps) <= 3):
            return True
    return False


def _drug(label: Label) -> list[str]:
    """The words just before the first dose, which are mostly the drug's name and its form."""
    numbers = {number for _, number in label.doses}
    place = next((place for place, token in enumerate(label.tokens) if token in numbers), 0)
    return [token for token in label.tokens[max(0, place - 2) : place] if token.isalpha()]


def _by_medicine(seen: Label, taught: Sequence[Label]) -> Verdict | None:
    """Medicines differ by a letter or two, so here a near word is another word, and so is an added one."""
    dosed = [label for label in taught if label.doses]
    if not dosed:
        return None
    drug = _drug(seen)
    if drug and any(map(_drug, dosed)) and not _has(taught, drug[-1], exactly=True):
        return Verdict.CONTRADICTS
    for view in dosed:
        if view.doses <= seen.doses and all(_has([seen], word, exactly=True) for word in _drug(view)):
            return None
    return Verdict.UNCONFIRMED


def _unfamiliar(seen: Label, taught: Sequence[Label], title: Label) -> bool:
    if title.words and all(_has([seen], word) for word in title.words):
        return False
    tokens = [token for token in seen.tokens if len(token) >= _SHORTEST_SHARED]
    if any(_has([label], token) or _cut_from(label, token) for label in taught for token in tokens):
        return False
    if any(seen.tokens and seen.tokens == label.tokens for label in taught):
        return False
    if seen.codes or len("".join(seen.tokens)) >= _MORE_THAN_A_SCRAP:
        return True
    # A lone word or number is often a scrap of the background, unless the thing itself always shows print.
    return bool(seen.tokens and taught) and all(taught)


def weigh_label(seen: Label, taught: Sequence[Label], name: str = "") -> Verdict:
    """Whether a picture's label is that of the thing `name`, whose views have the `taught` labels."""
    products, others = seen.numbered()
    known_products, known_others = Label(codes=sum((label.codes for label in taught), ())).numbered()
    if _other_dose(seen, taught, Label((name,))):
        return Verdict.CONTRADICTS
    if products and known_products:
        return Verdict.AGREES if products & known_products else Verdict.CONTRADICTS
    if others and known_others and not others & known_others:
        return Verdict.CONTRADICTS
    view = max(
        taught, key=lambda label: (len({*label.tokens} & {*seen.tokens}), len(label.tokens)), default=None
    )
    if view and (_other_quantity(seen, view, taught) or _other_words(seen, view, taught)):
        return Verdict.CONTRADICTS
    if verdict := _by_medicine(seen, taught):
        return verdict
    shared = sum(len(word) for word in seen.words if _has(taught, word))
    both_ways = min(_share_found(view.words, [seen]), _share_found(seen.words, taught)) if view else 0
    # A maker's link is on all its products, so such a code agrees only where the words do not differ.
    agrees = others & known_others or (shared >= _AGREEING_LETTERS and both_ways >= _AGREEING_SHARE)
    if agrees:
        return Verdict.AGREES
    return Verdict.UNFAMILIAR if _unfamiliar(seen, taught, Label((name,))) else Verdict.SILENT
