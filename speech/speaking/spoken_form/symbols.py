"""The vocabulary's table of symbols, units and money."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from speech.speaking.spoken_form.tokens import Kind, Match, Rule, Said

PUNCTUATION = ".,:;-!?'\"()"
"""The voice pauses for these itself."""
_MOST_REPEATS = 5  # five stars are a rating; more are a rule or a mask, and are named once
_DRAWING = re.compile("[\u2500-\u259f\ufffc\ufffd]")  # lines, shading, and what could not be decoded


def any_of(texts: Iterable[str]) -> str:
    """A pattern for the longest of these that fits."""
    return f"(?:{'|'.join(map(re.escape, sorted(texts, key=len, reverse=True))) or '(?!)'})"


class Symbols:
    def __init__(self, table: Mapping[str, str]) -> None:
        forms = {
            key: [form.strip() for form in text.split("|")] for key, text in table.items() if key.strip()
        }
        self.words = {key: each[0] for key, each in forms.items() if len(each) == 1}
        self.money = {key: [*each, ""][:4] for key, each in forms.items() if len(each) > 2}
        self.units = {key: each for key, each in forms.items() if len(each) == 2}
        # Labels in capitals have MG and ML. Case tells 5G from 5g, and mA from MA; μ has a capital like M.
        capitals = {
            key.upper(): each
            for key, each in self.units.items()
            if len(key) > 1 and key.isascii() and key not in ("mA", "gm")
        }
        self.units_after_figures = capitals | self.units

    def name(self, symbol: str) -> str:
        """What a symbol is called when it stands alone."""
        if symbol in self.words:
            return self.words[symbol]
        if forms := self.money.get(symbol) or self.units.get(symbol):
            return forms[1]
        if _DRAWING.match(symbol) or unicodedata.category(symbol) in ("Sk", "Co", "Cn", "Cc", "Cs"):
            return ""
        return unicodedata.name(symbol, "").lower()

    def rules(self) -> list[Rule]:
        """Symbols of several characters. "<-5" is no arrow."""
        several = [key for key in self.words if len(key) > 1]
        lettered = any_of(key for key in several if key[0].isalnum())
        marks = any_of(key for key in several if not key[0].isalnum())
        pattern = rf"(?<!\w){lettered}(?!\w)|(?!<-\.?[0-9]){marks}"
        return [(pattern, lambda match: Said(Kind.SYMBOL, self.words[match[0]] or ","))]

    def said(self, match: Match) -> Said:
        """One character, or a run of the same."""
        symbol, count = match[0][0], len(match[0])
        if symbol in "[{]}":
            return Said(Kind.WORD, "(" if symbol in "[{" else ")")
        listed = symbol in self.words or symbol in self.units
        if symbol in PUNCTUATION or not (listed or unicodedata.category(symbol)[0] in "SC"):
            return Said(Kind.WORD, match[0])
        if not (name := self.name(symbol)) or (symbol in "_=~" and count > 2):
            return Said(Kind.SYMBOL, "," if listed else "")
        return Said(Kind.SYMBOL, " ".join([name] * count) if count <= _MOST_REPEATS else f"{name} repeated")
