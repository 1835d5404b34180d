"""Finds amounts of money in a row of print."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from app.telling.facts.phrases import listed, word_table
from app.telling.facts.rows import Row, Span

_NUMBER = (
    r"(?:\d{1,3}(?:[,.'’]\d{3}|,\d\d(?=,\d))+|\d{1,3}(?: \d{3})+(?=,\d\d| ?[^\W\d]|.?€)"
    r"|\d+|(?<!\w)(?=\.\d\d))(?P<cents> ?[.,]\d\d|[.,] \d\d)?"
)
_MEASURE = r" ?(?:%|°|(?:[kmµ]?g|[mcd]?l|oz|lbs?|[mck]m|kwh|[ap]m)\b)"


@dataclass(frozen=True)
class Amount:
    span: Span
    value: Decimal
    """With no sign, since a minus is easily lost."""
    text: str
    """As printed, with its currency."""
    has_currency: bool
    has_cents: bool
    negative: bool

    @property
    def is_money(self) -> bool:
        """Otherwise it may be any whole number."""
        return self.has_currency or self.has_cents


@cache
def _pattern() -> re.Pattern[str]:
    signs = sorted(listed(word_table("prices")["currencies"]), key=len, reverse=True)
    sign = rf"(?<![A-Za-z])(?:{'|'.join(map(re.escape, signs))})(?![A-Za-z])"
    return re.compile(
        rf"(?P<minus>(?<![\w-])[-−])?(?:(?P<before>{sign})(?:(?<=[a-z])\.)?:?\s?(?P<inner>[-−])?"
        r"|(?<![\d/])(?<!\d[.,:-]))"
        rf"(?P<number>{_NUMBER})(?![.,:/-]?\d)(?!(?i:{_MEASURE}))"
        rf"(?(before)|(?:(?:[.,]-)? ?(?P<after>{sign})(?! ?\d)|(?P<small>p\b|¢|/-|[,:]-))?)"
    )


def amounts_in(row: Row) -> list[Amount]:
    found = []
    for span, match in row.whole.matches(_pattern()):
        number, cents, small = match["number"].strip(), bool(match["cents"]), match["small"] or ""
        value = Decimal(re.sub(r"\D", "", number)) / (100 if cents or small in ("p", "¢") else 1)
        figures = re.sub(r" ?([.,]) ?", r"\1", number)
        before, after = match["before"] or "", match["after"] or ""
        text = f"{before}{' ' * before.isalpha()}{figures}{small.strip('/,:-')} {after}".strip()
        negative = bool(match["minus"] or match["inner"])
        found.append(Amount(span, value, text, bool(before or after or small), cents, negative))
    return found
