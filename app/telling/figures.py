"""Finds the dates, prices and amounts in a text, in a form that is the same however they are written."""

import re
from collections.abc import Callable
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from app.telling.number_words import with_digits


class Kind(StrEnum):
    DOSE = "dose"
    PRICE = "price"
    DATE = "date"
    AMOUNT = "amount"
    """A weight, a volume, a time or a share, any of which may be part of a dose."""
    NUMBER = "number"
    """It has no unit that we know."""


class Figure(NamedTuple):
    kind: Kind
    value: str
    """A number, a range as "4-6", or a date as "2027-03-09" with "?" for what it leaves open."""
    unit: str = ""


THINGS, HOW_OFTEN, RELATIVE = "things", "how often", "relative"
"""The units of a `Kind.NUMBER` such as "3 plates", "daily" and "tomorrow"."""

_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_MONTH = rf"(?<![a-z])(?P<month>{'|'.join(f'{name}|{name[:3]}' for name in _MONTHS)}|sept)(?![a-z])\.?"
_MAY_AS_VERB = r"\bmay(?= (?:be|not|cause|contain|have|make|take|need|vary|help|also)\b)"
_DAY = r"(?<![\d.,$£€])(?P<day>3[01]|[12]\d|0?[1-9])(?:st|nd|rd|th)?(?!\d)"
_YEAR = r"(?P<year>(?:19|20)\d\d)(?!\d)"
_NUMERIC_MONTH = r"(?P<month>1[0-2]|0?[1-9])"
_DATES = (
    rf"(?<!\d)(?<!\d\.){_YEAR}[-/.]{_NUMERIC_MONTH}(?:[-/.](?P<day>\d\d?))?(?!\d)",
    r"(?<!\d)(?<!\d\.)(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)(?!\d)",
    rf"(?<!\d)(?<!\d\.){_NUMERIC_MONTH}[-/.]{_YEAR}",
    r"(?<!\d)(?<!\d\.)(?P<first>\d\d?)/(?P<second>\d\d)(?!\d)",
    rf"{_YEAR}[ -]?{_MONTH}(?:[ -]?{_DAY})?",
    rf"{_DAY}\.?[ -]?(?:of )?{_MONTH}(?:,?[ -]?(?P<year>(?:19|20)?\d\d)(?![\d:]))?",
    rf"{_MONTH} ?(?:the )?{_DAY}(?:,? {_YEAR})?",
    rf"{_MONTH},?[ -]?(?:of )?{_YEAR}",
)
_LONE_MONTH = rf"\b(?:in|until|of|by|before|after|next|last|this) {_MONTH}"
_NUMBER = r"(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)(?:\.\d+)?|\d+(?:[.,]\d+)?|(?<![\w.])\.\d+)"
_RANGE = rf"(?P<number>{_NUMBER})(?:(?: ?[-–] ?| to | or )(?P<upper>{_NUMBER}))?"
_CURRENCIES = {
    "$": "dollars?|bucks?|usd",
    "£": "pounds?|quid|gbp",
    "€": "euros?|eur",
    "¥": "yen|yuan",
    "₹": "rupees?|rs|inr",
    "₣": "francs?|chf",
    "₱": "pesos?",
    "₽": "ro?ubles?",
    "¤": "kron(?:er|or|a|e)|kr",
}
_SIGN = f"[{''.join(_CURRENCIES)}]"
_CENTS = r"(?:cents?|pence|p|¢)(?![a-z])"
COUNTED = "tablet|capsule|caplet|pill|puff|drop|spray|dose|sachet|patch|lozenge|unit|scoop|injection"
_UNITS = {
    Kind.DOSE: {
        "mg": "mg|milligram(?:me)?s?",
        "mcg": "mcg|[µμu]g|microgram(?:me)?s?",
        "iu": "iu|international units?",
        "tsp": "tsp|teaspoon(?:ful)?s?",
        "tbsp": "tbsp|tablespoon(?:ful)?s?",
        **{name: f"{name}(?:e?s)?" for name in COUNTED.split("|")},
    },
    Kind.AMOUNT: {
        "g": "g|gram(?:me)?s?",
        "kg": "kg|kilos?|kilogram(?:me)?s?",
        "ml": "ml|millilit(?:re|er)s?",
        "l": "l|lit(?:re|er)s?",
        "oz": "(?:fl\\.? ?|fluid )?(?:oz|ounces?)",
        "%": "%|per ?cent",
        "times": "times?|x",
        "minute": "min(?:ute)?s?",
        "hour": "h|hrs?|hours?",
        **{name: f"{name}s?" for name in ("day", "week", "month", "year")},
    },
}
_HOW_OFTEN = {
    "hour": r"hourly|(?:every|each|per) hour",
    "day": r"daily|(?:every|each|per|a) day",
    "other day": r"every other day",
    "week": r"weekly|(?:every|each|per|a) week",
    "month": r"monthly|(?:every|each|per|a) month",
    "morning": r"(?:every|each|in the) morning",
    "evening": r"(?:every|each|in the) evening",
    "night": r"nightly|(?:every|each|at) (?:night|bedtime)",
}
_WEEKDAY = r"\b(?:mon|tues|wednes|thurs|fri|satur|sun)day"
_CLOCK = r"(?P<hour>\d\d?)(?::(?P<minute>\d\d)|(?= ?[ap]\.?m\b))(?: ?(?P<half>[ap])\.?m\b)?"
_REWRITES = (
    (_MAY_AS_VERB, "might"),
    (r"\b(take|give|swallow|costs?) an? (?!look|photo|picture|clos)", r"\1 1 "),
    (r"\ba (?=dollar|euro|buck|quid)", "1 "),
    (r"(?<=g)(?:/| per )(?=ml|millilit)", " per 1 "),  # "5 mg/ml" is five times "5 mg/5 ml"
)
_RELATIVE_DAY = r"\b(?:today|tomorrow|yesterday|(?:next|last|this) (?:week|month|year))\b"


def figures_in(text: str, language: str = "en") -> list[Figure]:
    """Every number in `text` belongs to one of them. `language` is a code with no region."""
    text = with_digits(" ".join(text.lower().split()), language)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    figures: list[Figure] = []

    def take(pattern: str, make: Callable[[re.Match[str]], Figure]) -> None:
        nonlocal text
        figures.extend(map(make, re.finditer(pattern, text)))
        text = re.sub(pattern, " ; ", text)

    for pattern in (*_DATES, _LONE_MONTH):
        take(pattern, _date)
    take(_WEEKDAY, lambda found: Figure(Kind.DATE, found[0]))
    take(_CLOCK, _time_of_day)
    take(_RELATIVE_DAY, lambda found: Figure(Kind.NUMBER, found[0], RELATIVE))
    take(rf"(?P<number>\d+) for (?={_SIGN}|\d)", lambda found: Figure(Kind.PRICE, f"{_value(found)} for"))
    sign_first = rf"(?<!\d)(?!(?<=\d ). )(?P<sign>{_SIGN}) ?{_RANGE}"  # but not the sign of "2 € 500 g"
    take(sign_first, lambda found: Figure(Kind.PRICE, _value(found), found["sign"]))
    for sign, names in _CURRENCIES.items():
        cents = rf"(?:,? and (?=\d\d? ?{_CENTS})|(?<=[a-z]) (?=\d\d))(?P<cents>\d\d?)(?!\d)(?: ?{_CENTS})?"
        pattern = rf"{_RANGE}[ -]?(?:[{sign}]|(?:{names})\b)(?:{cents})?"
        take(pattern, lambda found: Figure(Kind.PRICE, _value(found), sign))  # noqa: B023 (called at once)
    take(rf"(?P<cents>\d+) ?{_CENTS}", lambda found: Figure(Kind.PRICE, _value(found)))
    strength = rf"(?P<number>\d) (?={_NUMBER} ?m[cg]+ (?P<unit>{COUNTED}))"  # "2 500 mg tablets"
    take(strength, lambda found: Figure(Kind.DOSE, _value(found), found["unit"]))
    for kind, units in _UNITS.items():
        for unit, names in units.items():
            pattern = rf"{_RANGE}[ -]?(?:{names})(?![a-z])"
            take(pattern, lambda found: Figure(kind, _value(found), unit))  # noqa: B023
    for period, phrases in _HOW_OFTEN.items():
        take(rf"\b(?:{phrases})\b", lambda _: Figure(Kind.NUMBER, period, HOW_OFTEN))  # noqa: B023
    counting = rf"{_RANGE}(?P<thing>[ -]?[^\W\d])?"
    take(counting, lambda found: Figure(Kind.NUMBER, _value(found), THINGS if found["thing"] else ""))
    return figures


def _value(found: re.Match[str]) -> str:
    parts = found.groupdict()
    value = _decimal(parts.get("number") or "0") + Decimal(parts.get("cents") or 0) / 100
    values = [value, _decimal(parts["upper"])] if parts.get("upper") else [value]
    return "-".join(f"{each.normalize():f}" for each in values)


def _decimal(number: str) -> Decimal:
    thousands = re.match(r"[1-9]\d{0,2},\d{3}(?!\d)", number)
    return Decimal(number.replace(",", "" if thousands else "."))


def _time_of_day(found: re.Match[str]) -> Figure:
    hour = int(found["hour"])
    hour = hour % 12 + 12 * (found["half"] == "p") if found["half"] else hour
    return Figure(Kind.NUMBER, f"{hour}:{found['minute'] or '00'}")


def _date(found: re.Match[str]) -> Figure:
    parts = found.groupdict()
    year = parts.get("year") or "?"
    year = f"20{year}" if len(year) == 2 else year
    day, month = parts.get("day"), parts.get("month") or ""
    if parts.get("first"):
        first, second = int(parts["first"]), int(parts["second"])
        if year == "?" or (first != second and max(first, second) <= 12):  # which is the month is unknown
            return Figure(Kind.DATE, f"{first}/{second}/{year}")
        day, month = str(max(first, second)), str(min(first, second))
    number = int(month) if month.isdigit() else [name[:3] for name in _MONTHS].index(month[:3]) + 1
    return Figure(Kind.DATE, f"{year}-{number:02}-{day.zfill(2) if day else '?'}")
