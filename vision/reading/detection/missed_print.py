"""Print that the finder passes over or lumps together, found from the marks alone."""

from dataclasses import replace

import cv2
import numpy as np

from vision.reading.detection.merging import LIKELY_STRENGTH, MANY_REGIONS, is_likely_line
from vision.reading.picture.ink import Ink
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Sheet

_REACH = 3.0  # line heights past a line's end
_MIN_ROW_DEPTH = 0.45  # how far the ink must fall between two lines


def _beyond(line: Region, side: int) -> Region:
    """The stretch just past one end of a line, in the direction that the line has there."""
    along, end = line.along, line.centre + side * line.along * line.length_px / 2
    if line.spine:
        spine = sorted(line.spine, key=lambda point: side * line.local(point).real)
        along = side * (spine[-1] - spine[-3]) / abs(spine[-1] - spine[-3])
        end = spine[-1] + side * along * abs(line.local(end).real - line.local(spine[-1]).real)
    height_px = line.line_height_px
    centre = end + side * along * (_REACH / 2 - 0.15) * height_px
    return Region(centre, along, _REACH * height_px, height_px, LIKELY_STRENGTH + 0.01)


def line_ends(sheet: Sheet, regions: list[Region]) -> list[Region]:
    """Letters that carry on from a line and lie in no region, as they do where a label curves away."""
    found: list[Region] = []
    lines = list(filter(is_likely_line, regions)) if len(regions) <= MANY_REGIONS else []
    for line, side in ((line, side) for line in lines for side in (-1, 1)):
        stretch = _beyond(line, side)
        ink, own = sheet.ink(stretch), sheet.ink(line)
        if not (ink.clean and own.clean and ink.dark.max() > 0.5 * own.dark.max()):
            continue
        letters = [
            mark
            for mark in ink.letters
            if 0.45 * own.size < mark.height < 1.2 * own.size and mark.top > 0 and mark.bottom < len(ink.mask)
            if not any(r.contains(_place(stretch, ink, mark.x)) for r in (*regions, *found))
        ]
        if sum(mark.width for mark in letters) < 0.8 * own.size:
            continue
        start, end = letters[0].left / ink.width, letters[-1].right / ink.width
        if (start if side > 0 else 1 - end) < 0.2:
            found.append(stretch.part(start, end).grown(0.15))
    return found


def _place(region: Region, ink: Ink, x: float) -> complex:
    return region.centre + region.along * region.length_px * (x / ink.width - 0.5)


def is_block_of_lines(sheet: Sheet, region: Region) -> bool:
    """Whether a blob on a plain ground holds grainy rows, as a tiny or blurred paragraph does."""
    side_px = max(region.length_px, region.height_px)
    square = replace(region, length_px=side_px, height_px=side_px, spine=(), spine_height_px=0)
    grey = square.strip(sheet.scene.pixels, height_px=96)[..., 1]
    relief = cv2.absdiff(grey, cv2.medianBlur(grey, 31)).astype(np.float32)
    relief[relief < 0.3 * np.percentile(relief, 99.5)] = 0
    rim = np.concatenate([relief[:3], relief[-3:], relief[:, :3].T, relief[:, -3:].T])
    if relief.max() < 12 or (rim > 0).mean() > 0.03 or np.ptp(np.percentile(grey[relief == 0], (5, 95))) > 45:
        return False
    turns = (cv2.getRotationMatrix2D((47.5, 47.5), degrees, 1) for degrees in range(0, 180, 4))
    level = max(
        (cv2.warpAffine(relief, turn, (96, 96)) for turn in turns), key=lambda r: (r.sum(axis=1) ** 2).sum()
    )
    profile = level.sum(axis=1)
    edges = np.flatnonzero(np.diff(np.pad(profile > _MIN_ROW_DEPTH * profile.max(), 1))).reshape(-1, 2)
    rows = [np.trim_zeros(level[top:bottom].mean(axis=0)) for top, bottom in edges]
    wordy = [
        len(row) > 6 * (bottom - top) and np.abs(np.diff(row)).mean() > 0.1 * row.mean()
        for row, (top, bottom) in zip(rows, edges, strict=True)
    ]
    heights, gaps = edges[:, 1] - edges[:, 0], edges[1:, 0] - edges[:-1, 1]
    evenly_set = len(rows) >= 2 and heights.max() <= 2 * heights.min() and gaps.max() <= 3 * heights.max()
    inked = sum(profile[max(top - 1, 0) : bottom + 1].sum() for top, bottom in edges) / profile.sum()
    return bool(evenly_set and all(wordy) and inked > 0.7)
