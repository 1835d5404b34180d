"""Pools what several views of the same place have found."""

import math
from collections.abc import Sequence
from statistics import fmean

from vision.detectors.fused.peak import Peak


def pooled(peaks: Sequence[Peak], views: int) -> Peak:
    """One tip from its peaks in `views` views. A view without a peak counts as a vote of nothing."""
    weights = [peak.confidence for peak in peaks]
    x, y, _, width_px, dx, dy = (fmean(column, weights) for column in zip(*peaks, strict=True))
    length = math.hypot(dx, dy) + 1e-12
    return Peak(x, y, sum(weights) / views, width_px, dx / length, dy / length)


def grouped(peaks: Sequence[Peak], within_widths: float) -> list[list[Peak]]:
    """Peaks that are one tip, with the strongest first in each group and among the groups."""
    groups: list[list[Peak]] = []
    for peak in sorted(peaks, key=lambda peak: -peak.confidence):
        nearest = min(groups, key=lambda group: group[0].widths_to(peak.xy), default=None)
        if nearest and nearest[0].widths_to(peak.xy) < within_widths:
            nearest.append(peak)
        else:
            groups.append([peak])
    return groups
