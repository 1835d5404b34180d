"""Puts what a code holds into words. Links are never opened, and no secret in a code is ever spoken."""

import re
from datetime import date
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from app.telling.plain_text import one_line
from speech.vocabulary import Vocabulary

_SHORT_CHARACTERS = 60
# A link, bare or as a bookmark, and any lines after it.
_LINK = r"(?is)(?:MEBKM:.*?URL:|URL:)?(?:https?\\?://|(?=www\.))([^\r\n]+?)(?:;;)?(?:\s*[\r\n](.*))?"
_GTIN, _BATCH, _BEST_BEFORE, _EXPIRY = "01", "10", "15", "17"  # GS1's application identifiers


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


def _date(day: date, vocabulary: Vocabulary) -> str:
    months = vocabulary.reply("answer_months").split()
    month = months[day.month - 1] if len(months) == 12 else day.month
    return vocabulary.reply("answer_date", day=day.day, month=month, year=day.year)


def _product(elements: str, vocabulary: Vocabulary) -> CodeWords | None:
    """GS1 data, as "(01)…(17)…". Its dates come first, as they are what one acts on."""
    from biip import ParseError
    from biip.gs1_messages import GS1Message

    now, later = [], []
    for identifier, value in re.findall(r"\((\d{2,4})\)([^(]+)", elements):
        try:  # one by one, so that a bad serial number does not cost the date
            day = GS1Message.parse_hri(f"({identifier}){value}").element_strings[0].date
        except (ParseError, ValueError):
            continue
        if day and identifier in (_EXPIRY, _BEST_BEFORE):
            key = "answer_expiry" if identifier == _EXPIRY else "answer_best_before"
            now.append(vocabulary.reply(key, date=_date(day, vocabulary)))
        elif identifier == _GTIN:
            later.append(vocabulary.reply("answer_barcode", digits=_spaced(value.removeprefix("0"))))
        elif identifier == _BATCH:
            later.append(vocabulary.reply("answer_batch", batch=" ".join(one_line(value))))
    if now:
        return CodeWords(tuple(now), tuple(later))
    return CodeWords(tuple(later[:1]), tuple(later[1:])) if later else None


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
    if re.search(rf"/{_GTIN}/\d{{8,14}}", address.path):  # a GS1 Digital Link
        dates = re.findall(
            rf"(?:^|[/&])({_EXPIRY}|{_BEST_BEFORE})[/=](\d{{6}})\b", f"{address.path}&{address.query}"
        )
        product = _product("".join(f"({key}){value}" for key, value in dates), vocabulary)
        return CodeWords((clause, *(product.now if product else ())))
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
    if words := _product(code, vocabulary) if re.match(r"\(\d{2,4}\)", code) else _link(code, vocabulary):
        return words
    if number := re.fullmatch(r"[A-D]?([0-9]{6,18})[A-D]?" if code[:1] in "ABCD" else "([0-9]{6,18})", code):
        return only("answer_barcode", digits=_spaced(number[1]))  # Codabar starts and ends with a letter
    whole = only("answer_code", text=code)
    return whole if len(code) <= _SHORT_CHARACTERS else CodeWords(only("answer_long_code").now, whole.now)
