"""Marks whose sense depends on what stands on either side: a dash is "to", "minus", a pause or a hyphen."""

import re
from collections.abc import Mapping, Sequence

from speech.speaking.spoken_form.symbols import Symbols
from speech.speaking.spoken_form.tokens import AMOUNTS, NUMERIC, Kind, Rule, Said, Token

_DASHES = "-‐‑‒–—"
_NOTHING = Token(Said(Kind.WORD, ""), "", spaced=True)
_PER_WORDS = re.compile(
    r"(?i)day|week|month|year|hour|night|minute|dose|tablet|serving|portion|person|each|ea|unit|litre|liter"
    r"|kilo|pack|spray|puff|actuation|mo|wk"
)
_COUNTS = ("once", "twice", "times", "units", "tablet", "tablets")
_DOSES = re.compile("gram|unit|mole|equivalent|calorie|joule")
_SHORTENED = re.compile(r"(?i)no|nr|max|min|approx|ca|tel|ref|vol|fig|p|pg|wt|qty|art|ver|v")
RULES: list[Rule] = [
    (
        rf"[{_DASHES}]{{3,}}|[{_DASHES}/~#]|(?<=[^\s.,:])[.,:](?=[0-9])"
        r"|(?:(?<=[0-9])|(?<![^\W\d]))x(?![^\W\d])|(?<=[0-9][a-z]{2})x(?= ?[0-9])|(?<=[0-9])X(?=[0-9])"
        r"|(?<=[0-9] )X(?= [0-9$£€])",
        lambda match: Said(Kind.SIGN, match[0]),
    )
]


def sign_words(tokens: Sequence[Token], index: int, symbols: Symbols) -> str:
    """What the sign at `index` stands for. Where that is in doubt, its name."""
    near = {
        step: tokens[index + step] if 0 <= index + step < len(tokens) else _NOTHING for step in range(-3, 4)
    }
    before, sign, after = near[-1], near[0], near[1]
    mark = sign.text[0]
    if len(sign.text) > 1:  # a rule across the page
        return ","
    if mark in f"{_DASHES}~" and _is_range(near):
        return "to"
    if mark == "~":
        return symbols.name(
            "≈" if after.kind in AMOUNTS and (sign.spaced or before.kind not in NUMERIC) else "~"
        )
    if mark in _DASHES:
        return _dash(before, sign, after, symbols)
    if mark == "/":
        return _slash(before, after, symbols)
    if mark == "#":
        return symbols.name("№" if after.kind in NUMERIC and before.kind not in NUMERIC else "#")
    if mark in "xX":
        return symbols.name("×") if before.kind in NUMERIC or after.kind in AMOUNTS else mark
    if mark == "." and before.kind is Kind.WORD and _SHORTENED.fullmatch(before.text):
        return ""
    return symbols.name(mark) if mark == "." or (mark == ":" and before.kind in NUMERIC) else f"{mark} "


def _is_range(near: Mapping[int, Token]) -> bool:
    """`near` has the tokens by their distance from the dash."""
    low, dash, high = near[-1], near[0], near[1]
    kinds = (low.kind, high.kind)
    if low.kind in AMOUNTS and high.text in ("-", "−") and near[2].kind in AMOUNTS and not near[2].spaced:
        return True  # to below zero
    if dash.spaced != high.spaced:
        return False
    if kinds == (Kind.TIME, Kind.TIME):  # in a row of times, a dash is a stop that is left out
        in_row = any(near[2 * way].kind is Kind.TIME and near[3 * way].text != dash.text for way in (-1, 1))
        return not (dash.spaced and in_row)
    if low.kind is high.kind and low.kind in (Kind.DATE, Kind.CALENDAR_WORD):
        return True
    if Kind.NUMBER in kinds and (Kind.TIME in kinds or Kind.DATE in kinds):  # "9-5pm", "5-7 March"
        return not high.spaced
    if low.kind not in AMOUNTS or high.kind not in AMOUNTS:
        return False
    negative = near[-2].text in ("-", "−", "–") and not low.spaced and (near[-2].spaced or not near[-3].text)
    if not negative and any(near[step].text == dash.text and not near[step].spaced for step in (-2, 2)):
        return False  # "1-2-3"
    if low.said.unit and high.said.unit and low.said.unit != high.said.unit:  # "500 mg-1 g"
        return low.said.unit.split()[0][-4:] == high.said.unit.split()[0][-4:]
    if high.spaced and not (low.said.unit == high.said.unit != "" or high.kind is Kind.MEASURE):
        priced = high.kind is Kind.MONEY or (low.text.isdecimal() and re.search(r"[.,][0-9]{2}$", high.text))
        if priced or low.kind is not Kind.NUMBER:  # a count or a size, and then a price
            return False
    return negative or low.said.value < high.said.value


def _dash(before: Token, sign: Token, after: Token, symbols: Symbols) -> str:
    minus, dash = symbols.name("−"), symbols.name("-")
    worded = before.text[-1:].isalpha() and before.kind not in NUMERIC
    if after.kind in NUMERIC and not after.spaced:
        opens = sign.spaced or not (worded or before.kind in NUMERIC or before.text == ")")
        if after.kind in AMOUNTS and (opens or (worded and after.said.unit.startswith("degree"))):
            return minus
        return "-" if worded and after.text.isdecimal() and not sign.spaced else dash  # COVID-19
    if not sign.spaced and (after.spaced or not after.text[:1].isalnum()):
        credit = before.kind in AMOUNTS and re.search(r"[.,][0-9]{2}\b", before.text)
        if credit or before.text in ("A", "B", "AB", "O", "Rh"):  # as tills print it; a blood group
            return minus
    if after.kind in NUMERIC:
        return dash
    if not sign.spaced and before is not _NOTHING and sign.text in "-‐‑":
        return "-"
    return "," if after.text[:1].isalpha() else dash


def _slash(before: Token, after: Token, symbols: Symbols) -> str:
    """Between two measures it may also set them side by side: "180°C/350°F", "5 mg/325 mg"."""
    measured = before.kind in (*AMOUNTS, Kind.UNIT)
    if after.kind is Kind.UNIT:
        alike = {before.said.unit, after.said.unit} in ({"kilojoule", "kilocalorie"}, {"kilogram", "pound"})
        return symbols.name("/") if alike and before.kind is not Kind.MONEY else "per"
    if _PER_WORDS.fullmatch(after.text) and (measured or before.text.lower() in _COUNTS):
        return "per"
    if measured and before.said.unit and after.kind is Kind.MEASURE:
        strength = _DOSES.search(before.said.unit) and re.search("litre|hour", after.said.unit)
        share = after.said.value == 100 and after.said.unit == "gram" and _DOSES.search(before.said.unit)
        if strength or share or before.kind is Kind.MONEY:
            return "per"
    return "over" if "mercury" in after.said.unit else symbols.name("/")
