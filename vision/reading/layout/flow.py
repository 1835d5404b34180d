"""Tells whether a line carries on from the one above it, or starts afresh."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from vision.reading.layout.spans import Span
from vision.reading.page import Marking

_JOINING_WORD = re.compile(
    r"an?|and|are|at|be|by|every|for|from|if|in|into|is|not|of|or|over|per|than|the|to|under|unless|until"
    r"|with|within|without|your|&|des?|du|et|la|le|und|der|y"
)
_COUNTED = re.compile(
    r"(?i)(?:tab(?:let)?|cap(?:sule|let)?|pill|drop|puff|spray|dose|unit|\w*spoon\w*|time|minute|hour|day|week"
    r"|month|year|degree|m?[gl]|mcg|kg|oz|lb|[ap]m)s?\W*"
)
PRICE = re.compile(r"\d[.,]\d\d(?!\d)")
_BULLET = re.compile(r"[•●▪■◆*·–-]\s|[•●▪■◆]|\d{1,2}[.)]\s+[^\W\d]")
_SUBTITLE = 0.55  # of a title's height; a line with no tall letters is higher than this
_STOPS = tuple(".!?。！？")


def ends_sentence(line: Span) -> bool:
    return line.text.endswith(_STOPS)


def has_bullet(line: Span) -> bool:
    return bool(_BULLET.match(line.text))


def starts_small(line: Span) -> bool:
    return line.text.lstrip("(")[:1].islower()


def is_unfinished(line: Span) -> bool:
    """Whether it ends as no sentence or name does: with a hyphen, or a word such as "than"."""
    last = line.text.rpartition(" ")[2]
    joining = not (len(last) == 1 and last.isupper()) and _JOINING_WORD.fullmatch(
        last.lower()
    )  # but for "Vitamin A"
    return bool(joining or re.search(r"\w[-¬]$", last))


def starts_with_joining_word(line: Span) -> bool:
    return bool(_JOINING_WORD.fullmatch(line.text.partition(" ")[0]))


def _would_fit(above: Span, below: Span, edge: float) -> bool:
    """Whether there was room for the next line's first word, so that the line was ended on purpose."""
    share = (len(below.text.partition(" ")[0]) + 1) / max(len(below.text), 1)
    return edge - above.right > 1.2 * min(share, 1) * below.width


def paragraph_ends(lines: Sequence[Span]) -> list[bool]:
    """For each line, whether what follows is set apart, or in another size."""
    steps = [below.middle - above.middle for above, below in pairwise(lines)]
    ends = []
    for step, pair in zip(steps, pairwise(lines), strict=True):
        low, high = sorted(line.height for line in pair)
        usual = min(median(steps), 1.7 * high)
        ends.append(bool(step > max(1.4 * usual, 1.2 * high) or low < 0.65 * high))
    return [*ends, True]


def is_running_text(lines: Sequence[Span]) -> bool:
    """Whether these are sentences that were wrapped, and not a list."""
    lines = [line for line in lines if line.words]
    pairs = list(pairwise(lines))
    if not pairs:
        return False
    text, edge = " ".join(line.text for line in lines), max(line.right for line in lines)
    has_stops = bool(re.search(r"[^\W\d]{2}[.!?](?:\s|$)|。", text))
    if not any(map(str.islower, text)):  # capitals, or a script that has none
        full = sum(not _would_fit(above, below, edge) and not ends_sentence(above) for above, below in pairs)
        return has_stops and full >= 0.6 * len(pairs)
    by_case = has_stops or not all(starts_small(line) or not line.text[0].isalpha() for line in lines)
    carried = sum(
        is_unfinished(above) or above.text.endswith(",") or (by_case and starts_small(below))
        for above, below in pairs
    )
    return carried >= 0.4 * len(pairs)


def _starts_afresh(above: Span, below: Span, apart: bool, room: bool, running: bool, listed: bool) -> bool:
    """A wrong pause changes the sense, as in "not more than. 4 tablets", and so does a missing one."""
    first, last = below.words[0].text, above.words[-1].text
    if below.has_box or has_bullet(below):
        return True
    if is_unfinished(above) and not (apart and first.istitle()):
        return False
    if Marking.STRUCK in below.words[0].marks - above.words[-1].marks and not running:
        return True
    if first[0].isdigit():
        return last[-1].isdigit() or ends_sentence(above) or (apart and len(below.words) > 2)
    if first[0].islower():
        return apart and (ends_sentence(above) or below.height < _SUBTITLE * above.height)
    if above.words[-1].has_digits and not last.endswith(
        ","
    ):  # "Take 2" is not the second of "May cause drowsiness"
        return apart or not (_COUNTED.fullmatch(first) or (running and not room and last.isdigit()))
    if not running and PRICE.search(below.words[-1].text):
        return True
    runs_on = (last.islower() and len(last) <= 4 and running) or (first.isupper() and last.isupper())
    item = room or (last.islower() and first[0].isupper() and not running)
    return apart or above.has_box or (listed and item and not runs_on)


def paragraphs(lines: Sequence[Span], listed: bool) -> list[list[Span]]:
    """Lines of one column, parted where a reader would pause. `listed` is whether they may be a list."""
    edge, running = max(line.right for line in lines), is_running_text(lines)
    groups = [[lines[0]]]
    for (above, below), apart in zip(pairwise(lines), paragraph_ends(lines), strict=False):
        unread = not (above.words and below.words)
        if unread or _starts_afresh(above, below, apart, _would_fit(above, below, edge), running, listed):
            groups.append([])
        groups[-1].append(below)
    return groups


def entries(lines: Sequence[Span]) -> list[list[Span]]:
    """Lines of one column, parted wherever a table's next cell could begin."""
    running, groups = is_running_text(lines), [[lines[0]]]
    for (above, below), apart in zip(pairwise(lines), paragraph_ends(lines), strict=False):
        caseless = not any(map(str.islower, above.text + below.text))
        carried = is_unfinished(above) or (running and (starts_small(below) or caseless))
        if apart or ends_sentence(above) or not (carried or above.text.endswith(",")):
            groups.append([])
        groups[-1].append(below)
    return groups
