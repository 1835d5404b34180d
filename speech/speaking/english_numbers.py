"""Prices, dates, times, doses, measures and telephone numbers, as people say them in English."""

import re
from collections.abc import Callable

from num2words import num2words

_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_MONTH = "|".join(f"{month}|{month[:3]}" for month in _MONTHS) + "|Sept"
_MONEY = {  # one, many, a hundredth, hundredths
    "$": ("dollar", "dollars", "cent", "cents"),
    "€": ("euro", "euros", "cent", "cents"),
    "£": ("pound", "pounds", "penny", "pence"),
    "₹": ("rupee", "rupees", "paisa", "paise"),
}
_UNITS = {  # a bar marks where the plural's s goes
    "mg": "milligram|", "mcg": "microgram|", "µg": "microgram|", "μg": "microgram|", "ug": "microgram|",
    "g": "gram|", "kg": "kilogram|", "ml": "millilitre|", "cl": "centilitre|", "dl": "decilitre|",
    "l": "litre|", "L": "litre|", "IU": "international unit|", "mmol": "millimole|", "oz": "ounce|",
    "fl oz": "fluid ounce|", "lb": "pound|", "lbs": "pound|", "gal": "gallon|", "tsp": "teaspoon|",
    "tbsp": "tablespoon|", "mm": "millimetre|", "cm": "centimetre|", "m": "metre|", "km": "kilometre|",
    "mph": "mile| an hour", "km/h": "kilometre| an hour", "kcal": "kilocalorie|", "kJ": "kilojoule|",
    "kWh": "kilowatt hour|", "kW": "kilowatt|", "W": "watt|", "V": "volt|", "mAh": "milliamp hour|",
    "mmHg": "millimetre| of mercury", "bpm": "beat| a minute", "h": "hour|", "hr": "hour|", "hrs": "hour|",
    "min": "minute|", "mins": "minute|", "°C": "degree| Celsius", "°F": "degree| Fahrenheit", "°": "degree|",
    "%": "percent", "¢": "cent|",
}  # fmt: skip
# Labels in capitals have MG and ML. A single letter keeps its case: 5G is no weight.
_UNITS |= {unit.upper(): _UNITS[unit] for unit in ("mg", "mcg", "kg", "ml", "oz", "fl oz", "lb")}
_UNITS |= {"mL": _UNITS["ml"], "dL": _UNITS["dl"], "Kg": _UNITS["kg"]}
_UNIT = "|".join(map(re.escape, sorted(_UNITS, key=len, reverse=True)))
_FRACTIONS = {
    "1/2": "a half",
    "1/4": "a quarter",
    "3/4": "three quarters",
    "1/3": "a third",
    "2/3": "two thirds",
}
_NUMBER = r"(?:[1-9]\d{0,2}(?:,\d{3}){1,3}(?!\d)(?:\.\d+)?|\d{1,12}(?:[.,]\d+)?|\.\d+)"
_START, _END = r"(?<![\w.,/])", r"(?![\w/]|[.,]\d)"


def _digits(digits: str) -> str:
    return " ".join(num2words(int(digit)) for digit in digits if digit.isdecimal())


def _parts(number: str) -> tuple[str, str]:
    """The whole part and the decimals. A comma before three digits parts thousands; any other is a point."""
    grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", number)
    whole, _, decimals = number.replace(",", "" if grouped else ".").partition(".")
    return whole or "0", decimals


def _number(number: str) -> str:
    whole, decimals = _parts(number)
    said = _digits(whole) if whole[0] == "0" else num2words(int(whole)).replace(",", "")
    return f"{said} point {_digits(decimals)}" if decimals else said


def _unit(symbol: str, number: str = "1") -> str:
    return _UNITS[symbol].replace("|", "" if number == "1" else "s")


def _year(digits: str) -> str:
    return str(num2words(int(digits) + 2000 * (len(digits) == 2), to="year"))


def _day(day: str | int, month: int) -> str:
    return f"the {num2words(int(day), to='ordinal')} of {_MONTHS[month - 1]}"


def _price(sign: str, number: str, scale: str | None = None) -> str:
    one, many, cent, cents = _MONEY[sign]
    whole, decimals = _parts(number)
    if scale or len(decimals) not in (0, 2):
        return f"{_number(number)}{scale or ''} {many}"
    large = f"{_number(str(int(whole)))} {one if int(whole) == 1 else many}"
    if not (small := int(decimals or 0)):
        return large
    change = f"{num2words(small)} {cent if small == 1 else cents}"
    return f"{large} and {change}" if int(whole) else change


def _numeric_date(match: re.Match[str]) -> str:
    first, second, year = int(match[1]), int(match[3]), match[4]
    day, month = (second, first) if second > 12 else (first, second)
    if 1 <= month <= 12 and 1 <= day <= 31 and (day > 12 or day == month):
        return f"{_day(day, month)} {_year(year)}"
    # 03/04 is March in one country and April in the next, and the label does not say where it is from.
    said_year = _year(year) if len(year) == 4 else _number(year)
    return f"{_number(match[1])}, {_number(match[3])}, {said_year}"


def _month_number(name: str) -> int:
    return [month[:3] for month in _MONTHS].index(name[:3].title()) + 1


def _time(match: re.Match[str]) -> str:
    hour, minute = int(match[1]), int(match[2])
    if not minute:
        return num2words(hour) + ("" if match[3] else " o'clock" if 1 <= hour <= 12 else " hundred")
    return f"{num2words(hour)} {'oh ' * (minute < 10)}{num2words(minute)}"


def _in_groups(match: re.Match[str]) -> str:
    groups = [part for group in re.findall(r"\d+", match[0]) for part in re.findall(r"\d{1,4}$|\d{3}", group)]
    if all(len(group) == 1 for group in groups):  # a barcode, digit by digit
        groups = re.findall(r"\d{1,4}$|\d{3}", "".join(groups))
    return "plus " * match[0].startswith("+") + ", ".join(map(_digits, groups))


def _measure(match: re.Match[str]) -> str:
    said = f"{_number(match['amount'])} {_unit(match['unit'], match['amount'])}"
    if match["per"]:
        each = match["each"]
        said += f" per {_number(each) + ' ' if each else ''}{_unit(match['per'], each or '1')}"
    return said


def _rules() -> list[tuple[str, Callable[[re.Match[str]], str] | str]]:
    """In order: each takes its digits away from those that follow."""
    signs = "".join(_MONEY)
    day, month, year = r"(0?[1-9]|[12]\d|3[01])", r"(0[1-9]|1[0-2])", r"((?:19|20)\d\d)"
    return [
        ("℃", "°C"), ("℉", "°F"), (r"° (?=[CF]\b)", "°"), ("½", " 1/2"), ("¼", " 1/4"), ("¾", " 3/4"),
        (r"\bEXP\.?:?(?= ?\d)", "expiry "),
        (rf"{_START}{year}([-/.]){month}\2{day}{_END}", lambda m: f"{_day(m[4], int(m[3]))} {_year(m[1])}"),
        (rf"{_START}(\d\d?)([-/.])(\d\d?)\2(\d{{4}}|\d\d){_END}(?!-\d)", _numeric_date),
        (rf"{_START}{month}[-/.](20\d\d){_END}", lambda m: f"{_MONTHS[int(m[1]) - 1]} {_year(m[2])}"),
        (rf"(?i){_START}(?:the )?{day}(?:st|nd|rd|th)?(?: of)? ?(?!(?-i:may|mar))"
         rf"({_MONTH})\b(?:,? {year}{_END})?",
         lambda m: f"{_day(m[1], _month_number(m[2]))} {_year(m[3]) if m[3] else ''}".strip()),
        (rf"\b({_MONTH})\.? {day}(?:st|nd|rd|th)?{_END}(?:,? {year}{_END})?",
         lambda m: f"{_day(m[2], _month_number(m[1]))} {_year(m[3]) if m[3] else ''}".strip()),
        (rf"(?i)\b({_MONTH})\.? {year}{_END}", lambda m: f"{_MONTHS[_month_number(m[1]) - 1]} {_year(m[2])}"),
        (r"(?<=:\d\d) ?[-–] ?(?=\d\d?:\d\d)", " to "),
        (rf"{_START}(?<!:)([01]?\d|2[0-3]):([0-5]\d)(?![\d:])(?=( ?[apAP]\.?[mM]\b)?)",
         lambda m: _time(m) + " " * bool(m[3])),
        (rf"{_START}(?:\+ ?)?\d(?: \d){{5,}}{_END}", _in_groups),
        (rf"{_START}(?=(?:[ ()+-]{{0,2}}\d){{7}})(?:\+\d+|\(\d+\)|0\d+|(?:1-)?\d{{3}}(?=-\d{{3}}-|-\d{{4}}))"
         rf"(?:[ -]?\(\d+\)|[ -]?\d{{2,}}+|[ -]\d(?= \d\d))*{_END}", _in_groups),
        (rf"{_START}\d{{7,}}{_END}", _in_groups),
        (rf"(?<![\w.,)%°])[-−](?=[{signs}]?\.?\d)(?<!\d [-−])", "minus "),
        (rf"([{signs}]) ?({_NUMBER})(?![\d])( (?:million|billion))?", lambda m: _price(m[1], m[2], m[3])),
        (rf"{_START}({_NUMBER}) ?([{signs}])", lambda m: _price(m[2], m[1])),
        (rf"{_START}(\d\d?)p\b", lambda m: _price("£", f"0.{m[1]:0>2}")),
        (rf"{_START}(\d+ +)?({'|'.join(_FRACTIONS)}){_END}(?: ?({_UNIT})(?!\w))?",
         lambda m: f"{_number(m[1].strip()) + ' and ' if m[1] else ''}{_FRACTIONS[m[2]]}"
                   f"{' ' + _unit(m[3], '2' if m[1] else '1') if m[3] else ''}"),
        (rf"{_START}(?<!-)(\d{{1,3}}(?:\.\d+)?) ?[-–] ?(?=\d{{1,3}}(?![\d-]))", r"\1 to "),
        (r"(?<=\d) ?[x×] ?(?=\d)", " times "),
        (rf"(?<![\w.,])(?P<amount>{_NUMBER}) ?(?P<unit>{_UNIT})"
         rf"(?: ?/ ?(?P<each>{_NUMBER})? ?(?P<per>{_UNIT}))?(?![\w'’])", _measure),
        (rf"(?<=[a-z]) ?/ ?({_UNIT})(?![\w/.]\w)(?!\w)", lambda m: f" per {_unit(m[1])}"),
        (rf"{_START}(?:\d{{1,12}}\.\d+|\.\d+){_END}", lambda m: _number(m[0])),
    ]  # fmt: skip


def with_numbers_said(text: str) -> str:
    """Put into words the numbers that a voice would get wrong. Plain whole numbers are left to it."""
    if re.search(r"[\d½¼¾]", text):
        for pattern, said in _rules():
            text = re.sub(pattern, said, text)
    return text
