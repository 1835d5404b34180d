"""Puts two looks at one picture together. Where they disagree, the one that reads better is kept."""

from collections.abc import Iterator
from statistics import median

from vision.reading.detection.pose import legibility
from vision.reading.picture.regions import Region, overlap
from vision.reading.picture.sheet import Sheet

LIKELY_STRENGTH = 0.6
MANY_REGIONS = 12
"""With more, as on a page, nothing is read twice to find it better: the first sentence is awaited."""
_CLEAR_STRENGTH = 0.68  # the finder gives a clear line about 0.85, and a few small figures 0.7
_SEVERAL = 5
_SAME_PLACE = 0.45
_MAX_TRIED_LENGTH = 22.0  # in line heights; more would take too long to read twice
_PIECE_COST, _LEAD = 0.4, 0.4  # in sure characters: for each piece, and for the second look to win


def is_likely_line(region: Region) -> bool:
    return region.strength >= LIKELY_STRENGTH and region.elongation >= 2


def likely_print(regions: list[Region]) -> list[Region]:
    """The likely lines, and the short regions too if several are clear, as in a timetable."""
    short = [r for r in regions if r.strength >= _CLEAR_STRENGTH and not is_likely_line(r)]
    return [*filter(is_likely_line, regions), *short * (len(short) >= _SEVERAL)]


def _disputes(first: list[Region], second: list[Region]) -> Iterator[tuple[list[Region], list[Region]]]:
    """The regions of each look, grouped by where they lie."""
    groups: list[tuple[list[Region], list[Region]]] = [([region], []) for region in first]
    for other in second:
        met = [group for group in groups if any(overlap(region, other) > _SAME_PLACE for region in group[0])]
        groups = [group for group in groups if group not in met]
        groups.append(
            ([r for ours, _ in met for r in ours], [other, *(r for _, theirs in met for r in theirs)])
        )
    yield from groups


def _lumps_together(sheet: Sheet, few: list[Region], many: list[Region]) -> bool:
    """Whether a look took a column of cells, or a whole table, for one large word that it cannot read."""
    cells = [region.line_height_px for region in many if region.strength >= _CLEAR_STRENGTH]
    if len(cells) < max(3, len(few) + 1):
        return False
    lump = max(few, key=lambda region: region.line_height_px)
    return lump.line_height_px > 1.3 * median(cells) and legibility(sheet, lump) < len(cells)


def _second_is_better(sheet: Sheet, ours: list[Region], theirs: list[Region], hurry: bool) -> bool:
    if not ours or not theirs or max(region.strength for region in theirs) < 0.8 * LIKELY_STRENGTH:
        return not ours and theirs[0].strength >= LIKELY_STRENGTH
    if _lumps_together(sheet, theirs, ours):
        return False
    if _lumps_together(sheet, ours, theirs):
        return True
    our_length, their_length = (sum(region.length_px for region in side) for side in (ours, theirs))
    if len(ours) == len(theirs) == 1:
        same_height = 0.7 < ours[0].height_px / theirs[0].height_px < 1.6
        if same_height and abs(their_length - our_length) < 0.35 * ours[0].line_height_px:
            return theirs[0].strength > ours[0].strength + 0.15
    if hurry or max(sum(region.elongation for region in side) for side in (ours, theirs)) > _MAX_TRIED_LENGTH:
        our_lines, their_lines = (
            sum(r.length_px for r in side if is_likely_line(r)) for side in (ours, theirs)
        )
        return their_lines > 1.15 * our_lines
    scores = [sum(max(legibility(sheet, r), 0) - _PIECE_COST for r in side) for side in (ours, theirs)]
    if max(scores) < 1:  # neither reads, and a line is likelier to be print than a blob or scraps are
        scores = [max(r.elongation * r.strength for r in side) for side in (ours, theirs)]
    return scores[1] > scores[0] + _LEAD


def merged(sheet: Sheet, first: list[Region], second: list[Region]) -> list[Region]:
    """What either look found, and the first's where there is nothing to choose between them."""
    kept = (
        theirs if _second_is_better(sheet, ours, theirs, len(first) > MANY_REGIONS) else ours
        for ours, theirs in _disputes(first, second)
    )
    return [region for side in kept for region in side]
