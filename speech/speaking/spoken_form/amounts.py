"""Numbers, fractions, measures and money in English."""

import math
import re
import unicodedata

from speech.speaking.spoken_form.numerals import END, NUMBER, SPACED, Numeral, cardinal, fraction
from speech.speaking.spoken_form.symbols import Symbols, any_of
from speech.speaking.spoken_form.tokens import Kind, Match, Rule, Said, follows

_FRACTION = (
    r"(?:(?P<whole>[1-9][0-9]{0,2})(?:[ -](?=[0-9])| ?(?=[^0-9])))?"
    rf"(?P<part>[¼-¾⅐-⅞]|[1-9][0-9]?[/⁄][1-9][0-9]?{END}(?![/⁄]))"
)
_HALVINGS = (2, 3, 4, 8, 16, 32, 64)  # with thirds; 1/5 and 7/10 are as often a date or a score
_SCALES = {"k": "thousand", "m": "million", "mn": "million", "b": "billion", "bn": "billion", "cr": "crore"}
_SCALE = r"(?i:[kmb]| ?(?:mn|bn|cr|thousand|million|billion|trillion|lakhs?|crores?))\b"
_NO_CHANGE = r"(?:[.,/][-–]{1,2}(?![\w.]))?"  # as in "5,-" and "Rs 500/-"
_COUNTED_IN_THOUSANDS = ("IU", "km", "kJ", "kcal", "kWh", "mAh", "m²")  # "2 500 mg" may be two tablets
_PLACE = r"\b(?:flat|apt|seat|row|room|gate|size|bus|route|line|platform|stand|bay|exit|unit|block)\W{0,2}"
_NOT_A_FRACTION = (
    r"\b(?:page|pg|step|part|sheet|box|exp|date|due|on|by|until|from|before|score)\W{0,2}|[0-9]/"
)
_LENGTH = r"(?i)\b(?:height|high|headroom|clearance|width|wide|length|long|depth|deep|ahead|away|distance)\b"
_AGE = r"(?i)\b(?:size|ages?|baby|babies|infants?|suitable)\b|[0-9] ?[-–] ?[0-9]{1,2} m\b|m ?\+|[0-9] ?h\b"
_ALSO_WORDS = ("min", "mins", "gal", "sec", "ug", "gm", "ng", "ft", "hr", "mA")


class Amounts:
    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._unit = rf"(?P<unit>{any_of(symbols.units_after_figures)})(?:(?<!\w)|(?![\w'’])|(?=x ?[0-9]))"
        self._sign = rf"{any_of(symbols.money)}(?:(?<![^\W\d])|(?![^\W\d]))"

    def rules_with_units(self) -> list[Rule]:
        """These outrank telephone numbers and dates, for "1000000 IU" is neither."""
        unit, sign = self._unit, self._sign
        # In "2 $5" the sign belongs to the 5.
        own_sign = rf"(?:(?! ?\.?[0-9])|(?<![0-9] .)(?= )|(?<=[.,][0-9]{{2}} .)(?= )|(?= [0-9.,]+ ?{sign}))"
        amount = rf"(?P<amount>{SPACED}|{NUMBER})"
        return [
            (
                rf"(?P<sign>{sign}) ?(?P<minus>[-−–](?! ))?{amount}(?P<scale>{_SCALE})?{_NO_CHANGE}",
                self._money,
            ),
            (rf"(?P<sign>{sign}) ?(?P<minus>)(?P<amount>{NUMBER})(?P<scale>)", self._money),
            (
                rf"(?P<minus>){amount}(?P<scale>{_SCALE})?{_NO_CHANGE} ?(?P<sign>{sign}){own_sign}",
                self._money,
            ),
            (r"(?<!\w)([0-9]{1,2})p\b", self._pence),
            (r"([0-9]{1,2})['’′] ?-?([0-9]{1,2})(?:[\"”″]|'')", _feet_and_inches),
            (rf"{_FRACTION}(?:\s?{unit}|(?P<inches>[\"”]))?", self._fraction),
            (rf"(?P<amount>{SPACED})(?:\s?{unit})?", self._spaced),
            (rf"(?P<amount>{NUMBER})(?:\s?|-(?=[a-z]{{2}})){unit}", self._measure),
            (rf"(?P<amount>{NUMBER})[\"”]", self._inches),
        ]

    def plain_rules(self) -> list[Rule]:
        return [(rf"(?<![0-9][.,]){NUMBER}", _number), (rf"(?<![\w'’]){self._unit}", self._lone_unit)]

    def _money(self, match: Match) -> Said | None:
        printed, sign, sign_first = match["amount"], match["sign"], match.start("sign") == match.start()
        if (sign[0].isalpha() or not sign_first) and follows(match, r"[^\W\d]|[0-9][.,]"):
            return None
        if (
            " " in printed
            and not (_in_thousands(printed) or "," in printed)
            and (sign_first or "." in printed)
        ):
            return None  # a price beside a size or a count, as in "£5 250 ml"
        if sign == "INR" and re.fullmatch(r"[0-9]\.[0-9]", printed):  # a blood test
            return None
        scale = (match["scale"] or "").strip().lower()
        said = self._price(sign, Numeral.parse(printed), _SCALES.get(scale, scale))
        if not sign_first and re.fullmatch("[1-9],[0-9]{3}", printed):  # fuel is priced in thousandths
            whole, rest = printed.split(",")
            words = Numeral(whole, rest).words.replace("point", "comma")
            return Said(Kind.MONEY, f"{words} {self._symbols.money[sign][1]}")
        if match["minus"]:
            return Said(Kind.MONEY, f"{self._symbols.name('−')} {said.words}", -said.value, said.unit)
        return said

    def _pence(self, match: Match) -> Said | None:
        return self._price("£", Numeral("0", f"{match[1]:0>2}")) if "£" in self._symbols.money else None

    def _price(self, sign: str, number: Numeral, scale: str = "") -> Said:
        one, several, cent, cents = self._symbols.money[sign]
        whole, small = int(number.whole), int(number.decimals[:2] or 0)
        words = f"{cardinal(whole)} {one if whole == 1 else several}"
        if scale or len(number.decimals) not in (0, 2) or (small and not cents):
            words = f"{number.words} {scale} {several}"
        elif small:
            change = f"{cardinal(small)} {cent if small == 1 else cents}"
            words = f"{words} and {change}" if whole else change
        return Said(Kind.MONEY, words, number.value, one)

    def _fraction(self, match: Match) -> Said | None:
        top, bottom = map(int, re.split("[/⁄]", unicodedata.normalize("NFKD", match["part"])))
        whole, unit = match["whole"], match["unit"]
        if match["inches"] and "″" in self._symbols.units and not _closes_quotation(match):
            unit = "″"
        if "/" in match["part"]:
            likely = bottom in _HALVINGS or (bottom <= 10 and unit and (top == 1 or unit.lower() != "mg"))
            if not likely or top >= bottom or math.gcd(top, bottom) > 1:
                return None
            if follows(match, r"[^\W\d]|[0-9][.,:]") or (not unit and follows(match, _NOT_A_FRACTION)):
                return None
        words = f"{cardinal(int(whole))} and {fraction(top, bottom)}" if whole else fraction(top, bottom)
        value = int(whole or 0) + top / bottom
        if not unit:
            return Said(Kind.NUMBER, words + (match["inches"] or ""), value)
        one, several = self._symbols.units_after_figures[unit]
        article = "an" if re.match("[aeio]|hour", one) else "a"
        if whole:
            words = f"{words} {several}"
        else:
            words = f"half {article} {one}" if bottom == 2 else f"{words} of {article} {one}"
        return Said(Kind.MEASURE, words, value, one)

    def _spaced(self, match: Match) -> Said | None:
        printed = match["amount"]
        sure = _in_thousands(printed) or "," in printed or match["unit"] in _COUNTED_IN_THOUSANDS
        continues = follows(match, r"\w|[0-9][.,:/]|[+)] ?") or (
            follows(match, "[0-9]-") and not match["unit"]
        )
        if not sure or continues or re.match(r" [0-9]{4}", _after(match)):
            return None
        if match["unit"]:
            return self._measure(match)
        if printed.count(" ") > 1 and not re.search(r"000|,", printed):  # as telephone numbers are set
            return None
        number = Numeral.parse(printed)
        return Said(Kind.NUMBER, number.words, number.value)

    def _measure(self, match: Match) -> Said | None:
        unit, number = match["unit"], Numeral.parse(match["amount"])
        letter = len(unit) == 1 and unit.isalpha()
        if follows(match, "[0-9][.,]") or (
            letter and follows(match, rf"[^\W\dx]|[^\W\d]{{2}}(?<!x)|{_PLACE}")
        ):
            return None
        if unit == "m" and not _means_metres(match):
            return Said(Kind.MEASURE, f"{number.words} M", number.value, unit)
        one, several = self._symbols.units_after_figures[unit]
        return Said(
            Kind.MEASURE, f"{number.words} {one if number == ('1', '') else several}", number.value, one
        )

    def _inches(self, match: Match) -> Said | None:
        if _closes_quotation(match):
            return None
        number = Numeral.parse(match["amount"])
        return Said(Kind.MEASURE, f"{number.words} inch{'es' * (number.value != 1)}", number.value, "inch")

    def _lone_unit(self, match: Match) -> Said | None:
        unit = match["unit"]
        one, several = self._symbols.units_after_figures[unit]
        if follows(match, r"\bper ") or (
            follows(match, r"(?:[0-9€$£]|\w\w|[0-9] ?g) ?/ ?") and not re.match(r"\.\w", _after(match))
        ):
            return Said(Kind.UNIT, one, unit=one)
        if unit in _ALSO_WORDS or unit not in self._symbols.units or (len(unit) == 1 and unit.isalpha()):
            return None
        return None if follows(match, r"\w[./@-]") else Said(Kind.UNIT, several, unit=one)


def _after(match: Match) -> str:
    return match.string[match.end() : match.end() + 8]


def _closes_quotation(match: Match) -> bool:
    return bool(re.search(r"(?:^|[\s(])[\"“]", match.string[: match.start()]))


def _in_thousands(spaced: str) -> bool:
    """No number that stands alone begins with a zero."""
    return " 0" in spaced


def _means_metres(match: Match) -> bool:
    """An "m" also stands for months, minutes, miles and millions."""
    caption = match.string
    return bool(re.search(_LENGTH, caption) or (match[0][-2].isspace() and not re.search(_AGE, caption)))


def _feet_and_inches(match: Match) -> Said:
    feet, inches = int(match[1]), int(match[2])
    words = (
        f"{cardinal(feet)} {'foot' if feet == 1 else 'feet'} {cardinal(inches)} inch{'es' * (inches != 1)}"
    )
    return Said(Kind.MEASURE, words, feet + inches / 12, "foot")


def _number(match: Match) -> Said:
    """Plain whole numbers are left to the voice."""
    number, printed = Numeral.parse(match[0]), match[0]
    plain = printed.isdecimal() and printed[0] != "0"
    return Said(Kind.NUMBER, printed if plain or printed == "0" else number.words, number.value)
