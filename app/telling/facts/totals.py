"""The total of a receipt, or what a bill asks for, checked against the rest of its arithmetic."""

from dataclasses import replace
from decimal import Decimal

from app.telling.facts.amounts import Amount
from app.telling.facts.fact import Fact
from app.telling.facts.phrases import phrases
from app.telling.facts.receipts import STANDING, Entry, entries_in
from app.telling.facts.rows import Row
from speech.vocabulary import Vocabulary

_MAX_UNPRINTED_ROUNDING = Decimal("0.05")


class _Sums:
    """What a receipt's rows say of each other."""

    def __init__(self, entries: list[Entry]) -> None:
        self._entries = entries
        self.paid = {
            cash - change for cash in self.values("cash") for change in self.values("change") if cash > change
        }

    def values(self, *kinds: str) -> list[Decimal]:
        amounts = (entry.amount for entry in self._entries if entry.kind in kinds)
        return [amount.value for amount in amounts if amount and amount.span.sure]

    def leads_to(self, first: Decimal, second: Decimal) -> bool:
        """Whether tax, a tip, a discount or rounding turns one into the other."""
        added, taken = self.values("tax", "extra"), self.values("discount")
        steps = {*added, sum(added), *(-each for each in taken), -sum(taken), sum(added) - sum(taken)}
        roundings = {0, *(sign * each for each in self.values("rounding") for sign in (1, -1))}
        return first != second and any(first + a + b == second for a in {0, *steps} for b in roundings)

    def support(self, value: Decimal) -> int:
        adds_up = any(self.leads_to(each, value) for each in self.values("subtotal"))
        return 2 * (value in self.paid) + (value in self.values("card")) + adds_up


def find_total(rows: list[Row], vocabulary: Vocabulary) -> Fact | None:
    """None if no row is a total."""
    entries = entries_in(rows)
    sums = _Sums(entries)
    has_cents = any(entry.amount and entry.amount.has_cents for entry in entries)
    totals = [entry for entry in entries if STANDING.get(entry.kind)]
    unsure = vocabulary.reply("fact_total_unsure")
    read = [
        (entry, entry.amount)
        for entry in totals
        if entry.amount
        and (entry.amount.is_money or (not has_cents and entry.kind != "balance" and sums.paid))
    ]
    if not read:
        return (
            Fact.doubtful("", unsure) if any(not e.amount and e.kind != "balance" for e in totals) else None
        )
    settled = [
        amount for entry, amount in read if entry.kind == "due" and not amount.value and amount.span.sure
    ]
    read = [(entry, amount) for entry, amount in read if amount.value] or read

    def strength(entry: Entry, amount: Amount) -> int:
        carried_on = any(
            sums.leads_to(amount.value, other.value)
            and (later.order > entry.order or other.value - amount.value > _MAX_UNPRINTED_ROUNDING)
            and not sums.leads_to(other.value, amount.value) * (later.order < entry.order)
            for later, other in read
        )
        return STANDING[entry.kind] + sums.support(amount.value) - 2 * carried_on

    best = max(strength(*each) for each in read)
    leaders = [each for each in read if strength(*each) == best]
    entry, amount = max(leaders, key=lambda each: (each[1].span.sure, each[1].has_currency))
    value, confirmed = amount.value, sums.support(amount.value) > 0
    copies = sums.values(*STANDING, "cash").count(value)
    rivals = any(other.value != value and other.span.sure >= amount.span.sure for _, other in leaders)
    off_by = min((abs(each - value) for each in sums.paid), default=Decimal(0))
    rounded = bool(off_by) and off_by in sums.values("rounding")
    contradicted = off_by > _MAX_UNPRINTED_ROUNDING and not rounded and not confirmed and copies < 2
    outranked = any(not e.amount and STANDING[e.kind] >= best and e.order > entry.order for e in totals)
    if rivals or contradicted or outranked or not (amount.span.sure or confirmed or copies):
        return Fact.doubtful(f"{value:.2f}", unsure)
    if rounded:
        value = min(sums.paid, key=lambda each: abs(each - value))
        amount = replace(amount, text=f"{value:.2f}")
    in_credit = amount.negative or "in_credit" in phrases("prices", "documents").kinds(amount.span.row.text)
    key = (
        "fact_credit"
        if in_credit
        else {"due": "fact_due", "balance": "fact_amount"}.get(entry.kind, "fact_total")
    )
    paid = [vocabulary.reply("fact_nothing_due")] if settled and value else []
    return Fact.found(f"{value:.2f}", [vocabulary.reply(key, amount=amount.text), *paid])
