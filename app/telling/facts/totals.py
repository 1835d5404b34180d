"""The total of a receipt, or what a bill asks for, checked against the rest of its arithmetic."""

from dataclasses import dataclass, replace
from decimal import Decimal

from app.telling.facts.amounts import Amount, amounts_in
from app.telling.facts.fact import Fact
from app.telling.facts.phrases import phrases
from app.telling.facts.receipts import STANDING, Entry, entries_in
from app.telling.facts.rows import Row
from speech.vocabulary import Vocabulary

_SMALLEST_COIN = Decimal("0.05")  # where cash is rounded, which not every till prints
_MIN_WHOLE_TOTAL = 50  # with no currency and no cents, less is a count of items
_WEIGHT_OF_PROOF = 2  # arithmetic outweighs one step of a label's standing


@dataclass(frozen=True)
class _Total:
    kind: str
    amount: Amount
    order: int
    is_plain: bool

    @property
    def value(self) -> Decimal:
        return self.amount.value


class _Sums:
    """What a receipt's rows say of each other."""

    def __init__(self, entries: list[Entry]) -> None:
        self._entries = entries
        cash, changes = self.values("cash"), self.values("change")
        given = {*cash, *([sum(self.values("cash", "card"), Decimal(0))] if cash else ())}
        self.paid = {each - change for each in given for change in changes if each > change}

    def values(self, *kinds: str) -> list[Decimal]:
        amounts = (entry.amount for entry in self._entries if entry.kind in kinds)
        return [amount.value for amount in amounts if amount and amount.span.sure]

    def leads_to(self, first: Decimal, second: Decimal) -> bool:
        """Whether tax, a tip, a discount or rounding turns one into the other."""
        added, taken = self.values("tax", "extra"), self.values("discount")
        steps = {*added, sum(added), *(-each for each in taken), -sum(taken), sum(added) - sum(taken)}
        roundings = {Decimal(0), *(sign * each for each in self.values("rounding") for sign in (1, -1))}
        return first != second and any(
            first + a + b == second for a in {Decimal(0), *map(Decimal, steps)} for b in roundings
        )

    def support(self, value: Decimal) -> int:
        adds_up = any(self.leads_to(each, value) for each in self.values("subtotal"))
        return _WEIGHT_OF_PROOF * (value in self.paid) + (value in self.values("card")) + adds_up


def find_total(rows: list[Row], vocabulary: Vocabulary) -> Fact | None:
    """None if no row is a total."""
    entries = entries_in(rows)
    sums, totals = _Sums(entries), [entry for entry in entries if STANDING.get(entry.kind)]
    if not totals and not any(sums.values("change")):
        totals = [
            replace(entry, kind="total")
            for entry in entries
            if entry.kind in ("cash", "card") and entry.says_total
        ]
    in_whole_units = not any(each.has_cents for row in rows for each in amounts_in(row))
    read = [
        _Total(each.kind, each.amount, each.order, each.is_plain)
        for each in totals
        if each.amount
        and (
            each.amount.is_money
            or (
                in_whole_units and each.is_plain and each.says_total and each.amount.value >= _MIN_WHOLE_TOTAL
            )
        )
    ]
    lost = [each for each in totals if each.kind != "balance" and not (each.amount and each.amount.span.sure)]
    if not read:
        return Fact.doubtful("", vocabulary.reply("fact_total_unsure")) if lost else None
    is_settled = any(each.kind == "due" and not each.value and each.amount.span.sure for each in read)
    read = [each for each in read if each.value] or read
    strengths = {each: _strength(each, read, sums) for each in read}
    leaders = [each for each in read if strengths[each] == max(strengths.values())]
    total = max(leaders, key=lambda each: (each.amount.span.sure, each.amount.has_currency))
    has_rival = any(
        each.value != total.value and each.amount.span.sure >= total.amount.span.sure for each in leaders
    )
    is_outranked = any(
        not each.amount and each.order > total.order and STANDING[each.kind] >= strengths[total][0]
        for each in lost
    )
    if has_rival or is_outranked or (value := _checked(total, sums)) is None:
        return Fact.doubtful(f"{total.value:.2f}", vocabulary.reply("fact_total_unsure"))
    said = [
        vocabulary.reply(
            _reply_for(total), amount=total.amount.text if value == total.value else f"{value:.2f}"
        )
    ]
    if is_settled and value:
        said.append(vocabulary.reply("fact_nothing_due"))
    return Fact.found(f"{value:.2f}", said)


def _strength(total: _Total, every: list[_Total], sums: _Sums) -> tuple[int, int, bool]:
    """A grand total that is then rounded hands its standing on."""
    is_interim = any(_becomes(total, other, every, sums) for other in every)
    earlier = [other for other in every if other.order < total.order and _becomes(other, total, every, sums)]
    standing = max(STANDING[each.kind] for each in (total, *earlier))
    return standing + sums.support(total.value) - _WEIGHT_OF_PROOF * is_interim, standing, total.is_plain


def _becomes(first: _Total, second: _Total, every: list[_Total], sums: _Sums) -> bool:
    """Whether one sum is a step towards the other. A tax table repeats the net sum after the total."""
    if second.order < first.order:
        return (
            second.value > first.value
            and sums.leads_to(first.value, second.value)
            and not sums.leads_to(second.value, first.value)
        )
    is_rounded = 0 < abs(second.value - first.value) <= _SMALLEST_COIN and not second.value % _SMALLEST_COIN
    is_part = any(
        each is not first and each.value and first.value + each.value == second.value for each in every
    )
    return is_rounded or is_part or sums.leads_to(first.value, second.value)


def _checked(total: _Total, sums: _Sums) -> Decimal | None:
    """What is paid, after any rounding. None if it is unsure, or if the cash and the change deny it."""
    value = total.value
    copies = sums.values(*STANDING, "cash").count(value)
    if not (total.amount.span.sure or copies or sums.support(value)):
        return None
    paid = min(sums.paid, key=lambda each: abs(each - value), default=value)
    if abs(paid - value) in sums.values("rounding"):
        return paid
    return value if abs(paid - value) <= _SMALLEST_COIN or sums.support(value) or copies > 1 else None


def _reply_for(total: _Total) -> str:
    if total.amount.negative or "in_credit" in phrases("prices", "documents").kinds(
        total.amount.span.row.text
    ):
        return "fact_credit"
    return {"due": "fact_due", "balance": "fact_amount"}.get(total.kind, "fact_total")
