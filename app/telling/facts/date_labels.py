"""Tells what each date on a page is for, and which of its readings the page allows."""

import re
from dataclasses import dataclass, replace
from datetime import date

from app.telling.facts.dates import PrintedDate, dates_in
from app.telling.facts.phrases import phrases
from app.telling.facts.rows import Row, Span, labels_in, text_of

_MAX_LINES_UNDER_LABEL = 1.5
_MAX_WORDS_AFTER_LABEL = 4
_MIN_LETTERS_OF_FAR_LABEL = 3  # "ED" and "BB" are also parts of batch numbers


@dataclass(frozen=True)
class LabelledDate:
    printed: PrintedDate
    kind: str = ""
    """A key of `[labels]` in dates.toml, or empty."""


def date_labels(rows: list[Row]) -> list[Span]:
    """The word "date" adds nothing after "Best before"."""
    labels: list[Span] = []
    for label in labels_in(rows, phrases("dates", "labels")):
        last = labels[-1] if labels and labels[-1].row is label.row else None
        between = label.row.text[last.end : label.start] if last else "\t"
        if last and label.kind == "other" and "\t" not in between and len(between) < 3:
            labels[-1] = replace(last, end=label.end)
        else:
            labels.append(label)
    return labels


def labelled_dates(rows: list[Row], today: date) -> list[LabelledDate]:
    dates = [each for row in rows for each in dates_in(row, today) if not each.span.cancelled]
    labels = free = date_labels(rows)
    batches = [hint for hint in labels_in(rows, phrases("dates", "hints")) if hint.kind == "batch"]
    kinds: dict[int, str] = {}
    for index, each in enumerate(dates):
        earlier = [other.span.end for other in dates[:index] if other.span.row is each.span.row]
        if label := _label_before(each, max(earlier, default=0), labels + batches):
            kinds[index] = label.kind
        if (ending := phrases("dates", "endings").find(each.span.after[:4])) and not label:
            kinds[index] = ending[0].kind
        free = [other for other in free if other is not label]
    for label in free:
        under = [
            index
            for index, each in enumerate(dates)
            if index not in kinds and _stands_over(label, each, labels + batches)
        ]
        if under:
            kinds[under[0]] = label.kind
    text = text_of(rows)
    found = [LabelledDate(each, kinds.get(index, "")) for index, each in enumerate(dates)]
    return [
        _narrowed(each, text)
        for each in found
        if each.kind != "batch" and (each.kind or not each.printed.needs_label)
    ]


def _label_before(printed: PrintedDate, start: int, labels: list[Span]) -> Span | None:
    span = printed.span
    before = [
        label for label in labels if label.row is span.row and start <= label.start < label.end <= span.start
    ]
    if not (label := max(before, key=lambda label: label.end, default=None)):
        return None
    between = span.row.text[label.end : span.start]
    must_touch = printed.needs_label or label.kind == "batch" or len(label.text) < _MIN_LETTERS_OF_FAR_LABEL
    if must_touch and not phrases("dates", "orders").find(between):
        return None if any(map(str.isalnum, between)) else label
    return label if len(between.split()) <= _MAX_WORDS_AFTER_LABEL else None


def stands_apart(label: Span) -> bool:
    """False of "Packed by Mill Foods" and "Produced in Spain", which label no date."""
    return label.kind != "made" or not re.match(r" [^\W\d][^\t:]*(?:\t|$)", label.after)


def _stands_over(label: Span, printed: PrintedDate, labels: list[Span]) -> bool:
    span = printed.span
    neighbours = [other for other in labels if other.row is label.row]
    return (
        label.is_over(span, _MAX_LINES_UNDER_LABEL)
        and stands_apart(label)
        and min(neighbours, key=span.apart_px) is label
        and not any(label.is_over(other) and other.is_over(span) for other in labels)
        and not (printed.needs_label and span.before.rpartition("\t")[2].strip())
    )


def _narrowed(labelled: LabelledDate, text: str) -> LabelledDate:
    """With only the readings that the printed order, the label or the language allows."""
    hints, readings = phrases("dates", "hints").kinds(text), labelled.printed.readings
    allowed = [phrases("dates", "orders").kinds(text)]
    if labelled.kind.endswith("_end") or (labelled.kind == "expiry" and "batch" in hints):
        allowed.append({"my"})
    span = labelled.printed.span
    if "year_first" in hints:  # an importer's sticker says nothing of the maker's stamp
        allowed.append({"ymd"} if "year_first" in phrases("dates", "hints").kinds(span.row.text) else set())
    elif "day_first" in hints and "american" not in hints:
        allowed.append({"dmy", "dm", "my"})
    elif hints & {"year_last", "american"} and "/" in span.text:
        allowed.append({"dmy", "mdy"})
    for orders in allowed:
        readings = {order: each for order, each in readings.items() if order in orders} or readings
    return LabelledDate(replace(labelled.printed, readings=readings), labelled.kind.removesuffix("_end"))
