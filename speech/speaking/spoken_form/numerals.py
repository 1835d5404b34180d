"""Printed numbers, with the thousands marks of each custom, and their English words."""

import re
from typing import NamedTuple

from num2words import num2words

NARROW_SPACES = "\u00a0\u2009\u202f"
END = r"(?![0-9]|[.,][0-9])"
"""No more of the same number follows."""
_FIRST = "[1-9][0-9]{0,2}"
_GROUPED = (
    rf"{_FIRST}(?:,[0-9]{{3}}){{1,4}}(?:\.[0-9]+)?",
    r"[1-9][0-9]?(?:,[0-9]{2}){1,4},[0-9]{3}(?:\.[0-9]+)?",  # lakhs and crores
    rf"{_FIRST}(?:(?:\.[0-9]{{3}}){{1,4}},[0-9]+|(?:\.[0-9]{{3}}){{2}})",  # four groups would be an address
    rf"{_FIRST}(?:['’{NARROW_SPACES}][0-9]{{3}}){{1,4}}(?:[.,][0-9]+)?",
)
SPACED = rf"{_FIRST}(?: [0-9]{{3}}){{1,4}}(?:[.,][0-9]+)?{END}"
"""One number, or several side by side."""
NUMBER = rf"(?:{'|'.join(_GROUPED)}|[0-9]{{1,15}}(?:[.,·][0-9]+)?|(?<![\w.)%])\.[0-9]+){END}"
_PARTS = {2: ("half", "halves"), 4: ("quarter", "quarters")}


class Numeral(NamedTuple):
    whole: str
    decimals: str

    @classmethod
    def parse(cls, printed: str) -> "Numeral":
        """Of a match of NUMBER or SPACED. A lone comma before three figures parts thousands."""
        marks = re.findall("[.,·]", printed)
        point = bool(marks) and marks.count(marks[-1]) == 1
        if point and not re.fullmatch(rf"{_FIRST},[0-9]{{3}}", printed):
            whole, _, decimals = printed.rpartition(marks[-1])
        else:
            whole, decimals = printed, ""
        return cls(re.sub("[^0-9]", "", whole) or "0", decimals)

    @property
    def value(self) -> float:
        return float(f"{self.whole}.{self.decimals}0")

    @property
    def words(self) -> str:
        whole = digits(self.whole) if self.whole[0] == "0" else cardinal(int(self.whole))
        return f"{whole} point {digits(self.decimals)}" if self.decimals else whole


def cardinal(number: int) -> str:
    return str(num2words(number)).replace(",", "")


def ordinal(number: int) -> str:
    return str(num2words(number, to="ordinal"))


def digits(printed: str) -> str:
    return " ".join(cardinal(int(digit)) for digit in re.findall("[0-9]", printed))


def digits_in_groups(printed: str) -> str:
    """With a pause at each printed gap, and after every three or four."""
    groups = re.findall("[0-9]+", printed)
    if all(len(group) == 1 for group in groups):
        groups = ["".join(groups)]
    return ", ".join(digits(part) for group in groups for part in re.findall(r".{1,4}$|.{3}", group))


def fraction(top: int, bottom: int) -> str:
    one, several = _PARTS.get(bottom, (ordinal(bottom), f"{ordinal(bottom)}s"))
    if top == 1:
        return f"{'a' if bottom <= 4 else 'one'} {one}"
    return f"{cardinal(top)} {several}"
