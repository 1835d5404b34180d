"""Puts what a code holds into words. Links are never opened, and no secret in a code is ever spoken."""

import re
from datetime import date
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from app.telling.plain_text import one_line
from speech.vocabulary import Vocabulary
from vision.reading.codes.contents import (
    BoardingPass,
    Payment,
    Product,
    code_boarding_pass,
    code_payment,
    code_product,
)

_SHORT_CHARACTERS = 60
# A link, bare or as a bookmark, and any lines after it.
_LINK = r"(?is)(?:MEBKM:.*?URL:|URL:)?(?:https?\\?://|(?=www\.))([^\r\n]+?)(?:;;)?(?:\s*[\r\n](.*))?"
_MONEY_SIGNS = {"EUR": "€", "INR": "₹"}


class CodeWords(NamedTuple):
    """Clauses to say now, and clauses for "go on"."""

    now: tuple[str, ...]
    later: tuple[str, ...] = ()


def guards_secret(code: str) -> bool:
    """Whether this is a code beside which a password or a key is often printed."""
    code = code.strip()
    return code.lower().startswith("otpauth") or (
        code[:5].upper() == "WIFI:" and bool(_fields(code).get("P"))
    )


def _fields(code: str) -> dict[str, str]:
    """The fields of a Wi-Fi code or a MECARD, with their backslashes undone."""
    pairs = re.findall(r"(?s)(\w+):((?:\\.|[^;\\])*)", code.partition(":")[2])
    return {key.upper(): re.sub(r"\\(.)", r"\1", value) for key, value in reversed(pairs)}


def _card_fields(code: str) -> dict[str, str]:
    """The first of each property of a vCard or a calendar entry."""
    pairs = re.findall(r"(?m)^(?:\w+\.)?([\w-]+)[^:\n]*:(.*)$", re.sub(r"\r?\n[ \t]", "", code))
    return {key.upper(): re.sub(r"\\([,;])", r"\1", value).strip() for key, value in reversed(pairs)}


def _spaced(number: str) -> str:
    """Digit by digit, or it would be read as trillions."""
    return " ".join(re.findall(r"^\+|[0-9*#]", number.strip()))


def _month(day: date, vocabulary: Vocabulary) -> str:
    months = vocabulary.reply("answer_months").split()
    return months[day.month - 1] if len(months) == 12 else str(day.month)


def _dates(product: Product, vocabulary: Vocabulary) -> list[str]:
    clauses = []
    for each in product.dates:
        day = each.day
        written = vocabulary.reply("answer_date", day=day.day, month=_month(day, vocabulary), year=day.year)
        clauses.append(
            vocabulary.reply("answer_best_before" if each.best_before else "answer_expiry", date=written)
        )
    return clauses


def _product(product: Product, vocabulary: Vocabulary) -> CodeWords:
    """Its dates come first, as they are what one acts on."""
    later = []
    if product.number:
        later.append(vocabulary.reply("answer_barcode", digits=_spaced(product.number)))
    if product.pharmacy_number:
        later.append(vocabulary.reply("answer_pharmacy_number", digits=_spaced(product.pharmacy_number)))
    if product.batch:
        later.append(vocabulary.reply("answer_batch", batch=" ".join(one_line(product.batch))))
    if now := _dates(product, vocabulary):
        return CodeWords(tuple(now), tuple(later))
    return CodeWords(tuple(later[:1]), tuple(later[1:]))


def amount_caption(payment: Payment) -> str:
    """Such as "€48.50", or "" if no amount is set."""
    sign = _MONEY_SIGNS.get(payment.currency, f"{payment.currency} ")
    return f"{sign}{payment.amount:.2f}" if payment.amount else ""


def _payment(payment: Payment, vocabulary: Vocabulary) -> CodeWords:
    key = "answer_payment" if payment.amount else "answer_open_payment"
    now = vocabulary.reply(key, amount=amount_caption(payment), payee=one_line(payment.payee))
    account = one_line(payment.account)
    later = [
        vocabulary.reply("answer_payment_account", account=account if "@" in account else " ".join(account))
    ]
    if payment.note:
        later.append(vocabulary.reply("answer_payment_note", text=one_line(payment.note)))
    return CodeWords((now,), tuple(later))


def _boarding_pass(ticket: BoardingPass, vocabulary: Vocabulary) -> CodeWords:
    """The booking reference waits, since with the name it opens the booking."""
    now = [vocabulary.reply("answer_boarding_pass", name=one_line(ticket.passenger))]
    for flight in ticket.flights:
        words = vocabulary.reply(
            "answer_flight", flight=flight.number, origin=flight.origin, destination=flight.destination
        )
        if day := flight.day:
            words = vocabulary.reply(
                "answer_flight_day", flight=words, day=day.day, month=_month(day, vocabulary)
            )
        if flight.seat:
            words = vocabulary.reply("answer_flight_seat", flight=words, seat=one_line(flight.seat))
        now.append(words)
    bookings = dict.fromkeys(", ".join(one_line(flight.booking)) for flight in ticket.flights)
    later = (vocabulary.reply("answer_booking", reference=booking) for booking in bookings if booking)
    return CodeWords(tuple(now), tuple(later))


def _link(code: str, vocabulary: Vocabulary) -> CodeWords | None:
    """The host that a browser would go to, whatever is written before it."""
    if not (link := re.fullmatch(_LINK, code)):
        return None
    try:
        address = urlsplit("//" + link[1].replace("\\", "/"))
        host = address.hostname
    except ValueError:
        return None
    if not host:
        return None
    clause = vocabulary.reply("answer_link", site=one_line(host).removeprefix("www."))
    if product := code_product(code):  # a GS1 Digital Link
        return CodeWords((clause, *_dates(product, vocabulary)))
    if not (words := one_line(link[2] or "")):
        return CodeWords((clause,))
    rest = vocabulary.reply("answer_text", text=words)
    if len(words) > _SHORT_CHARACTERS:
        return CodeWords((clause,), (rest,))
    return CodeWords((vocabulary.reply("answer_join", first=clause, second=rest),))


def _contact(fields: dict[str, str], vocabulary: Vocabulary) -> CodeWords:
    family, *given = re.split("[;,]", fields.get("N", ""))
    name = one_line(fields.get("FN") or " ".join([*given[:2], family]).strip() or fields.get("ORG", ""))
    details = (
        [vocabulary.reply("answer_telephone", digits=_spaced(fields["TEL"]))] if fields.get("TEL") else []
    )
    if fields.get("EMAIL"):
        details.append(vocabulary.reply("answer_email", address=one_line(fields["EMAIL"])))
    if details and not name:
        return CodeWords(tuple(details))
    return CodeWords((vocabulary.reply("answer_contact", name=name),), tuple(details))


def code_words(code: str, vocabulary: Vocabulary) -> CodeWords:
    """What to say of one code."""
    code = code.strip()
    scheme, _, rest = code.partition(":")
    scheme, target = scheme.lower(), unquote(re.split("[?;:]", rest)[0])

    def only(key: str, **fields: str) -> CodeWords:
        return CodeWords((vocabulary.reply(key, **{name: one_line(text) for name, text in fields.items()}),))

    if scheme.startswith("otpauth"):
        return only("answer_sign_in")
    if scheme == "wifi":
        return only("answer_wifi", name=unquote(_fields(code).get("S", "")).strip('"'))
    if scheme == "mecard":
        return _contact(_fields(code), vocabulary)
    if scheme == "begin" and rest[:5].upper() == "VCARD":
        return _contact(_card_fields(code), vocabulary)
    if scheme == "begin" and (event := _card_fields(code).get("SUMMARY")):
        return only("answer_event", name=event)
    if scheme in ("tel", "sms", "smsto") and (digits := _spaced(target)):
        return only("answer_telephone" if scheme == "tel" else "answer_message", digits=digits)
    if scheme == "mailto" and target:
        return only("answer_email", address=target)
    if payment := code_payment(code):
        return _payment(payment, vocabulary)
    if ticket := code_boarding_pass(code):
        return _boarding_pass(ticket, vocabulary)
    if words := _link(code, vocabulary):
        return words
    if product := code_product(code):
        return _product(product, vocabulary)
    if number := re.fullmatch(r"[A-D]?([0-9]{6,18})[A-D]?" if code[:1] in "ABCD" else "([0-9]{6,18})", code):
        return only("answer_barcode", digits=_spaced(number[1]))  # Codabar starts and ends with a letter
    whole = only("answer_code", text=code)
    return whole if len(code) <= _SHORT_CHARACTERS else CodeWords(only("answer_long_code").now, whole.now)
