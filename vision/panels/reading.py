"""Finds and reads the labels in one picture."""

from collections.abc import Sequence
from itertools import islice

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.panels.buttons import buttons_of
from vision.panels.keypad import among_keys, gaps
from vision.panels.label import Label
from vision.panels.lines import LineReader
from vision.panels.shades import contrast
from vision.reading.detection.network_pass import look
from vision.reading.picture.networks import TextNetworks
from vision.reading.picture.regions import SHORT, Region, overlap, rightwards

LOOK_SIDES_PX = (720, 480, 960)
"""Each look scales the picture to the area of such a square. Lone characters show at one and not another."""
_MAX_ZOOM = 2.0
_SAME_PRINT = 0.3  # of the smaller region
_UPRIGHT = 0.6  # the cosine of a tilt; what is steeper is a column of keys
_NEIGHBOURS = 7
_PROSE, _BRIEF_ELONGATION = 10, 180  # long lines of this much elongation in all take about a second
_MAX_REGIONS, _MAX_GAPS = 150, 20
_FAINTEST_KEY = 0.5  # of the usual contrast of the panel's print


def _levelled(regions: list[Region], known: Sequence[Label]) -> list[Region]:
    """Short print has no direction of its own, so it takes that of the print round it."""
    long = [region for region in (*regions, *(label.region for label in known)) if region.elongation > SHORT]
    long = [region for region in long if abs(region.along.real) > _UPRIGHT]

    def level(region: Region) -> Region:
        if region.elongation > SHORT and abs(region.along.real) > _UPRIGHT:
            return rightwards(region)
        near = sorted(long, key=lambda other: abs(other.centre - region.centre))[:_NEIGHBOURS]
        tilts = [float(np.angle(rightwards(other).along)) for other in near]
        return region.aligned(complex(np.exp(1j * np.median(tilts or [0]))))

    return list(map(level, regions))


def is_whole(label: Label, clear: Image) -> bool:
    """Whether neither the picture's edge nor the hand can have cut off a letter or a line."""
    region, height_px = label.region, label.line_height_px
    inner = region.grown(-0.1 / label.lines, -0.1 / label.lines).corners
    inside = (inner.real >= 0) & (inner.imag >= 0) & (inner.real < clear.shape[1]) & (inner.imag < len(clear))
    about = Region(region.centre, region.along, region.length_px + height_px, region.height_px + height_px)
    return bool(inside.all() and about.strip(clear, height_px=12, rough=True).min() > 127)


def _first_of_page(regions: list[Region], middle: complex) -> list[Region]:
    lines = sorted((r for r in regions if r.elongation > _PROSE), key=lambda r: abs(r.centre - middle))
    count = int(np.searchsorted(np.cumsum([line.elongation for line in lines]), _BRIEF_ELONGATION)) + 1
    return [region for region in regions if region.elongation <= _PROSE] + lines[:count]


def _explained(labels: list[Label], known: Sequence[Label]) -> list[Label]:
    return [kept for label in labels if (kept := among_keys(label, [*labels, *known]))]


def _missed_keys(reader: LineReader, grey: Image, clear: Image, known: list[Label]) -> list[Label]:
    faintest = _FAINTEST_KEY * float(np.median([contrast(grey, label.region) for label in known]))
    keys: list[Label] = []
    inked = (gap for gap in gaps(known) if contrast(grey, gap.grown(-0.15, -0.15)) >= faintest)
    for gap in islice(inked, _MAX_GAPS):
        free = all(overlap(gap, key.region) == 0 for key in keys)
        if free and is_whole(Label("", gap.corners), clear) and (line := reader.read_key(gap)):
            keys.append(Label(line.text, gap.corners))
    taken = {label.text for label in known}  # a keypad has each key once, and an edge reads as a second 1
    return [key for key in _explained(keys, known) if key.text not in taken]


def look_for_labels(
    networks: TextNetworks,
    image: Image,
    side_px: int,
    clear: Image | None = None,
    known: Sequence[Label] = (),
    within: Box | None = None,
    brief: bool = False,
) -> list[Label]:
    """One look at a BGR picture, or at a box in it, for other labels than the `known` ones.

    `clear` is a mask that is 0 where a hand may be. A `brief` look reads only a part of a full page.
    """
    height, width = image.shape[:2]
    clear = np.full((height, width), 255, np.uint8) if clear is None else clear
    box = within or Box(0, 0, width, height)
    field = Region(complex(*box.centre), 1, box.w, box.h)
    found = look(networks, image, field, min(side_px / (width * height) ** 0.5, _MAX_ZOOM))
    regions = [
        region
        for region in _levelled(sorted(found, key=lambda each: -each.strength)[:_MAX_REGIONS], known)
        if not any(overlap(region, label.region) > _SAME_PRINT for label in known)
        and region.strip(clear, height_px=8, rough=True).max()
    ]
    if brief:
        regions = _first_of_page(regions, field.centre)
    grey = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)
    reader = LineReader(networks, image, grey)
    labels = buttons_of(grey, [line for region in regions for line in reader.read(region)])
    labels = _explained([label for label in labels if is_whole(label, clear)], known)
    if known and within is None:  # the first look must be quick
        labels += _missed_keys(reader, grey, clear, [*known, *labels])
    return labels


def read_labels(networks: TextNetworks, image: Image) -> list[Label]:
    """The labels of a still BGR picture: whole buttons, lone characters, and lines of running print."""
    labels: list[Label] = []
    for side_px in LOOK_SIDES_PX:
        labels += look_for_labels(networks, image, side_px, known=labels)
    return labels
