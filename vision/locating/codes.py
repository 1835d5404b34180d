"""Where a barcode or a square code is, also when it is too small or blurred to decode."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
import zxingcpp
from zxingcpp import BarcodeFormat

from vision.frame import Box, Image
from vision.images import shrunk_to
from vision.locating.code_patterns import Likeness, Patch, bars_likeness, patches, square_likeness
from vision.locating.poses import box_of
from vision.locating.sighting import Sighting

_FRAME_SIDE_PX, _STILL_SIDE_PX = 1280, 2000
_MAX_PATCHES, _MAX_PATCHES_DECODED = 20, 4  # of each kind
_CLOSE_SIDE_PX = 300
_SQUARE: Any = (BarcodeFormat.QRCodeModel2, BarcodeFormat.DataMatrix, BarcodeFormat.Aztec)
_BARS: Any = (BarcodeFormat.EAN13, BarcodeFormat.UPCA, BarcodeFormat.Code128, BarcodeFormat.PDF417)


@dataclass(frozen=True)
class _Seen:
    box: Box
    square: bool
    likeness: Likeness


def _decoded(grey: Image, square: bool) -> Iterator[Box]:
    for code in zxingcpp.read_barcodes(grey, _SQUARE if square else _BARS):
        place = code.position
        corners = place.top_left, place.top_right, place.bottom_right, place.bottom_left
        yield box_of(np.array([(corner.x, corner.y) for corner in corners]))


def _examined(grey: Image, square: bool, found: list[Patch]) -> Iterator[_Seen]:
    yield from (_Seen(box, square, Likeness.DECODED) for box in _decoded(grey, square))
    for rank, patch in enumerate([patch for patch in found if patch.square == square][:_MAX_PATCHES]):
        likeness = (square_likeness if square else bars_likeness)(grey, patch)
        worth_decoding = likeness < Likeness.SURE and rank < _MAX_PATCHES_DECODED
        if worth_decoding and any(_decoded(patch.upright(grey, _CLOSE_SIDE_PX, margin=0.3), square)):
            likeness = Likeness.DECODED
        if likeness:
            yield _Seen(box_of(patch.corners), square, likeness)


class CodeLocator:
    """A code of the other kind than was asked for is a "might be": many people have one word for both."""

    def __init__(self, square: bool) -> None:
        self._square = square

    def locate(self, image: Image, thorough: bool) -> Sighting | None:
        side_px = _STILL_SIDE_PX if thorough else _FRAME_SIDE_PX
        grey = shrunk_to(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), side_px)
        found = sorted(patches(grey), key=lambda patch: -patch.strength)
        seen = list(_examined(grey, self._square, found))
        if not any(map(self._is_sure, seen)):
            seen += [own for own in _examined(grey, not self._square, found) if own.likeness >= Likeness.SURE]
        if not seen:
            return None
        best = max(seen, key=lambda each: (min(each.likeness, Likeness.SURE), each.box.w * each.box.h))
        box = Box(*(round(part * image.shape[1] / grey.shape[1]) for part in best.box))
        return Sighting(box.clipped((image.shape[1], image.shape[0])), self._is_sure(best))

    def _is_sure(self, seen: _Seen) -> bool:
        return seen.likeness >= Likeness.SURE and seen.square == self._square
