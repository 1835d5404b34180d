"""Finds printed dates, each with every day that it could mean."""

import calendar
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import NamedTuple

from app.telling.facts.phrases import folded, listed, word_table
from app.telling.facts.rows import Row, Span
from vision.reading.page import GAP

_MAX_YEARS_PAST, _MAX_YEARS_AHEAD = 12, 10  # two figures that give a year beyond these are a day
_START, _END = r"(?<!\d)(?<!\d[./,:-])", r"(?!\d|[./,-]\d)"
_MARK, _SPACE = r"(?: ?[./,·:-] ?| )", r"[ ./,-]{0,2}"
_FULL_YEAR, _NAME = r"(?:20|19)\d\d", r"(?<![^\W\d])([^\W\d_]{2,10})(?![^\W\d])"
_YEAR = rf"({_FULL_YEAR}|(?!20[A-Za-z])\d\d)(?![\d:])"  # "20Z7" is not 2020
_NO_YEAR = rf"(?!{_SPACE}\d+(?![\d:]))"  # but a time may follow
_DAY = r"(\d\d?)(?:st|nd|rd|th|er)?"
_BETWEEN_DATES = re.compile(
    r"(?:(?<=\d\.\d\d)|(?<=\.20\d\d))[-/](?=\d+\.\d)|(?:(?<=\d/\d\d)|(?<=/20\d\d))-(?=\d+/\d)"
)


class _Form(NamedTuple):
    pattern: str
    orders: str
    """What its groups may be. "d" is a day, "m" a month, "n" a month's name, "c" its code and "y" a year."""
    needs_label: bool = False
    """Without one, it is more likely something else."""


_FORMS = (
    _Form(r"(\d{4}|\d\d) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]?", "ymd"),
    _Form(rf"{_START}({_FULL_YEAR}){_MARK}(\d\d){_MARK}(\d\d)", "ymd"),  # a time or a batch may run on
    _Form(rf"{_START}({_FULL_YEAR}){_MARK}(\d\d?){_MARK}(\d\d?){_END}", "ymd"),
    _Form(rf"{_START}(\d\d?){_MARK}(\d\d?){_MARK}({_FULL_YEAR})(?!\d)", "dmy mdy"),
    _Form(rf"{_START}(\d\d) ?[./-] ?(\d\d) ?[./-] ?(\d\d){_END}", "dmy mdy ymd"),
    _Form(rf"{_START}(\d\d?)/(\d\d?)/(\d\d){_END}", "dmy mdy"),
    _Form(rf"{_START}(\d\d?)[.-](\d\d?)[.-](\d\d){_END}", "dmy mdy", True),
    _Form(rf"{_START}({_FULL_YEAR}){_SPACE}{_NAME}{_SPACE}(\d\d?)(?![\d:])", "ynd ycd"),
    _Form(rf"{_START}{_DAY}(?: of| de)?{_SPACE}{_NAME}(?: de)?{_SPACE}{_YEAR}", "dny"),
    _Form(rf"{_NAME}{_SPACE}{_DAY}[ ./,-]{{1,2}}{_YEAR}", "ndy"),
    _Form(rf"{_NAME}{_SPACE}(\d\d)({_FULL_YEAR})(?!\d)", "ndy"),
    _Form(rf"{_NAME}{_SPACE}({_FULL_YEAR})(?!\d)", "ny"),
    _Form(rf"{_START}({_FULL_YEAR}){_SPACE}{_NAME}", "yn"),
    _Form(rf"{_START}{_DAY}{_SPACE}{_NAME}{_NO_YEAR}(?! [^\W\d]{{3}})", "dn"),
    _Form(rf"{_START}{_DAY}{_SPACE}{_NAME}{_NO_YEAR}", "dn", True),
    _Form(rf"{_NAME}{_SPACE}(\d\d?)(?![\d:]){_NO_YEAR}", "ny nd", True),
    _Form(rf"{_START}(\d\d) ?[./-] ?({_FULL_YEAR}){_END}", "my"),
    _Form(rf"{_START}(\d\d?){_MARK}({_FULL_YEAR}){_END}", "my", True),
    _Form(rf"{_START}({_FULL_YEAR}) ?[./年년-] ?(\d\d?){_END}", "ym", True),
    _Form(rf"{_START}({_FULL_YEAR})[. ]?(\d\d)[. ]?(\d\d){_END}", "ymd"),
    _Form(rf"{_START}(\d\d)\.?(\d\d)\.?({_FULL_YEAR}){_END}", "dmy mdy", True),
    _Form(rf"{_START}(\d\d) ?(\d\d) ?(\d\d){_END}", "dmy mdy ymd", True),
    _Form(rf"{_START}(\d\d)({_FULL_YEAR}){_END}", "my", True),
    _Form(rf"{_START}(\d\d)\.(\d\d)(?=\.\s*{GAP}|(?<=^.{{5}})\.$|\.? ?\d\d:\d\d)", "dm md"),  # on fresh food
    _Form(rf"{_START}(\d\d?)[./-](\d\d){_END}", "my dm md", True),
)


class Reading(NamedTuple):
    """The year or the day may be 0, where none is printed."""

    year: int
    month: int
    day: int

    @property
    def last_day(self) -> date | None:
        if not self.year:
            return None
        return date(self.year, self.month, self.day or calendar.monthrange(self.year, self.month)[1])


@dataclass(frozen=True)
class PrintedDate:
    span: Span
    readings: Mapping[str, Reading]
    """By the order of their parts, as "dmy"."""
    needs_label: bool

    @property
    def lacks_only_year(self) -> bool:
        """Whether its day and month are sure, whatever follows. "26.11." may start a date in 2026."""
        first, *others = self.readings.items()
        is_day_first = first[0] == "dm" and not any(map(str.isalpha, self.span.text))
        return self.span.sure and not (
            others or first[1].year or is_day_first or GAP in self.span.before[-2:]
        )

    @property
    def sure(self) -> bool:
        """Whether it was surely read, with no sign that a part of it was lost."""
        lacks_part = any(0 in reading for reading in self.readings.values())
        broken = re.fullmatch(r"\d{4}\D+\d\d\D+\d", self.span.text) or (
            lacks_part
            and (re.match(rf"[\s.,/-]*{GAP}|[/-]", self.span.after) or GAP in self.span.before[-2:])
        )
        return self.span.sure and not broken


def dates_in(row: Row, today: date) -> list[PrintedDate]:
    """From left to right."""
    found: list[PrintedDate] = []
    text = _BETWEEN_DATES.sub("~", row.text)
    for form in _FORMS if any(map(str.isdigit, row.text)) else ():
        for match in re.finditer(f"(?=({form.pattern}))", text):
            span = Span(row, *match.span(1))
            if any(span.start < other.span.end and other.span.start < span.end for other in found):
                continue
            if readings := dict(_readings(match.groups()[1:], form.orders, today)):
                is_far = any(each.year and not _is_near(each.year, today) for each in readings.values())
                found.append(PrintedDate(span, readings, form.needs_label or is_far))
    return sorted(found, key=lambda each: each.span.start)


@cache
def _months(section: str) -> dict[str, int]:
    table = word_table("dates")[section]
    return {folded(name): int(number) for number, names in table.items() for name in listed(names)}


def _readings(groups: tuple[str, ...], orders: str, today: date) -> Iterator[tuple[str, Reading]]:
    for order in orders.split():
        parts = dict(zip(order, groups, strict=True))
        names = _months("month_codes" if "c" in parts else "months")
        month = int(parts["m"]) if "m" in parts else names.get(folded(parts.get("n") or parts["c"]), 0)
        year, day = _year(parts["y"], today) if "y" in parts else 0, int(parts.get("d", 0))
        if year is None or not 1 <= month <= 12:
            continue
        if "d" not in parts or 1 <= day <= calendar.monthrange(year or 2000, month)[1]:
            yield re.sub("[nc]", "m", order), Reading(year, month, day)


def _year(figures: str, today: date) -> int | None:
    if len(figures) == 4:
        return int(figures)
    year = 2000 + int(figures)
    return year if len(figures) == 2 and _is_near(year, today) else None


def _is_near(year: int, today: date) -> bool:
    return -_MAX_YEARS_PAST <= year - today.year <= _MAX_YEARS_AHEAD
