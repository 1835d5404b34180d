"""Puts regions in a likely order before they are read: by heading, column and row, at any tilt."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from vision.reading.layout.columns import are_wide, sections
from vision.reading.layout.flow import paragraph_ends
from vision.reading.layout.levelling import Level, level_of
from vision.reading.layout.spans import Span, joined
from vision.reading.picture.regions import Region, enclosing

_JOINING_GAP = 0.15  # in line heights: nearer spans are one word or number


class Row(NamedTuple):
    regions: list[Region]
    ends_paragraph: bool
    """What follows is set apart, or in another size."""
    spare_px: float
    """The room that is left at its end."""


def _found_once(level: Level, regions: Sequence[Region]) -> list[Span]:
    """Two looks can each find a part of one line, and what both hold would be read twice."""
    spans: list[Span] = []
    for span in sorted((Span.of(level, region) for region in regions), key=lambda span: -span.width):
        for index, longer in enumerate(spans):
            low, high = sorted((span.height, longer.height))
            shared = min(span.right, longer.right) - max(span.left, longer.left)
            if (
                shared > 0.5 * span.width
                and low > 0.65 * high
                and abs(span.middle - longer.middle) < 0.25 * low
            ):
                out = span.left < longer.left or span.right > longer.right
                both = enclosing([longer.region, span.region], longer.region)
                spans[index] = Span.of(level, both) if out else longer
                break
        else:
            spans.append(span)
    return spans


def _regions(row: list[Span]) -> list[Region]:
    """Pieces of one size that touch are read as one, or a number could lose its point between them."""
    regions = [row[0].region]
    for before, span in pairwise(row):
        low, high = sorted((before.height, span.height))
        touching = span.left - before.right < _JOINING_GAP * low and low > 0.72 * high
        longer = max(regions[-1], span.region, key=lambda region: region.length_px)
        both = enclosing([regions[-1], span.region], longer)
        shared = before.right - span.left > 0.75 * low and low > 0.55 * high  # both would read one letter
        if (touching or shared) and both.height_px < 1.25 * high:
            regions[-1] = both
        else:
            regions.append(span.region)
    return regions


def in_reading_order(regions: Sequence[Region]) -> list[Row]:
    """Sort regions that all face one way into rows. Until they are read, wide columns are taken for prose."""
    if not regions:
        return []
    level, ordered = level_of(regions), []
    for rows in sections(_found_once(level, regions), are_wide):
        lines = [joined(row) for row in rows]
        edge = max(line.right for line in lines)
        for row, line, apart in zip(rows, lines, paragraph_ends(lines), strict=True):
            ordered.append(Row(_regions(row), apart, edge - line.right))
    return ordered
