"""Dates and times in English. An order of day, month and year that is in doubt is never guessed."""

import calendar
import re

from num2words import num2words

from speech.speaking.spoken_form.numerals import END, Numeral, cardinal, ordinal
from speech.speaking.spoken_form.tokens import Kind, Match, Rule, Said, follows

_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()  # noqa: SIM905
_NAMES = {name[:3].lower(): name for name in (*_MONTHS, *_WEEKDAYS)}
_LEAP_YEAR = 2000
RATIO_WORDS = r"(?i)\b(?:dilut\w*|ratio|mix\w*|scale|parts?|odds|aspect|tit(?:re|er)|gradient)\b"


def _named(names: list[str], *others: str) -> str:
    """In capitals or with one, since "may", "march" and "sat" are other words."""
    forms = [*names, *others, *(name[:3] for name in names)]
    return rf"(?:{'|'.join([*forms, *map(str.upper, forms)])})(?![^\W\d]|['’]\w)"


_LOWER_MONTH = r"(?:jan|feb|apr|jun|jul|aug|sep|oct|nov|dec)(?![^\W\d])"
_MONTH = rf"(?P<month>{_named(_MONTHS, 'Sept')}|{_LOWER_MONTH})"
_WEEKDAY = _named(_WEEKDAYS, "Tues", "Weds", "Thurs", "Thur")
_DAY = r"(?P<day>0?[1-9]|[12][0-9]|3[01])(?P<th>(?i:st|nd|rd|th))?"
_YEAR, _TWO = "(?:19|20)[0-9]{2}", "[0-9]{2}"
_START = r"(?<![0-9])(?<![0-9][.,:/])"
_END = rf"{END}(?![:/][0-9]|%)"
_NOON = r"(?P<noon> ?(?:[ap]\.m\b\.?|[AP]\.M\b\.?|(?i:[ap]m)\b))"


def _year(printed: str) -> str:
    """Two figures stay two: the century is not printed."""
    return str(num2words(int(printed), to="year")) if len(printed) == 4 else Numeral(printed, "").words


def _date(day: str, month: int, year: str | None) -> Said | None:
    if not (1 <= month <= 12 and 1 <= int(day) <= calendar.monthrange(_LEAP_YEAR, month)[1]):
        return None
    words = f"the {ordinal(int(day))} of {_MONTHS[month - 1]}"
    return Said(Kind.DATE, f"{words}{',' * (len(year) == 2)} {_year(year)}" if year else words)


def _month(match: Match) -> int:
    name = match["month"]
    return int(name) if name.isdecimal() else _MONTHS.index(_NAMES[name[:3].lower()]) + 1


def _whole_date(match: Match) -> Said | None:
    return _date(match["day"], _month(match), match["year"])


def _day_first(match: Match) -> Said | None:
    verb = _month(match) == 5 and re.match(r" [^\W\d]", match.string[match.end() : match.end() + 2])
    return None if verb and not (match["year"] or match["th"]) else _whole_date(match)  # "3 May cause"


def _month_first(match: Match) -> Said | None:
    return _whole_date(match) if match["year"] or match["th"] else None


def _month_and_figures(match: Match) -> Said:
    """The 28 of "Oct 28" is a day or a year."""
    return Said(Kind.DATE, f"{_MONTHS[_month(match) - 1]} {_year(match['year'])}")


def _year_and_month(match: Match) -> Said | None:
    season = int(match["year"][2:]) + 1 == int(match["month"])  # as in 2010/11
    return None if season else _month_and_figures(match)


def _all_figures(match: Match) -> Said:
    """03/04 is March in one country and April in the next, and 26/11/05 may begin with its year."""
    first, second, year = match[1], match[3], match[4]
    said = None
    if int(second) > 12:
        said = _date(second, int(first), year) if len(year) == 4 or match[2] == "/" else None
    elif (len(year) == 4 or first == year) and (int(first) > 12 or int(first) == int(second)):
        said = _date(first, int(second), year)
    parts = (Numeral(first, "").words, Numeral(second, "").words, _year(year))
    return said or Said(Kind.DATE, ", ".join(parts))


def _time(match: Match) -> Said | None:
    parts = match.groupdict()
    hour, minute, noon = int(parts["hour"]), int(parts.get("minute") or 0), parts.get("noon")
    if not noon and parts["hour"][0] != "0" and re.search(RATIO_WORDS, match.string):
        return None
    if parts["hour"] == "1" and not noon and minute in (10, 20, 25, 40, 50) and match.string.count(":") == 1:
        return None  # as likely a ratio
    words = cardinal(hour)
    if minute:
        words += f" {'oh ' * (minute < 10)}{cardinal(minute)}"
    elif not noon:
        words += " o'clock" if 1 <= hour <= 12 else " hundred"
    if parts.get("second"):
        words += f" and {cardinal(second := int(parts['second']))} second{'s' * (second != 1)}"
    return Said(Kind.TIME, f"{words} {noon.strip()[0].upper()}M" if noon else words)


def _calendar_word(match: Match) -> Said | None:
    """Sun, Sat and Jan are short for something only beside their like, or beside figures."""
    name, other = _NAMES[match[0][:3].lower()], rf"(?:{_WEEKDAY}|{_MONTH})"
    after = match.string[match.end() : match.end() + 20]
    joint = r"\.?(?: ?[-–—/&,] ?| to | and | )"
    among = re.match(joint + other, after) or follows(match, rf"\b{other}{joint}")
    dated = name in _WEEKDAYS and re.match(
        r"[.,:]? [0-9]{1,2}(?:[:./-][0-9]| ?[ap]m|th| [A-Z][a-z]{2})", after
    )
    if among or dated:
        return Said(Kind.CALENDAR_WORD, name)
    return Said(Kind.CALENDAR_WORD, match[0]) if match[0].title() == name else None


_MM, _MINUTE = "(?P<month>0[1-9]|1[0-2])", "(?P<minute>[0-5][0-9])"
_NOT_A_UNIT = r"(?! ?(?:[a-z]{1,3}\b(?<! at)(?<! to)(?<! or)(?<! and)|[AP]M\b))"
RULES: list[Rule] = [
    (rf"{_START}(?P<year>{_YEAR})([-/.])(?P<month>[0-9]{{1,2}})\2{_DAY}{_END}", _whole_date),
    (rf"{_START}(?P<year>{_YEAR})[-/. ]?{_MONTH}[-/. ]?{_DAY}{_END}", _whole_date),
    (rf"{_START}(?P<year>{_YEAR})[-/. ]?{_MONTH}(?![-/.,]? ?[0-9])", _month_and_figures),
    (rf"{_START}([0-9]{{1,2}})([-/.])([0-9]{{1,2}})\2({_YEAR}|{_TWO}){_END}(?!\2[0-9])", _all_figures),
    (rf"{_START}{_MM}[-/.](?P<year>20{_TWO}){_END}{_NOT_A_UNIT}(?<!\.2000)", _month_and_figures),
    (rf"{_START}(?P<year>20{_TWO})[-/]{_MM}{_END}(?!-[0-9])", _year_and_month),
    (
        rf"(?<!\w)(?:[Tt]he )?{_START}{_DAY}(?: of |[-/.]| ?|\. ){_MONTH}"
        rf"(?:(?:[-/.]|\.?,? ?)['’]?(?P<year>{_YEAR}|{_TWO}{_NOT_A_UNIT}){_END})?",
        _day_first,
    ),
    (rf"(?<!\w){_MONTH}[-/.]? ?{_DAY}{_END}(?:(?:,? |[,/])(?P<year>{_YEAR}){_END})?", _month_first),
    (rf"(?<!\w){_MONTH}[-/.]? ?['’]?(?P<year>{_YEAR}|[0-9]{{1,2}}){_END}(?![^\W\d])", _month_and_figures),
    (rf"{_START}(?P<hour>0?[1-9]|1[0-2])(?:[:.]{_MINUTE})?{_NOON}", _time),
    (
        rf"{_START}(?P<hour>[01]?[0-9]|2[0-4]):{_MINUTE}(?::(?P<second>[0-5][0-9]))?{END}(?!:[0-9]){_NOON}?",
        _time,
    ),
    (rf"(?<!\w)(?:{_WEEKDAY}|{_MONTH})", _calendar_word),
    (rf"\b(?:EXP|Exp)\.?:?(?= ?(?:[0-9]|{_MONTH}))", lambda _: Said(Kind.SYMBOL, "expiry")),
]
