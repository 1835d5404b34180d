"""Joins lines of print into whole buttons, and leaves running print as lines."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, permutations

from vision.frame import Image
from vision.panels.label import Label
from vision.panels.lines import Line
from vision.panels.shades import contrast, ground, has_edge
from vision.reading.picture.regions import Region, enclosing

# Lengths are in line heights, which include the detector's margin.
_MAX_PITCH = 1.4  # from one line of a button to the next
_MAX_RULED_PITCH = 1.6  # the same with a rule between, as in Stop over Clear
_MAX_SIZE_RATIO = 1.75
_WORD_GAP = 0.25
_PAST_THE_WORDS = 0.35  # a button's edge runs on this far beyond its words, and a rule between them does not
_MAX_LINES, _MAX_WORDS_A_LINE = 3, 3
_SENTENCE_END = re.compile(r"\b[a-z]{4,}[.,?!]")  # a button's short forms have a capital, as in "Temp."
_LOOSER = 1.3  # a step this many times that of the lines before or after it leads to another button
_MAX_SHADE_STEP = 0.5  # between the grounds of two lines, as a share of the print's contrast


def _is_key(line: Line) -> bool:
    return len(line.text) == 1 or (len(line.text) <= 3 and not any(map(str.isalpha, line.text)))


def _size_ratio(a: Region, b: Region) -> float:
    return max(a.height_px / b.height_px, b.height_px / a.height_px)


def _follows(grey: Image, left: Line, right: Line) -> bool:
    """Whether two pieces are words of one line."""
    a, b = left.region, right.region
    seen, height = a.local(b.centre), min(a.height_px, b.height_px)
    gap = seen.real - (a.length_px + b.length_px) / 2
    if seen.real <= 0 or gap > _WORD_GAP * height or abs(seen.imag) > 0.3 * height:
        return False
    if _size_ratio(a, b) > 1.4 or (_is_key(left) and _is_key(right)):
        return False
    between = Region(
        a.centre + a.along * (a.length_px + gap) / 2, a.down, 1.3 * height, abs(gap) + height / 2
    )
    return not has_edge(grey, between, contrast(grey, a))


def _is_under(grey: Image, upper: Line, lower: Line) -> bool:
    a, b = upper.region, lower.region
    seen, height = a.local(b.centre), (a.height_px + b.height_px) / 2
    slack = abs(a.length_px - b.length_px) / 2 + 0.5 * height  # centred, or flush at either end
    if not 0.4 * height < seen.imag < _MAX_RULED_PITCH * height or abs(seen.real) > slack:
        return False
    keys = _is_key(upper) + _is_key(lower)
    if keys == 2 or _size_ratio(a, b) > (1.3 if keys else _MAX_SIZE_RATIO):
        return False
    both = enclosing([a, b], a)
    middle = both.centre + a.down * (a.height_px - b.height_px) / 4
    between = Region(middle, a.along, both.length_px, max(seen.imag - 0.6 * height, 0.3 * height))
    strength = contrast(grey, a)
    if abs(ground(grey, a) - ground(grey, b)) > _MAX_SHADE_STEP * strength:
        return False
    if has_edge(grey, replace(between, length_px=both.length_px + 2 * _PAST_THE_WORDS * height), strength):
        return False
    rule = replace(between, length_px=0.7 * both.length_px)
    return seen.imag < _MAX_PITCH * height or has_edge(grey, rule, strength)


def _chains(lines: Sequence[Line], pairs: list[tuple[int, int]]) -> list[list[Line]]:
    """Each line is followed by at most one other, the nearest."""
    after: dict[int, int] = {}
    for a, b in sorted(pairs, key=lambda ab: abs(lines[ab[0]].region.centre - lines[ab[1]].region.centre)):
        if a not in after and b not in after.values():
            after[a] = b
    chains = [[index] for index in range(len(lines)) if index not in after.values()]
    for chain in chains:
        while chain[-1] in after:
            chain.append(after[chain[-1]])
    return [[lines[index] for index in chain] for chain in chains]


def _joined(lines: list[Line]) -> Line:
    if len(lines) == 1:
        return lines[0]
    regions = [line.region for line in lines]
    region = enclosing(regions, max(regions, key=lambda each: each.length_px))
    return Line(" ".join(line.text for line in lines), region, all(line.sure for line in lines))


def _is_prose(lines: list[Line]) -> bool:
    wordy = any(len(line.text.split()) > _MAX_WORDS_A_LINE for line in lines)
    return wordy or len(lines) > _MAX_LINES or any(_SENTENCE_END.search(line.text) for line in lines)


def _parted(chain: list[Line]) -> list[list[Line]]:
    steps = [a.region.local(b.region.centre).imag for a, b in pairwise(chain)]
    parts = [chain[:1]]
    for index, step in enumerate(steps):
        if step > _LOOSER * min(steps[max(index - 1, 0) : index + 2]):
            parts.append([])
        parts[-1].append(chain[index + 1])
    return parts


def buttons_of(grey: Image, pieces: Sequence[Line]) -> list[Label]:
    """A button of which any part is unsure is left out, since half a label misleads."""
    beside = [(a, b) for a, b in permutations(range(len(pieces)), 2) if _follows(grey, pieces[a], pieces[b])]
    lines = [_joined(chain) for chain in _chains(pieces, beside)]
    under = [(a, b) for a, b in permutations(range(len(lines)), 2) if _is_under(grey, lines[a], lines[b])]
    labels = []
    for chain in (part for stack in _chains(lines, under) for part in _parted(stack)):
        if _is_prose(chain):
            labels += [Label(line.text, line.region.corners, running=True) for line in chain if line.sure]
        elif (whole := _joined(chain)).sure:
            labels.append(Label(whole.text, whole.region.corners, len(chain)))
    return labels
