"""What a code holds, as values: a product's dates, a payment, a boarding pass."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from urllib.parse import parse_qs, urlsplit

_GTIN, _BATCH, _BEST_BEFORE, _EXPIRY = "01", "10", "15", "17"  # GS1's application identifiers
_PHARMACY_IDENTIFIERS = {"8P": _GTIN, "1T": _BATCH, "D": _EXPIRY}
_SEPARATORS = "[\x1d\x1e\x04␝␞␄]"  # of ISO 15434, and the pictures that the decoder shows them by
_AMOUNT = r"[0-9]{1,12}(?:\.[0-9]{1,2})?"
_FLIGHT = re.compile(
    r"(?P<booking>.{7})(?P<origin>[A-Z]{3})(?P<destination>[A-Z]{3})(?P<airline>[A-Z0-9 ]{3})"
    r"(?P<number>[0-9 ]{4}[A-Z ])(?P<day>[0-9 ]{3}).(?P<seat>.{4}).{6}(?P<more>[0-9A-Fa-f]{2})"
)


@dataclass(frozen=True)
class CodeDate:
    day: date
    best_before: bool = False
    """Otherwise it is an expiry."""


@dataclass(frozen=True)
class Product:
    dates: tuple[CodeDate, ...] = ()
    """The expiry first."""
    number: str = ""
    batch: str = ""
    pharmacy_number: str = ""


@dataclass(frozen=True)
class Payment:
    payee: str
    """As the code names them, which nobody has checked."""
    account: str
    amount: Decimal | None
    """None where the payer is to fill it in."""
    currency: str
    note: str = ""


@dataclass(frozen=True)
class Flight:
    number: str
    origin: str
    destination: str
    day: date | None
    seat: str
    booking: str


@dataclass(frozen=True)
class BoardingPass:
    passenger: str
    flights: tuple[Flight, ...]


def code_date(code: str) -> CodeDate | None:
    """The expiry that a code holds, or else its best-before date."""
    product = code_product(code)
    return product.dates[0] if product and product.dates else None


def code_product(code: str) -> Product | None:
    """GS1 data, as "(01)…(17)…" or in a link, or a pharmacy's PPN code."""
    elements = _elements(code.strip())
    values = {key: value for key, value in elements if len({v for k, v in elements if k == key}) == 1}
    days = [(_day(values.get(key, "")), key == _BEST_BEFORE) for key in (_EXPIRY, _BEST_BEFORE)]
    number, pharmacy = values.get(_GTIN, ""), values.get("9N", "")
    product = Product(
        tuple(CodeDate(day, best_before) for day, best_before in days if day),
        number.removeprefix("0") if re.fullmatch("[0-9]{8,14}", number) else "",
        values.get(_BATCH, ""),
        pharmacy[2:10] if re.fullmatch("11[0-9]{10}", pharmacy) else pharmacy,  # a German PZN is inside
    )
    return product if product != Product() else None


def _elements(code: str) -> list[tuple[str, str]]:
    if re.match(r"\([0-9]{2,4}\)", code):  # a bracket inside a value has a backslash before it
        pairs = re.findall(r"\(([0-9]{2,4})\)((?:\\\(|[^(])+)", code)
        return [(key, value.replace("\\(", "(")) for key, value in pairs]
    if re.match(rf"\[\)>{_SEPARATORS}06", code):
        pairs = re.findall(rf"(?<={_SEPARATORS})([0-9]*[A-Z])(.*?)(?={_SEPARATORS}|$)", code)
        medicine = any(key in ("9N", "8P") for key, _ in pairs)  # elsewhere "D" may be any date
        return [(_PHARMACY_IDENTIFIERS.get(key, key), value) for key, value in pairs if medicine]
    if re.match(rf"(?i)https?://\S*/{_GTIN}/[0-9]{{8,14}}", code):
        return re.findall(rf"[/?&]({_EXPIRY}|{_BEST_BEFORE})[/=]([0-9]{{6}})\b", code)
    return []


def _day(figures: str) -> date | None:
    """Of YYMMDD. Day 00 is the month's last, and the year is the one within fifty of this."""
    if not re.fullmatch("[0-9]{6}", figures):
        return None
    earliest = date.today().year - 49
    year, month, day = earliest + (int(figures[:2]) - earliest) % 100, int(figures[2:4]), int(figures[4:])
    try:
        return date(year, month, day or calendar.monthrange(year, month)[1])
    except ValueError:
        return None


def code_payment(code: str) -> Payment | None:
    """A European transfer (EPC), a Swiss bill or an Indian payment (UPI). None if its amount is malformed."""
    code = code.strip()
    lines = [line.strip() for line in re.split(r"\r?\n", code)] + [""] * 30
    if lines[0] == "BCD" and lines[3] in ("SCT", "INST"):
        currency, amount = lines[7][:3] or "EUR", lines[7][3:]
        return _payment(lines[5], lines[6], amount, currency, lines[10] or lines[9])
    if lines[0] == "SPC" and lines[1].startswith("02"):
        return _payment(lines[5], lines[3], lines[18], lines[19], lines[29])
    if re.match(r"(?i)upi://pay/?\?", code):
        # Apps differ on which of two amounts counts, and joined they are none.
        fields = {key.lower(): " ".join(each) for key, each in parse_qs(urlsplit(code).query).items()}
        payee, account, amount, currency, note = (
            fields.get(key, "") for key in ("pn", "pa", "am", "cu", "tn")
        )
        return _payment(payee, account, amount, currency.upper() or "INR", note)
    return None


def _payment(payee: str, account: str, amount: str, currency: str, note: str) -> Payment | None:
    if not (account and re.fullmatch(f"(?:{_AMOUNT})?", amount) and re.fullmatch("[A-Z]{3}", currency)):
        return None
    return Payment(payee or account, account, Decimal(amount or 0) or None, currency, note)


def code_boarding_pass(code: str, today: date | None = None) -> BoardingPass | None:
    """IATA's bar-coded boarding pass."""
    if not re.match("M[1-4]", code):
        return None
    flights: list[Flight] = []
    place = 23  # after the name
    while len(flights) < int(code[1]) and (leg := _FLIGHT.match(code, place)):
        flights.append(
            Flight(
                f"{leg['airline'].strip()} {leg['number'].strip().lstrip('0')}",
                leg["origin"],
                leg["destination"],
                _nearest_day(leg["day"], today or date.today()),
                leg["seat"].strip().lstrip("0"),
                leg["booking"].strip(),
            )
        )
        place = leg.end() + int(leg["more"], 16)
    family, _, given = code[2:22].partition("/")
    return (
        BoardingPass(f"{given.strip()} {family.strip()}".strip().title(), tuple(flights)) if flights else None
    )


def _nearest_day(day_of_year: str, today: date) -> date | None:
    """A pass gives no year, and leap years count their days differently."""
    if not day_of_year.strip().isdecimal():
        return None
    years = range(today.year - 1, today.year + 2)
    days = [date(year, 1, 1) + timedelta(int(day_of_year) - 1) for year in years]
    real = [day for day, year in zip(days, years, strict=True) if day.year == year]
    return min(real, key=lambda day: abs(day - today), default=None)
