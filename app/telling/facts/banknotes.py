"""A banknote's value, when its issuer, figures and words agree."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from statistics import median
from typing import Any

from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from app.telling.facts.fact import Fact
from app.telling.facts.phrases import Phrases, folded, listed
from app.telling.facts.rows import Row, Span, labels_in, text_of
from assets import asset_path
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, Trust

_MIN_LIKENESS = 86  # of 100; "Reserve Bank of Fiji" has 83 with India's
_MIN_LETTERS_FOR_LIKENESS = 9
_SIGNS_OF_CURRENCY, _SIGNS_OF_NOTE = 2, 3  # an issuer's name alone may be a letterhead
_WEAK, _STRONG = 1, 2  # what one witness of a value counts; it takes a lead of one strong, or two weak
_MIN_SIZE_LEAD = 1.3  # of a short figure over the lettering; plates and districts have small numbers
_MAX_SMALL_WORDS = 30  # in lower case; more is a text about money
_MAX_SERIAL_MISREADINGS = 3
_LETTERING = re.compile(r"[^\W\d]{3}|[A-Z]\d{6}")  # words and serial numbers
_FIGURE = re.compile(r"(?<!\S)[^\sA-Za-z\d.,-]?(?P<value>[1-9]\d*)(?:(?P<name>[^\W\d]{4,})|[$€£])?(?!\S)")


@dataclass(frozen=True)
class _Currency:
    code: str
    unit: str
    issuer: str
    signs: list[str]
    names: str
    values: dict[str, str]
    serial: str = ""
    serial_divisor: int = 1


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(asset_path("banknotes.toml").read_text(encoding="utf-8"))


def _currencies() -> list[_Currency]:
    return [_Currency(code, **entry) for code, entry in _table()["currencies"].items()]


def read_banknote(rows: list[Row], vocabulary: Vocabulary) -> Fact | None:
    """None unless it is surely a note."""
    sure = [word.text for row in rows for word in row.words if word.trust is Trust.SURE]
    if sum(map(str.islower, sure)) > _MAX_SMALL_WORDS or Phrases({"never": _table()["never"]}).find(
        " ".join(sure)
    ):
        return None
    known = [(each, signs) for each in _currencies() if (signs := _signs(each, rows)) >= _SIGNS_OF_CURRENCY]
    if not known:
        return None
    currency, signs = max(known, key=lambda each: each[1])
    votes = _votes(currency, rows)
    if not votes and signs < _SIGNS_OF_NOTE:
        return None
    strong = [value for value, count in votes.items() if count >= _STRONG]
    if len(known) > 1 or len(strong) > 1 or _has_two_serials(currency, rows):
        return Fact.doubtful("", vocabulary.reply("fact_several_notes"))
    if not (value := _agreed(votes)):
        return Fact.doubtful(" ".join(sorted(votes)), vocabulary.reply("fact_note_unsure"))
    unit = vocabulary.names.get(currency.unit, currency.unit)
    return Fact.found(f"{value} {currency.code}", [vocabulary.reply("fact_note", value=value, unit=unit)])


def lone_denomination(rows: list[Row]) -> str:
    """Such as "50 EURO", if that is all it says. It may be a note's back or a price, so it is only quoted."""
    for currency in _currencies():
        names = labels_in(rows, Phrases({"name": currency.names}))
        named = {word for name in names for word in name.words}
        others = [
            word for row in rows for word in row.words if word.trust is Trust.SURE and word not in named
        ]
        if names and not any(re.search(r"[^\W\d]{3}|\d[.,]\d", word.text) for word in others):
            votes = _votes(currency, rows)
            figures = {word.text for word in others if word.text.isdigit() and len(word.text) < 5}
            if (value := _agreed(votes)) and figures <= {value}:
                return f"{value} {names[0].text}"
    return ""


def _agreed(votes: Counter[str]) -> str:
    ranking = [*votes.most_common(2), ("", 0), ("", 0)]
    return ranking[0][0] if ranking[0][1] - ranking[1][1] >= _STRONG else ""


def _signs(currency: _Currency, rows: list[Row]) -> int:
    text = text_of(rows)
    letters = folded(text)

    def bears(entry: str) -> bool:
        long_ones = (
            each
            for each in map(folded, listed(entry))
            if _MIN_LETTERS_FOR_LIKENESS <= len(each) <= len(letters)
        )
        is_like = any(
            fuzz.partial_ratio(each, f"{'-' * len(each)}{letters}{'-' * len(each)}") >= _MIN_LIKENESS
            for each in long_ones
        )
        return is_like or bool(Phrases({"sign": entry}).find(text))

    issuer = bears(currency.issuer)
    others = [
        entry for entry in currency.signs if not (issuer and Phrases({"sign": entry}).find(currency.issuer))
    ]
    serials = [serial for serial in _serials(currency, rows) if _adds_up(serial, currency.serial_divisor)]
    has_serial, has_it_twice = bool(serials), len(set(serials)) < len(serials)
    sure = " ".join(word.text for row in rows for word in row.words if word.trust is Trust.SURE)
    stands_alone = has_serial and currency.serial_divisor > 1 and not re.search(r"[^\W\d]{4}", sure)
    return 2 * issuer + sum(map(bears, others)) + has_serial + (stands_alone or has_it_twice)


def _adds_up(serial: str, divisor: int) -> bool:
    return sum(int(each) if each.isdecimal() else ord(each) for each in serial) % divisor == 0


def _serials(currency: _Currency, rows: list[Row]) -> list[str]:
    """Spaces may part one."""
    runs = (row.words[at : at + n] for row in rows for n in (1, 2, 3) for at in range(len(row.words) - n + 1))
    texts = ("".join(word.text for word in run) for run in runs if all(word.trust for word in run))
    return [text for text in texts if text and re.fullmatch(currency.serial, text)]


def _has_two_serials(currency: _Currency, rows: list[Row]) -> bool:
    serials = _serials(currency, rows)
    return any(Levenshtein.distance(a, b) > _MAX_SERIAL_MISREADINGS for a in serials for b in serials)


def _votes(currency: _Currency, rows: list[Row]) -> Counter[str]:
    lettering = [
        w.letter_height_px for row in rows for w in row.words if w.trust and _LETTERING.search(w.text)
    ]
    usual_px = median(lettering) if lettering else 0.0
    votes: Counter[str] = Counter()
    small = set()
    for span, value, named in _witnesses(currency, rows):
        lead = 1 / _MIN_SIZE_LEAD if len(value) == 3 and span.text[-1].isdigit() else _MIN_SIZE_LEAD
        may_go_on = GAP in span.after[:2].partition("\t")[0] and (
            f"{value}0" in currency.values or value == "1"
        )
        if named or span.height_px >= lead * usual_px:
            votes[value] += _STRONG if span.sure and (named or not may_go_on) else _WEAK
        elif span.text[-1].isdigit() and int(value) > 12 and span.height_px * _MIN_SIZE_LEAD >= usual_px:
            small.add(value)
    return votes + Counter(small)


def _witnesses(currency: _Currency, rows: list[Row]) -> Iterator[tuple[Span, str, bool]]:
    """Each printing of a value, and whether the currency's name is with it."""
    names = Phrases({"name": currency.names})

    def is_named(span: Span) -> bool:
        return any(hit.start <= 1 for hit in names.find(span.after))

    spelt = {
        value: [f"{words} {name}" for name in listed(currency.names)]
        for value, words in currency.values.items()
        if words
    }
    for span in labels_in(rows, Phrases(spelt)):
        yield span, span.kind, True
    for span in labels_in(rows, Phrases(currency.values)):
        if not re.match(r" ?[^\W\d]", span.after) and span.text.isupper():
            yield span, span.kind, False
    for span, match in (found for row in rows for found in row.whole.matches(_FIGURE)):
        named = is_named(span) or bool(names.kind_of(match["name"] or ""))
        in_sentence = re.search(r"\b[a-z]{2,} $", span.before) or re.match(r" [a-z]{2,}\b", span.after)
        in_number = re.search(r"(?<!\d)(?!20\d\d )\d{3,} $", span.before) or re.match(r" \d{5}", span.after)
        if match["value"] in currency.values and (named or not (match["name"] or in_sentence or in_number)):
            yield span, match["value"], named
