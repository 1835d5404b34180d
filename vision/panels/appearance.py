"""Tells whether a label still looks as it did when it was read."""

import cv2
import numpy as np

from vision.frame import Image
from vision.panels.label import Label
from vision.similarity import as_rows

_LINE_PX = 14  # a line's height in a patch: coarse enough to forgive blur, and fine enough to tell figures
_SLACK_PX = 3  # for the tracker's error, and for keys that stand out from the panel
_CHARACTER_PX = 9
_GROUND_PX = 13


def patch_size(label: Label) -> tuple[int, int]:
    height = _LINE_PX * label.lines
    return max(round(height * label.region.elongation), _CHARACTER_PX), height


def patch(grey: Image, label: Label, size: tuple[int, int]) -> Image:
    """The label's pixels seen from the front, with a margin, less the shade of their ground."""
    width, height = size
    corners = 2 * (np.array([0, width, complex(width, height), 1j * height]) + _SLACK_PX * (1 + 1j))
    whole = width + 2 * _SLACK_PX, height + 2 * _SLACK_PX
    to_patch = cv2.getPerspectiveTransform(as_rows(label.corners), as_rows(corners))
    fine = cv2.warpPerspective(grey, to_patch, (2 * whole[0], 2 * whole[1]), borderMode=cv2.BORDER_REPLICATE)
    pixels = cv2.pyrDown(fine).astype(np.float32)
    return pixels - cv2.blur(pixels, (_GROUND_PX, _GROUND_PX))


def _peak(values: Image, index: int) -> float:
    """The top of the parabola through a highest value and its neighbours."""
    if not 0 < index < len(values) - 1:
        return index
    before, top, after = values[index - 1 : index + 2].tolist()
    return index + (after - before) / max(4 * top - 2 * before - 2 * after, 1e-6)


def difference(then: Image, now: Image) -> float:
    """At the character that differs most: near 0 for the same print, and 1 or more for any other."""
    inner = then[_SLACK_PX:-_SLACK_PX, _SLACK_PX:-_SLACK_PX]
    likeness = cv2.matchTemplate(now, inner, cv2.TM_CCOEFF_NORMED)
    _, _, _, (x, y) = cv2.minMaxLoc(likeness)
    height, width = inner.shape
    middle = _peak(likeness[y], x) + (width - 1) / 2, _peak(likeness[:, x], y) + (height - 1) / 2
    found = cv2.getRectSubPix(now, (width, height), middle)
    a, b = ((each - each.mean()) / (each.std() + 0.5) for each in (inner, found))
    return float(cv2.blur((a - b) ** 2, (_CHARACTER_PX, 2 * _LINE_PX - 1)).max())
