"""Figures that are no amount: telephone numbers, codes, ratios, raised figures and Roman numerals."""

import re
import unicodedata

from speech.speaking.spoken_form.dates import RATIO_WORDS
from speech.speaking.spoken_form.numerals import END, NUMBER, Numeral, cardinal, digits_in_groups
from speech.speaking.spoken_form.tokens import Kind, Match, Rule, Said, follows

_LABEL = (
    r"\b(?:lot|batch|ref|reference|serial|s/n|pin|code|account|acct|a/c|invoice|tel|phone|fax|call|dial|ring"
    r"|ndc|rx|isbn|zip|ending|ext)\b\.?(?: (?:no|number|in))?[ .:#]{0,3}"
    r"|\b(?:order|receipt) (?:no\.? ?|#)|[*•]{3} ?"
)
_TELEPHONE_DIGITS = 7
_TELEPHONE = (
    r"(?<![\w.,/])(?:\+[0-9]+|\([0-9]+\)|0[0-9]+|(?:1-)?[0-9]{3}(?=-[0-9]{3}-|-[0-9]{4}| [0-9]{3} [0-9]{4}))"
    rf"(?:[ -]?\([0-9]+\)|[ -]?[0-9]{{2,}}+|[ -][0-9](?= [0-9]{{2}}))*{END}(?![\w/:%]| ?(?:mg|ml|g|IU)\b)"
)
_ROMAN = r"(?=[MDCLXVI])M{0,3}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})"
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_NUMBERED = (
    r"\b(?:chapter|part|section|volume|vol|book|act|scene|article|annex|appendix|schedule|type|stage|class|grade"
    r"|phase|factor|level|category|zone|war|mark|henry|george|edward|charles|louis|elizabeth)\.? "
)


def _one_by_one(match: Match) -> Said:
    return Said(Kind.FIGURES, "plus " * match[0].startswith("+") + digits_in_groups(match[0]))


def _labelled(match: Match) -> Said | None:
    return _one_by_one(match) if follows(match, _LABEL) else None


def _telephone(match: Match) -> Said | None:
    round_range = re.fullmatch("[1-9][0-9][05]-[1-9][0-9][05]0", match[0])
    return (
        None if round_range or len(re.findall("[0-9]", match[0])) < _TELEPHONE_DIGITS else _one_by_one(match)
    )


def _in_code(match: Match) -> Said:
    long = len(match[0]) > 3 or match[0][0] == "0"
    return _one_by_one(match) if long else Said(Kind.FIGURES, match[0])


def _ratio(match: Match) -> Said:
    terms = re.split(" ?: ?", match[0])
    clock_like = len(terms[-1]) == 2 and terms[-1] < "60"
    sure = re.search(RATIO_WORDS, match.string) or (not clock_like and ("1" in terms or len(terms[-1]) == 1))
    return Said(
        Kind.FIGURES, (" to " if sure else " colon ").join(Numeral.parse(term).words for term in terms)
    )


def _raised(match: Match) -> Said:
    """A power or a footnote's mark: the listener can tell which, and we cannot."""
    plain = unicodedata.normalize("NFKC", match[0]).replace("−", " minus ").replace("+", " plus ")
    return Said(Kind.SYMBOL, f"superscript {plain},")


def _other_numeral(match: Match) -> Said | None:
    """Such as ₂, ③ and Ⅳ."""
    value = unicodedata.numeric(match[0], None)
    if value is None or unicodedata.category(match[0])[0] != "N":
        return None
    return Said(Kind.FIGURES, Numeral.parse(f"{abs(value):.4f}".rstrip("0").rstrip(".")).words)


def _roman(match: Match) -> Said | None:
    """IV is also a way to give a drug, XL a size and MIX a word, so most need a word that numbers them."""
    letters = match[0].upper()
    values = [_ROMAN_VALUES[letter] for letter in letters]
    pairs = zip(values, [*values[1:], 0], strict=True)
    number = Said(Kind.NUMBER, cardinal(value := sum(-a if a < b else a for a, b in pairs)), value)
    numbered = follows(match, rf"{_NUMBERED}(?:[IVX]+ ?[-–/] ?)?") and value < 40
    if len(letters) == 1:
        pronoun = letters == "I" and follows(match, r"(?-i:\b[a-z]+ )")
        return number if numbered and letters != "X" and not pronoun else None
    if numbered or (re.search("II|I[VX]|[VX]I|XV", letters) and letters not in ("IV", "MIX", "DIV", "LIV")):
        return number
    return Said(Kind.WORD, "I-V") if letters == "IV" else None


def _airport(match: Match) -> Said | None:
    """A voice would make a word of FRA."""
    flown = re.search(r"(?i)\b(?:flight|boarding)\b", match.string) and follows(
        match, r"(?-i:\b(?:from|to) )"
    )
    return Said(Kind.WORD, "-".join(match[0])) if flown else None


LABELLED: list[Rule] = [
    (rf"(?=[0-9-]{{3}})[0-9]+(?:-[0-9]+| [0-9]{{3,}})*{END}(?![\w/:%-]| ?(?:mg|ml|g|IU)\b)", _labelled)
]
"""After "Lot" or "Tel", figures are neither a date nor a range."""
RULES: list[Rule] = [
    (rf"(?<![\w.,/])(?:\+ ?)?[0-9](?: [0-9]){{5,}}{END}(?![\w/:])", _one_by_one),
    (_TELEPHONE, _telephone),
    (rf"[0-9]{{4}}(?:([ -])[0-9]{{4}}){{3}}{END}|[0-9]{{5}}-[0-9]{{4}}{END}", _one_by_one),
    (rf"(?<![0-9][.,])[0-9]{{7,}}{END}", _one_by_one),
    (rf"(?<=[^\W\dx])[0-9]+{END}|[0-9]{{4,}}(?=[A-Z][A-Z0-9])", _in_code),
    (rf"(?<![0-9][.,]){NUMBER}(?::{NUMBER})+|1 : {NUMBER}", _ratio),
    (r"\b[A-Z]{3}\b", _airport),
    ("[⁰¹²³⁴-⁹⁺⁻]+", _raised),
    (rf"(?<![\w'’.]){_ROMAN}(?![\w'’])(?<=[MDCLXVI])|\biii?\b|(?<=\()(?:iv|vi+|ix)(?=\))", _roman),
    (r"[^\x00-\x7f]", _other_numeral),
]
LEFT_OVER: list[Rule] = [("[0-9]+", _in_code)]
"""The parts of such as 1.2.3."""
