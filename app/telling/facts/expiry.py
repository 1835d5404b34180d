"""The date by which a thing should be used."""

import re
from datetime import date

from app.telling.facts.date_labels import LabelledDate, date_labels, labelled_dates, stands_apart
from app.telling.facts.dates import PrintedDate, Reading
from app.telling.facts.fact import Fact
from app.telling.facts.phrases import phrases
from app.telling.facts.receipts import document_kind
from app.telling.facts.rows import Row, Span
from speech.vocabulary import Vocabulary
from vision.reading.codes.contents import code_date
from vision.reading.page import GAP, Page

_KINDS = ("use_by", "expiry", "best_before", "sell_by")  # the most binding first
_LIKE_A_DATE = re.compile(r"(?<![\d./-])(?:20\d\d[./-]\d[\d./-]{0,5}|\d\d?[./-]\d\d?[./-]\d{1,4})(?![\d./-])")
_MAX_LINES_FROM_LABEL = 5
_MAX_UNLABELLED = 2  # when it was made, and when it expires


def find_expiry(page: Page, rows: list[Row], vocabulary: Vocabulary, today: date) -> Fact:
    coded = {each for code in page.code_texts if (each := code_date(code))}
    if len(coded) == 1:  # a code has a check sum, which print has not
        (code,) = coded
        reading = Reading(code.day.year, code.day.month, code.day.day)
        key = "fact_best_before" if code.best_before else "fact_expiry"
        said = [
            vocabulary.reply(key, date=_named(reading, vocabulary)),
            _verdict({reading}, vocabulary, today),
        ]
        return Fact.found(f"{code.day:%Y%m%d}", said)
    dates = labelled_dates(rows, today)
    kind = next((kind for kind in (*_KINDS, "") if any(each.kind == kind for each in dates)), None)
    if kind is None:
        return _not_in_view(dates, rows, vocabulary)
    candidates = [each.printed for each in dates if each.kind == kind]
    made = [each.printed for each in dates if each.kind == "made"]
    chosen = max(candidates, key=lambda each: each.sure)
    alike = all(set(each.readings.values()) & set(chosen.readings.values()) for each in candidates)
    by_packing_label = [] if made else [each == "made" for each in _kinds_near(chosen, rows)]
    if not kind and (
        (alike and by_packing_label[:1] == [True]) or len(candidates) > _MAX_UNLABELLED or document_kind(rows)
    ):
        return _not_in_view(dates, rows, vocabulary)
    if not (alike or all(each.sure for each in candidates)) or (not kind and _has_broken_date(rows, dates)):
        return Fact.doubtful("", vocabulary.reply("fact_date_unsure"))
    if not alike:
        latest = [a for a in candidates if all(a is b or _is_later(a, b) for b in candidates)]
        if kind or not latest:
            return Fact.doubtful("", vocabulary.reply("fact_several_dates"))
        chosen = latest[0]
    elif any(by_packing_label):  # a stamp often misses the labels that were printed for it
        chosen = next((e.printed for e in dates if not e.kind and _is_later(e.printed, chosen)), chosen)
    if not chosen.sure and chosen.lacks_only_year:
        return Fact.doubtful(
            _figures(chosen),
            _said(chosen, kind or "date", vocabulary, today)[0],
            vocabulary.reply("fact_year_unread"),
        )
    if not chosen.sure or any(_is_later(each, chosen) for each in made if each.sure):
        return Fact.doubtful(_figures(chosen), vocabulary.reply("fact_date_unsure"))
    note = "" if kind else vocabulary.reply("fact_only_date" if alike and not made else "fact_later_date")
    return Fact.found(_figures(chosen), [*_said(chosen, kind or "date", vocabulary, today), note])


def _figures(printed: PrintedDate) -> str:
    return re.sub(r"\W", "", printed.span.text)


def _said(printed: PrintedDate, kind: str, vocabulary: Vocabulary, today: date) -> list[str]:
    readings = set(printed.readings.values())
    return [
        vocabulary.reply(f"fact_{kind}", date=_written(printed, vocabulary)),
        _verdict(readings, vocabulary, today),
        vocabulary.reply("fact_date_order") if len(readings) > 1 else "",
    ]


def _kinds_near(printed: PrintedDate, rows: list[Row]) -> list[str]:
    """Of the labels about a date, the nearest first."""
    span = printed.span
    lines_away = {
        label: abs(label.box.top - span.box.top) / span.height_px
        for label in date_labels(rows)
        if label.kind != "other" and stands_apart(label)
    }
    near = sorted(lines_away, key=lines_away.__getitem__)
    return [label.kind for label in near if lines_away[label] < _MAX_LINES_FROM_LABEL]


def _has_broken_date(rows: list[Row], dates: list[LabelledDate]) -> bool:
    """Whether something else looks like a part of a date, and so may be the one that matters."""
    whole = [each.printed.span for each in dates]
    return any(
        not any(span.row is row and span.start < part.end and part.start < span.end for span in whole)
        for row in rows
        for part, _ in row.whole.matches(_LIKE_A_DATE)
    )


def _is_later(one: PrintedDate, other: PrintedDate) -> bool:
    """However they are read, given that one pack prints its dates alike."""
    pairs = [(each, other.readings[order]) for order, each in one.readings.items() if order in other.readings]
    pairs = pairs or [(a, b) for a in one.readings.values() for b in other.readings.values()]
    return all(a.last_day and b.last_day and a.last_day > b.last_day for a, b in pairs)


def _not_in_view(dates: list[LabelledDate], rows: list[Row], vocabulary: Vocabulary) -> Fact:
    made = [
        vocabulary.reply("fact_made", date=_written(each.printed, vocabulary))
        for each in dates
        if each.kind == "made" and each.printed.sure
    ][:1]
    for label in date_labels(rows):
        if label.kind.removesuffix("_end") not in _KINDS or len(label.text) < 3:
            continue
        rest = re.match(r"[^\t]*?(?=\. |\t|$)", label.after.replace("\t", " ", label.after.startswith("\t")))
        sentence = Span(label.row, label.start, label.end + (rest.end() if rest else 0))
        hints = phrases("dates", "hints").kinds(sentence.text)
        quoted = vocabulary.reply("answer_text", text=sentence.safe_text)
        if GAP not in quoted and hints & {"period", "elsewhere"}:
            if "period" in hints and made:
                return Fact.found(sentence.text, [quoted, *made])
            return Fact.absent(vocabulary.reply("fact_no_date"), quoted)
        if "batch" not in hints and re.search(rf"\d|{GAP}", sentence.text):
            return Fact.doubtful("", vocabulary.reply("fact_date_unsure"))
    if _has_broken_date(rows, dates) and not document_kind(rows):
        return Fact.doubtful("", vocabulary.reply("fact_date_unsure"))
    return Fact.absent(vocabulary.reply("fact_only_made" if made else "fact_no_date"), later=made)


def _named(reading: Reading, vocabulary: Vocabulary) -> str:
    months = vocabulary.reply("answer_months").split()
    month = months[reading.month - 1] if len(months) == 12 else reading.month
    return vocabulary.reply(
        "answer_date", day=reading.day or "", month=month, year=reading.year or ""
    ).strip()


def _written(printed: PrintedDate, vocabulary: Vocabulary) -> str:
    first, *others = set(printed.readings.values())
    return printed.span.text if others else _named(first, vocabulary)


def _verdict(readings: set[Reading], vocabulary: Vocabulary, today: date) -> str:
    days = [each.last_day for each in readings if each.last_day]
    if len(days) < len(readings):
        return "" if len(readings) > 1 else vocabulary.reply("fact_no_year")
    keys = {"fact_passed" if day < today else "fact_not_passed" for day in days}
    if days == [today] and all(each.day for each in readings):
        return vocabulary.reply("fact_today")
    return vocabulary.reply(keys.pop()) if len(keys) == 1 else ""
