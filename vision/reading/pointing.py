"""Finds the line or the paragraph that a finger points at."""

import cv2
import numpy as np

from vision.fingertip import Fingertip
from vision.frame import Image, Point
from vision.reading.detection.pose import decide_pose, posed
from vision.reading.detection.search import find_print
from vision.reading.layout.assembly import arranged
from vision.reading.layout.levelling import level_of
from vision.reading.layout.reading_order import Row, in_reading_order
from vision.reading.layout.spans import Span, rows_of
from vision.reading.layout.tables import Table
from vision.reading.page import Word
from vision.reading.picture.networks import TextNetworks
from vision.reading.picture.regions import Region, as_pairs, enclosing
from vision.reading.picture.sheet import Scene, Sheet

_USUAL_FINGER = 0.05  # of the frame's width
_REACH = 1.6  # finger widths from the pad; print that is further off is part of a thing
_WRAPPED = 0.3  # a line of prose leaves at most this share of the width spare
_MIN_PROSE_LENGTH = 6.0  # in line heights
_NEIGHBOURS = 12  # regions that are read to tell a table from prose; the answer waits on them
_CUT_LINES = 2  # one may be a sign behind the thing


def _nearest(regions: list[Region], finger: Fingertip, width_px: float) -> Region | None:
    """The first line along the finger, which the finder can itself take for one."""
    pad, direction = complex(*finger.xy), complex(*(finger.direction or (0, -1)))
    behind = pad - direction * width_px
    regions = [region for region in regions if not (region.contains(pad) and region.contains(behind))]
    for aside in (0, 0.5, -0.5):  # the finger may point between two words
        for ahead in np.arange(0.45, _REACH, 0.05):
            place = pad + direction * width_px * complex(ahead, aside)
            if hit := [region for region in regions if region.contains(place)]:
                return min(hit, key=lambda region: abs(region.local(place).imag))
    return None


def _is_print(sheet: Sheet, region: Region) -> bool:
    """A word, a number, or a long line that may be unreadable. A key's letter or a texture is not."""
    read = sheet.transcript(region)
    enough = sum(character.isalnum() for character in read.text) >= (2 if read.text[-1:].isdigit() else 3)
    return (enough and read.score > 0.85) or (region.strength > 0.75 and region.elongation > 5)


def _runs_on(row: Row) -> bool:
    width_px = sum(region.length_px for region in row.regions)
    extent = enclosing(row.regions, row.regions[0])
    prose = extent.elongation > _MIN_PROSE_LENGTH and width_px > 0.72 * extent.length_px
    return prose and not row.ends_paragraph and row.spare_px < _WRAPPED * (extent.length_px + row.spare_px)


def _table_row(sheet: Sheet, regions: list[Region], line: Region) -> list[Region]:
    """The cells of the row that a line is in, if it is in a table. Only their words tell that from prose."""
    level = level_of(regions)
    target = Span.of(level, line)
    near = sorted((Span.of(level, region) for region in regions), key=lambda s: abs(s.middle - target.middle))
    near = near[:_NEIGHBOURS]
    if all(len(row) == 1 for row in rows_of(near)):
        return []
    read = ((span.region, sheet.transcript(span.region).text.split()) for span in near)
    spans = [Span.of(level, region, [Word(text) for text in texts]) for region, texts in read if texts]
    for table in (part for part in arranged(sheet, level, spans) if isinstance(part, Table)) if spans else ():
        for row in ([span for cell in cells for span in cell] for cells in table.rows):
            cells = [level.region(span.left, span.right, span.middle, span.height) for span in row]
            if any(cell.contains(line.centre) for cell in cells):
                return cells
    return []


def print_pointed_at(networks: TextNetworks, image: Image, finger: Fingertip) -> tuple[Point, ...] | None:
    """The outline of the paragraph, or of a list's or table's row, just past the fingertip, if any."""
    sheet = Sheet(Scene.of(image[..., :3] if image.ndim == 3 else image), networks)
    regions = find_print(sheet)
    target = _nearest(regions, finger, finger.width_px or _USUAL_FINGER * image.shape[1])
    if target is None:
        return None
    pose = decide_pose(sheet, [target])
    line = posed(target, pose)
    if not _is_print(sheet, line):
        return None
    facing = (posed(region, pose) for region in regions)
    alike = [
        r
        for r in facing
        if 0.4 < r.line_height_px / line.line_height_px < 2.5 and (r.along / line.along).real > 0.9
    ]
    if cells := _table_row(sheet, alike, line):
        return _hull(np.concatenate([region.corners for region in cells]), image)
    rows = in_reading_order(alike)
    first = last = min(range(len(rows)), key=lambda index: _distance_px(rows[index], line))
    while first > 0 and _runs_on(rows[first - 1]):
        first -= 1
    while last + 1 < len(rows) and _runs_on(rows[last]):
        last += 1
    chosen = [region for row in rows[first : last + 1] for region in row.regions]
    return _hull(np.concatenate([region.corners for region in chosen]), image)


def with_whole_page(networks: TextNetworks, image: Image, outline: tuple[Point, ...]) -> tuple[Point, ...]:
    """Widen an outline that cuts through prose, as on a page that fills the picture, to all the print."""
    sheet = Sheet(Scene.of(image[..., :3] if image.ndim == 3 else image), networks)
    polygon = np.array(outline, np.float32)

    def inside(place: complex) -> bool:
        return cv2.pointPolygonTest(polygon, (place.real, place.imag), False) >= 0

    regions = find_print(sheet)
    prose = [region for region in regions if region.elongation > _MIN_PROSE_LENGTH]
    cut = [region for region in prose if inside(region.centre) and not all(map(inside, region.corners))]
    if len(cut) < _CUT_LINES:
        return outline
    return _hull(np.concatenate([region.grown(0.5, 0.3).corners for region in regions]), image)


def _hull(corners: np.ndarray, image: Image) -> tuple[Point, ...]:
    hull = cv2.convexHull(as_pairs(corners)).reshape(-1, 2).clip(0, np.array(image.shape[1::-1]) - 1)
    return tuple((float(x), float(y)) for x, y in hull)


def _distance_px(row: Row, line: Region) -> float:
    places = ((region.local(line.centre), region) for region in row.regions)
    return min(abs(seen.imag) + max(0, abs(seen.real) - region.length_px / 2) for seen, region in places)
