"""Reads a price whose cents are small or raised, and which so has no decimal point."""

import re

from vision.reading.page import Trust
from vision.reading.picture.ink import Mark
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Sheet
from vision.reading.transcription.strip_word import StripWord
from vision.reading.transcription.words import read_words

_SMALL = (0.25, 0.78)  # the height of the cents, as a share of the whole number's
_SIGNS = "$€£¥"
_READ_FOR_SIGNS = {"S": "$", "s": "$", "f": "£"}


def _read_alone(sheet: Sheet, region: Region, marks: list[Mark]) -> StripWord:
    box = marks[0]
    for mark in marks:
        box = box.joined(mark)
    ends, sides = 0.07 * box.height, 0.2 * box.height  # any more at the ends would show the neighbours
    sizes = box.left - ends, box.top - sides, box.right + ends, box.bottom + sides
    part = sheet.from_ink(region, sheet.ink(region), *sizes)
    words = read_words(sheet.alone(part), part.grown(0.2))
    return StripWord("".join(word.text for word in words), min(word.trust for word in words))


def price_with_small_cents(sheet: Sheet, region: Region) -> StripWord | None:
    """The price, if the region holds large figures, then two small ones, and perhaps a currency sign."""
    ink = sheet.ink(region)
    tallest = max((mark.height for mark in ink.marks), default=0)
    marks = [m for m in ink.marks if m.height > _SMALL[0] * tallest and m.left > 0 and m.right < ink.width]
    under = [
        m for m in marks if any(o.bottom <= m.top and o.left < m.right and m.left < o.right for o in marks)
    ]
    marks = [mark for mark in marks if mark not in under]  # a currency sign or a unit, under the cents
    large = [index for index, mark in enumerate(marks) if mark.height > _SMALL[1] * tallest]
    small = [index for index in range(large[0], len(marks)) if index not in large] if large else []
    if not small or marks[small[0]].left - marks[small[0] - 1].right > 0.5 * tallest:
        return None
    first, count = small[0], 1 if marks[small[0]].width > 1.1 * marks[small[0]].height else 2
    tops = [mark.top for mark in marks[first : first + count]]
    if max(tops) - min(tops) > 0.12 * tallest:
        return None
    cents = _read_alone(sheet, region, marks[first : first + count])
    if not re.fullmatch(r"\d\d", cents.text):
        return None
    before, whole, after = (
        _read_alone(sheet, region, part) if part else StripWord("", Trust.SURE)
        for part in (marks[: large[0]], marks[large[0] : first], marks[first + count :] or under)
    )
    if not re.fullmatch(rf"[{_SIGNS}]?\d[\d,.]*", whole.text) or re.search(r"\d", before.text + after.text):
        return None
    if (under and after.text not in _SIGNS) or len(whole.text) < first - large[0]:
        return None  # the marks are a display's segments, and not whole figures
    sign = _READ_FOR_SIGNS.get(before.text, before.text)
    text = f"{sign}{whole.text.rstrip('.,')}.{cents.text} {after.text if after.trust else ''}".strip()
    sign_trust = Trust.SURE if sign in _SIGNS else before.trust if len(sign) > 1 else Trust.DOUBTFUL
    return StripWord(text, min(whole.trust, cents.trust, sign_trust))
