"""Tells what each row of a receipt or a bill is: a total, a tax, the cash given, and so on."""

import re
from dataclasses import dataclass
from decimal import Decimal

from app.telling.facts.amounts import Amount, amounts_in
from app.telling.facts.phrases import Hit, phrases
from app.telling.facts.rows import Row, Span, text_of
from vision.reading.page import GAP

STANDING = {"due": 3, "final": 3, "total": 2, "balance": 1, "subtotal": 0}
"""How likely each kind of sum is to be what one pays."""
_MAX_ROUNDING = Decimal("0.99")
_MAX_WORDS_IN_LABEL = 8  # more is a sentence


@dataclass(frozen=True)
class Entry:
    kind: str
    amount: Amount | None
    """None if the label's amount could not be read."""
    order: int
    says_total: bool
    is_plain: bool
    """Its row has no other words, as "Drinks total" and "Total in euros" have."""


def document_kind(rows: list[Row]) -> str:
    """Either "receipt" or "bill", if it has a total and more that marks it as one. Otherwise empty."""
    kinds = {
        entry.kind
        for entry in entries_in(rows)
        if not entry.amount or entry.amount.is_money or not entry.amount.span.sure
    }
    names = phrases("prices", "documents").kinds(text_of(rows))
    if not kinds & {"due", "final", "total"}:
        return ""
    if "receipt" in names or "change" in kinds or (kinds & {"cash", "card"} and "due" not in kinds):
        return "receipt"
    return "bill" if "bill" in names else ""


def _kind(hits: list[Hit], amount: Amount | None) -> str:
    """What a row is, by all its label's words: "Total VAT" is a tax, and "Total with VAT" a total."""
    kinds = [hit.kind for hit in hits]
    total = next((kind for kind in ("due", "final", "total") if kind in kinds), "")
    small = not (amount and amount.is_money and amount.value > _MAX_ROUNDING)
    if "other" in kinds or "subtotal" in kinds:
        return "other" if "other" in kinds else "subtotal"
    if "rounding" in kinds:
        return "rounding" if small else "final" if total or len(kinds) == 1 else "other"
    if total and "including" in kinds and kinds.index(total) < kinds.index("including"):
        kinds = kinds[: kinds.index("including")]
        if kinds[-1] == "tax":  # "Total VAT included" may be either
            return "balance"
    if total in ("due", "final") and kinds[0] == total and "change" not in kinds:
        return total
    parts = ("change", "tax", "discount", "extra", "card", "cash", total, "balance")
    return next((kind for kind in parts if kind in kinds), "")


def entries_in(rows: list[Row]) -> list[Entry]:
    entries: list[Entry] = []
    in_tax_table = False
    for index, row in enumerate(rows):
        hits, amounts = phrases("prices", "rows").find(row.text), amounts_in(row)
        in_tax_table |= any(hit.kind == "tax_table" for hit in hits)
        money = [each for each in amounts if each.is_money and not each.span.cancelled]
        values, start = money or amounts[-1:], 0
        for amount in (*values, None):
            end = amount.span.start if amount else len(row.text)
            label = [hit for hit in hits if start <= hit.start < end]
            if label and len(row.text[label[0].start : end].split()) <= _MAX_WORDS_IN_LABEL:
                span = Span(row, label[0].start, label[-1].end)
                value = amount or (None if values else _under(span, rows[index + 1 : index + 3]))
                kind = _kind(label, value)
                following = [each for each in money if each.span.start > end]
                if kind == "total" and following and not any(hit.start > end for hit in hits):
                    kind = "other"  # the foot of a table's columns
                if kind in ("total", "balance") and in_tax_table and any(e.kind in STANDING for e in entries):
                    kind = "other"
                if value or GAP in span.rest.safe_text:
                    says_total = any(STANDING.get(hit.kind, 0) > 1 for hit in label)
                    is_plain = not any(map(str.isalnum, span.before + row.text[span.end : end]))
                    entries.append(Entry(kind, value, len(entries), says_total, is_plain))
            start = amount.span.end if amount else end
    return entries


def _under(label: Span, rows: list[Row]) -> Amount | None:
    """An amount in a box under its label, or at the end of the next row with nothing else in it."""
    for row in () if re.match(r"[^\t]*\d", label.after) else rows:
        for amount in amounts_in(row):
            alone = not any(map(str.isalnum, amount.span.before + amount.span.after))
            boxed = label.is_over(amount.span) and not phrases("prices", "rows").find(row.text)
            near = amount.span.box.top - label.box.bottom < 0.5 * label.height_px
            is_column_heading = "\t" in label.row.text and label.text.isalpha()
            if amount.is_money and ((alone and near) or boxed) and not is_column_heading:
                return amount
    return None
