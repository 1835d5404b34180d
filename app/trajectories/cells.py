"""Numbers and times as spreadsheets and loggers spell them. Faults are `ValueError`s with a remedy."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime

TIME_UNITS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), "s"),
    **dict.fromkeys(("ms", "msec", "millis", "milliseconds"), "ms"),
    **dict.fromkeys(("us", "μs", "micros", "microseconds"), "us"),
    **dict.fromkeys(("ns", "nanos", "nanoseconds"), "ns"),
}
_WITH_UNIT = re.compile(rf"(.*\d) ?(px|{'|'.join(TIME_UNITS)})")
_MISSING = {"", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"}
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)
_EITHER_MARK = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?"),
}
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)")
_DATE = re.compile(r"\d{4}-\d\d-\d\d[T ]\d.*")
_LOOKALIKES = str.maketrans({"−": "-", "\u200b": None, "\ufeff": None})


def tidy(cell: str) -> str:
    """Without padding, look-alike characters, or the marks by which spreadsheets keep a number as text."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_LOOKALIKES)
    return cell.strip().removeprefix("=").strip("'\"").strip()


def without_unit(cell: str) -> tuple[str, str | None]:
    """`40 ms` as `40` and `ms`. Pixels are the only unit of position, so `px` is just dropped."""
    found = _WITH_UNIT.fullmatch(cell) if cell[-1:].isalpha() else None
    return (found[1], TIME_UNITS.get(found[2])) if found else (cell, None)


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_clock_time(cell: str) -> bool:
    return ":" in cell and bool(_CLOCK.fullmatch(cell) or _DATE.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Whether this could be a number or a time, with either decimal mark."""
    return is_clock_time(cell) or any(_plain(without_unit(cell)[0], mark) for mark in ".,")


def _plain(cell: str, decimal: str) -> str | None:
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(rf"[^-+\d{decimal}]", "", cell)
    elif decimal == "," and "." in cell:
        return None
    cell = cell.replace(decimal, ".")
    return cell if _PLAIN.fullmatch(cell) else None


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str) -> str:
    """The decimal mark of (line, cell) pairs, from the first cell that can be read in only one way.

    With no such cell, `1,234` is refused. So is `1.234` between semicolons, which go with decimal commas.
    """
    doubtful = None
    for line, cell in cells:
        if "." not in cell and "," not in cell:
            continue
        if _EITHER_MARK.fullmatch(cell):
            doubtful = doubtful or ((line, cell) if "," in cell or delimiter == ";" else None)
        elif marks := [mark for mark in ".," if _plain(cell, mark)]:
            return marks[0]
    if doubtful:
        line, cell = doubtful
        raise ValueError(f"line {line}: the mark in {cell!r} may part decimals or thousands. Give --decimal.")
    return "."


def number(cell: str, decimal: str) -> float:
    plain = cell if decimal == "." and _PLAIN.fullmatch(cell) else _plain(cell, decimal)
    if plain is None:
        raise ValueError(f"{cell[:40]!r} is not a number with {decimal!r} as its decimal mark")
    return float(plain)


def clock_seconds(cell: str) -> float:
    """`1:02.5`, `13:01:02.5` or an ISO date and time, in seconds."""
    if clock := _CLOCK.fullmatch(cell):
        return 3600 * float(clock[1] or 0) + 60 * float(clock[2]) + float(clock[3].replace(",", "."))
    try:
        moment = datetime.fromisoformat(cell)
    except ValueError:
        raise ValueError(f"{cell[:40]!r} is not a time like those above it") from None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
