"""Finds the print in a picture: quick looks at all of it, and a closer one only if they show some."""

import cv2
import numpy as np

from vision.frame import Image
from vision.images import scaled
from vision.reading.looking import look
from vision.reading.networks import TextNetworks
from vision.reading.regions import Region, enclosing, main_axis, overlap

# The sides of the squares whose areas the looks have. A picture with no print costs the first three.
_GLANCE_PX, _SOFT_PX, _SAMPLE_PX, _CLOSE_PX = 330, 170, 200, 560
_MAX_ENLARGEMENT = 2.5
_SAMPLE_ZOOM = 3.0  # over the glance
_MIN_STROKES = 9.0  # mean grey levels of fine detail, under which a sample holds no print
_GOOD_LINE_PX = 17  # on the map; much lower lines merge or are missed
_HUGE_LINE_PX = 90  # and much higher ones fall apart
_MAX_TILT = np.radians(12)
_LIKELY_STRENGTH = 0.6
_SAME_PLACE = 0.45


def _whole(pixels: Image) -> Region:
    height, width = pixels.shape[:2]
    return Region(complex(width - 1, height - 1) / 2, 1, width, height)


def _scale(field: Region, side_px: float) -> float:
    # A thin strip counts as a wider one, or its letters would be made huge.
    long, short = max(field.length_px, field.height_px), min(field.length_px, field.height_px)
    return min(_MAX_ENLARGEMENT * side_px / _GLANCE_PX, side_px / (long * max(short, long / 5)) ** 0.5)


def _with_better(regions: list[Region], others: list[Region]) -> list[Region]:
    """Add what another look found: where it alone saw a line, or saw whole what was in doubtful pieces."""
    for other in others:
        same = [region for region in regions if overlap(region, other) > _SAME_PLACE]
        if same:
            strength = np.average([r.strength for r in same], weights=[r.length_px for r in same])
            one_line = other.height_px < 1.6 * max(region.height_px for region in same)
            whole = other.length_px > 0.85 * enclosing(same, other).length_px
            if not (one_line and whole and other.strength > strength + 0.08):
                continue
        elif other.strength < _LIKELY_STRENGTH:
            continue
        regions = [*(region for region in regions if region not in same), other]
    return regions


def _has_fine_print(networks: TextNetworks, pixels: Image, glance_scale: float) -> bool:
    """Look closely at the spot with the most fine detail, for print that is too small for a glance."""
    scale = min(1.0, _SAMPLE_ZOOM * glance_scale)
    grey = scaled(np.ascontiguousarray(pixels[..., 1]), scale)
    strokes = cv2.blur(cv2.absdiff(grey, cv2.medianBlur(grey, 5)), (48, 16))
    _, most, _, (x, y) = cv2.minMaxLoc(strokes)
    if most < _MIN_STROKES:
        return False
    spot = Region(complex(x, y) / scale, 1, _SAMPLE_PX / scale, 0.6 * _SAMPLE_PX / scale)
    return any(map(is_likely_line, look(networks, pixels, spot, scale)))


def is_likely_line(region: Region) -> bool:
    return region.strength >= _LIKELY_STRENGTH and region.elongation >= 2


def find_print(networks: TextNetworks, pixels: Image) -> list[Region]:
    """The words and lines in a BGR picture, each along its longer side."""
    whole = _whole(pixels)
    scale = _scale(whole, _GLANCE_PX)
    regions = look(networks, pixels, whole, scale)
    soft = look(networks, pixels, whole, _scale(whole, _SOFT_PX), soft=True)
    lines = [region for region in regions if is_likely_line(region)]
    seen = [region for region in _with_better(regions, soft) if region.strength >= _LIKELY_STRENGTH]
    if lines:
        height_px = float(np.percentile([line.line_height_px for line in lines], 25))
        needed = _GOOD_LINE_PX / height_px
        if len(lines) < len(regions) / 2:  # the rest may be a block of lines that ran together
            needed = max(needed, 2 * scale)
        closer = max(needed, min(_scale(whole, _CLOSE_PX), 1.0, _HUGE_LINE_PX / height_px))
    elif scale < 0.6 and _has_fine_print(networks, pixels, scale):
        closer = min(1.0, _SAMPLE_ZOOM * scale)
    else:
        closer = scale
    axis = main_axis(lines or seen)
    tilted = any(region.elongation > 1.5 for region in seen) and abs(np.angle(axis)) > _MAX_TILT
    if tilted or closer > 1.25 * scale:
        field = enclosing([whole], Region(0, axis if tilted else 1, 1, 1))
        closer = min(max(closer, scale), _MAX_ENLARGEMENT)
        regions = _with_better(look(networks, pixels, field, closer), regions)
    return _with_better(regions, soft)
