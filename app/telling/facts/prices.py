"""What a thing costs: a receipt's total, a payment code's amount, or the price on a label."""

import re
from dataclasses import dataclass

from app.telling.code_words import amount_caption
from app.telling.facts.amounts import Amount, amounts_in
from app.telling.facts.fact import Fact, Outcome
from app.telling.facts.phrases import phrases
from app.telling.facts.receipts import entries_in
from app.telling.facts.rows import Row, Span
from app.telling.facts.totals import find_total
from app.telling.plain_text import one_line
from speech.vocabulary import Vocabulary
from vision.reading.codes.contents import code_payment
from vision.reading.page import Page

_MIN_SIZE_LEAD = 1.25  # a label's price is printed larger than its other amounts
_MAX_WORDS_ROUND_BARE_PRICE = 25  # among more, "2.50" with no currency may be anything
_MEASURE = r"\d* ?(?:kg|kilo|g|l|ltr|lit(?:re|er)|ml|cl|lb|(?:fl ?)?oz|m|sheets?|wash|ct)\b"
_PER_UNIT = re.compile(rf"(?i) ?(?:/|per|pro|je|le|al|el|por|par|a) ?{_MEASURE}")
_UNIT_FIRST = re.compile(rf"(?i)(?:(?:per |/){_MEASURE}|\b1(?:00)? ?(?:kg|g|l|ml) ?[=:])[ :=]*$")
_SEVERAL_FOR = re.compile(r"(?i)\b(?:any |buy )?\d\d? ?(?:for|für|pour|voor|por|för|/) ?$")


@dataclass(frozen=True)
class _Price:
    amount: Amount
    kind: str
    text: str
    """With the words that qualify it."""


def find_price(page: Page, rows: list[Row], vocabulary: Vocabulary) -> Fact:
    total = find_total(rows, vocabulary)
    payments = {each for code in page.code_texts if (each := code_payment(code)) and each.amount}
    if len(payments) != 1:
        return total or _label_price(rows, vocabulary)
    (payment,) = payments
    value = f"{payment.amount:.2f}"
    said = [vocabulary.reply("fact_payment", amount=amount_caption(payment), payee=one_line(payment.payee))]
    if total and total.outcome is Outcome.FOUND and total.value != value:
        said += [vocabulary.reply("fact_print_differs"), total.statements[0].text]
    return Fact.found(value, said)


def _price(amount: Amount, start: int, rows: list[Row]) -> _Price:
    """`start` is where the amount before it ends."""
    span, tags = amount.span, phrases("prices", "tags")
    before, after = span.row.text[start : span.start], span.after.partition("\t")[0]
    if not any(map(str.isalpha, before)):
        headings = (row for row in rows if len(row.words) <= 2 and not amounts_in(row))
        before = next(
            (row.text for row in headings if row.whole.is_over(span) and tags.find(row.text)), before
        )
    labels = tags.find(before := " ".join(before.split()[-3:]) + " ")
    kinds = {label.kind for label in labels}
    if span.cancelled or amount.negative or re.match(r"(?i) ?(?:off|pfand|deposit)\b(?! ?\S?\d)", after):
        return _Price(amount, "former", amount.text)
    if unit := _PER_UNIT.match(after):
        return _Price(amount, "unit", amount.text + unit[0])
    if lead := _UNIT_FIRST.search(before) or _SEVERAL_FOR.search(before):
        kind = "unit" if lead.re is _UNIT_FIRST else "offer"
        return _Price(amount, kind, f"{lead[0].strip()} {amount.text}")
    if "member" in kinds or "unit" in kinds:
        return _Price(
            amount, "unit" if "unit" in kinds else "offer", f"{before[labels[0].start :]}{amount.text}"
        )
    kind = next((kind for kind in ("former", "saving", "now", "price") if kind in kinds), "")
    return _Price(amount, kind, amount.text)


def _prices(rows: list[Row]) -> list[_Price]:
    few_words = sum(len(row.words) for row in rows) <= _MAX_WORDS_ROUND_BARE_PRICE
    prices = []
    for row in rows:
        start = 0
        for amount in amounts_in(row):
            price = _price(amount, start, rows)
            named = price.kind == "price" and not any(map(str.isalnum, amount.span.after))
            is_nutrient = phrases("topics", "nutrients").kind_of(amount.span.before)
            if (
                amount.has_currency
                or named
                or (amount.has_cents and (price.kind or few_words) and not is_nutrient)
            ):
                prices.append(price)
                start = amount.span.end
    return prices


def _label_price(rows: list[Row], vocabulary: Vocabulary) -> Fact:
    prices = [price for price in _prices(rows) if price.kind not in ("former", "saving")]
    if {"subtotal", "cash", "change"} & {entry.kind for entry in entries_in(rows)} and len(prices) > 1:
        return Fact.absent(vocabulary.reply("fact_no_total"))
    plain = [price for price in prices if price.kind not in ("unit", "offer")]
    offers = [price for price in prices if price.kind == "offer"]
    if not (prices := [price for price in plain if price.kind == "now"] or plain or offers or prices):
        return Fact.absent(vocabulary.reply("fact_no_price"))
    largest_px = max(price.amount.span.height_px for price in prices)
    leaders = [price for price in prices if price.amount.span.height_px * _MIN_SIZE_LEAD > largest_px]
    best = max(leaders, key=lambda price: price.amount.span.sure)
    value = f"{best.amount.value:.2f}"
    if not any(price.amount.span.sure for price in leaders) or _is_outshone(best.amount.span, rows):
        return Fact.doubtful(value, vocabulary.reply("fact_price_unsure"))
    if len({price.amount.value for price in leaders}) > 1:
        return Fact.doubtful("", vocabulary.reply("fact_several_prices"))
    also = [
        vocabulary.reply("fact_offer", offer=o.text) for o in offers if o is not best and o.amount.span.sure
    ]
    return Fact.found(value, [vocabulary.reply("fact_price", amount=best.text), *also[:1]])


def _is_outshone(price: Span, rows: list[Row]) -> bool:
    """Whether much larger print could not be read, and so may be the real price."""
    unread = (word for row in rows for word in row.words if word.safe_text != word.text or not word.trust)
    return any(word.letter_height_px > _MIN_SIZE_LEAD**2 * price.height_px for word in unread)
