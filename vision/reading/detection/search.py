"""Finds the print in a picture: quick looks at all of it, and a closer one only if they show some."""

import cv2
import numpy as np

from vision.frame import Image
from vision.images import scaled
from vision.reading.checks.print_or_texture import promising
from vision.reading.detection.merging import (
    LIKELY_STRENGTH,
    MANY_REGIONS,
    is_likely_line,
    likely_print,
    merged,
)
from vision.reading.detection.missed_print import line_ends
from vision.reading.detection.network_pass import look
from vision.reading.picture.networks import TextNetworks
from vision.reading.picture.regions import SHORT, Region, enclosing, main_axis, rightwards
from vision.reading.picture.sheet import Sheet

# The sides of the squares whose areas the looks have. A picture with no print costs the first three.
_GLANCE_PX, _SOFT_PX, _SAMPLE_PX, _CLOSE_PX = 300, 160, 180, 560
_MAX_ENLARGEMENT = 2.0
_SAMPLE_ZOOM = 3.0  # over the glance
_MIN_STROKES = 5.0  # mean grey levels of fine detail, under which a sample holds no print
_GOOD_LINE_PX = 17  # on the map; much lower lines merge or are missed
_HUGE_LINE_PX = 90  # and much higher ones fall apart
_MAX_TILT = np.radians(12)  # steeper lines are looked at again, level
_PLAIN_STRENGTH = 0.75  # a line as strong as this was seen properly
_LARGE_LINE_PX, _DISTANT_PX, _DISTANT_MARGIN_PX = 70, 130, 36  # on the map
_FAR_SCALE = 0.4  # at which a glance runs small lines together
_MIN_STRENGTH_IN_CROWD = 0.5  # among much print, weaker marks are the clutter round it
_MAX_CHAIN = 8  # characters


def _whole(pixels: Image) -> Region:
    height, width = pixels.shape[:2]
    return Region(complex(width - 1, height - 1) / 2, 1, width, height)


def _scale(field: Region, side_px: float) -> float:
    # A thin strip counts as a wider one, or its letters would be made huge.
    long, short = max(field.length_px, field.height_px), min(field.length_px, field.height_px)
    return min(_MAX_ENLARGEMENT * side_px / _GLANCE_PX, side_px / (long * max(short, long / 5)) ** 0.5)


def _needs_sample(regions: list[Region], glance_scale: float) -> bool:
    if glance_scale < _FAR_SCALE:
        return True
    if any(is_likely_line(region) and region.strength > _PLAIN_STRENGTH for region in regions):
        return False
    return glance_scale < 0.55 or any(region.elongation > 1.7 for region in regions)


def _sample(networks: TextNetworks, pixels: Image, glance_scale: float) -> list[Region]:
    """A level look at the patch with the most strokes, for print too small or too slanted for a glance."""
    scale = min(1.0, _SAMPLE_ZOOM * glance_scale)
    grey = scaled(np.ascontiguousarray(pixels[..., 1]), scale)
    strokes = cv2.blur(cv2.absdiff(grey, cv2.medianBlur(grey, 5 if glance_scale < 0.3 else 15)), (25, 25))
    _, most, _, (x, y) = cv2.minMaxLoc(strokes)
    if most < _MIN_STROKES:
        return []
    _, labels = cv2.connectedComponents((strokes > 0.35 * most).astype(np.uint8))
    centre, sides, degrees = cv2.minAreaRect(cv2.findNonZero((labels == labels[y, x]).astype(np.uint8)))
    along = complex(np.exp(1j * np.radians(degrees)))
    patch = Region(complex(*centre) / scale, along, sides[0] / scale + 1, sides[1] / scale + 1)
    patch = rightwards(patch.turned(int(patch.elongation < 1)))
    if patch.length_px * patch.height_px < 0.4 * pixels.shape[0] * pixels.shape[1]:
        zoom = _SAMPLE_PX / (patch.length_px * patch.height_px) ** 0.5
        if zoom > 0.5 * scale:
            return look(networks, pixels, patch, min(zoom, _MAX_ENLARGEMENT))
    spot = Region(complex(x, y) / scale, 1, _SAMPLE_PX / scale, 0.6 * _SAMPLE_PX / scale)
    return look(networks, pixels, spot, scale) if glance_scale < 0.6 else []


def _at_faint_mark(sheet: Sheet, regions: list[Region], glance_scale: float) -> list[Region]:
    """A closer look where a glance found only small, weak marks, as it does on a far sign."""
    marks = [region for region in regions if region.height_px * glance_scale < _GOOD_LINE_PX * 1.5]
    if not marks or glance_scale > 1 or any(map(is_likely_line, regions)):
        return []
    scale = 2 * glance_scale
    centre = max(marks, key=lambda mark: mark.strength * mark.length_px).centre
    spot = Region(centre, 1, _SAMPLE_PX / scale, 0.4 * _SAMPLE_PX / scale)
    return look(sheet.networks, sheet.scene.pixels, spot, scale)


def _closer_scale(whole: Region, lines: list[Region], scraps: int) -> float:
    """The scale at which lines like these, and smaller ones that a glance missed, are found well."""
    height_px = float(np.percentile([line.line_height_px for line in lines], 25))
    needed = _GOOD_LINE_PX / height_px
    if scraps > len(lines):  # they may be a block of lines that ran together
        needed = max(needed, _scale(whole, _CLOSE_PX))
    return min(
        max(needed, min(_scale(whole, _CLOSE_PX), 1.0, _HUGE_LINE_PX / height_px)), 1.5 * _MAX_ENLARGEMENT
    )


def _from_afar(sheet: Sheet, regions: list[Region], glance_scale: float) -> list[Region]:
    """Print that fills the picture can be taken for one huge character, or hide smaller print beside it."""
    largest = max((region.height_px for region in regions if region.strength >= LIKELY_STRENGTH), default=0)
    if largest * glance_scale < _LARGE_LINE_PX:
        return []
    whole = _whole(sheet.scene.pixels)
    scale = _scale(whole, _DISTANT_PX)
    margin = _DISTANT_MARGIN_PX / scale / whole.height_px
    return look(sheet.networks, sheet.scene.pixels, whole.grown(margin, margin), scale)


def find_print(sheet: Sheet) -> list[Region]:
    """The words and lines in a picture, each along its longer side."""
    networks, pixels = sheet.networks, sheet.scene.pixels
    whole = _whole(pixels)
    scale = _scale(whole, _GLANCE_PX)
    regions = look(networks, pixels, whole, scale)
    soft = look(networks, pixels, whole, _scale(whole, _SOFT_PX), soft=True)
    distant = _from_afar(sheet, regions + soft, scale)
    sampled = likely_print(_at_faint_mark(sheet, regions, scale))
    if not sampled and _needs_sample(regions + soft, scale):
        sampled = likely_print(_sample(networks, pixels, scale))
    if not promising(sheet, regions + soft + distant + sampled):
        return []
    regions = merged(sheet, regions, sampled)
    seen = [region for region in regions + soft if region.strength >= LIKELY_STRENGTH]
    lines = likely_print(regions)
    measured = sampled if len(sampled) > 1 else lines
    closer = _closer_scale(whole, measured, len(regions) - len(lines)) if measured else scale
    axis = main_axis(lines or seen)
    tilted = any(region.elongation > 1.5 for region in seen) and abs(np.angle(axis)) > _MAX_TILT
    if tilted or closer > 1.25 * scale:
        field = enclosing([whole], Region(0, axis if tilted else 1, 1, 1))
        regions = merged(sheet, look(networks, pixels, field, max(closer, 0.8 * scale)), regions)
    regions = merged(sheet, merged(sheet, regions, soft), distant)
    if len(regions) > MANY_REGIONS:
        regions = [region for region in regions if region.strength >= _MIN_STRENGTH_IN_CROWD]
    return regions + line_ends(sheet, regions)


def along_chain(networks: TextNetworks, pixels: Image, regions: list[Region]) -> list[Region]:
    """Another look at a few short regions in a slanting chain: a number on its side falls apart like that."""
    seen = [region for region in regions if region.strength >= LIKELY_STRENGTH]
    if not 2 <= len(seen) <= _MAX_CHAIN or any(region.elongation > SHORT for region in seen):
        return []
    offsets = np.array([region.centre for region in seen]) - np.mean([region.centre for region in seen])
    axis = complex(np.exp(0.5j * np.angle(np.sum(offsets**2))))
    field = enclosing(seen, Region(0, axis, 1, 1))
    if abs(np.angle(axis)) < 2 * _MAX_TILT or field.height_px > 1.5 * max(r.length_px for r in seen):
        return []
    field = field.grown(0.5, 0.4)
    return look(networks, pixels, field, _scale(field, _SAMPLE_PX))
