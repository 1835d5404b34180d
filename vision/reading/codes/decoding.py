"""Reads QR codes and barcodes, trying harder on blurred, shiny, tilted and curved ones."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import cv2
import numpy as np
import zxingcpp
from zxingcpp import BarcodeFormat

from vision.frame import Image
from vision.images import scaled
from vision.reading.codes.unrolling import unrolled

# How far one reading counts. Error correction makes it certain, and a check digit likely.
_CERTAIN = 3
_CORRECTED = (BarcodeFormat.QRCode, BarcodeFormat.DataMatrix, BarcodeFormat.Aztec, BarcodeFormat.PDF417)
_CHECKED = (
    *(BarcodeFormat.EAN13, BarcodeFormat.UPCA, BarcodeFormat.Code128, BarcodeFormat.Code93),
    BarcodeFormat.DataBar,
)
_EASILY_IMAGINED = (
    *(BarcodeFormat.EAN8, BarcodeFormat.UPCE, BarcodeFormat.Code39, BarcodeFormat.ITF),
    BarcodeFormat.Codabar,
)
_FORMATS: Any = (*_CORRECTED, *_CHECKED, *_EASILY_IMAGINED)
_SQUARE: Any = (BarcodeFormat.QRCodeModel2, BarcodeFormat.DataMatrix, BarcodeFormat.Aztec)
_FIRST_SIDE_PX, _SCREENING_SIDE_PX, _RETRY_SIDE_PX = 2000, 400, 800
_RETRY_ENLARGEMENT = 2.0  # bars under two pixels wide are lost when the picture is made black and white
_SQUARED = (np.arange(256) ** 2 / 255).astype(np.uint8)  # thickens the bars that glare has thinned
_MIN_BARS = 11.0  # grey levels a pixel, across bars or a code's squares; smoother pictures get no retries

_Part = tuple[slice, slice]


class Code(NamedTuple):
    text: str
    outline: Image | None = None
    """Its corners, `(4, 2)` in the picture."""
    printed: str = ""
    """The eight digits under a UPC-E code, whose `text` is the full number."""

    def covers(self, point: complex) -> bool:
        return (
            self.outline is not None
            and cv2.pointPolygonTest(self.outline, (point.real, point.imag), False) >= 0
        )


def _sharpened(grey: Image, sigma_px: float, amount: float) -> Image:
    return cv2.addWeighted(grey, 1 + amount, cv2.GaussianBlur(grey, (0, 0), sigma_px), -amount, 0)


def _busiest_part(grey: Image) -> _Part | None:
    """The rows and columns that hold dense edges of one or two directions, as every code has."""
    scale = min(1.0, _SCREENING_SIDE_PX / max(grey.shape))
    small = scaled(grey, scale).astype(np.float32)
    across, down = (cv2.Sobel(small, -1, dx, 1 - dx, scale=1 / 8) for dx in (1, 0))
    steepness, direction = cv2.cartToPolar(across, down)
    side = max(24, max(small.shape) // 9)
    fourfold = cv2.polarToCart(steepness, 4 * direction)  # so that edges at right angles add up
    order = cv2.magnitude(*(cv2.blur(part, (side, side)) for part in fourfold))
    mean = cv2.blur(steepness, (side, side))
    dense = cv2.blur((steepness > mean / 2).astype(np.float32), (side, side)) > 0.55  # unlike a lone edge
    order *= dense & (order > 0.45 * mean)
    if order.max() < _MIN_BARS:
        return None
    x, y, w, h = cv2.boundingRect((order > 0.45 * order.max()).astype(np.uint8))
    rows, columns = (
        slice(max(0, int((start - 1.3 * side) / scale)), int((start + length + 1.3 * side) / scale))
        for start, length in ((y, h), (x, w))
    )
    return rows, columns


def _attempts(
    grey: Image, votes: Counter[str], busiest: Callable[[], _Part | None]
) -> Iterator[tuple[Image, Image]]:
    """Versions of the picture, each with the affine map from its pixels to the picture's.

    Most pictures hold no code, so retries need some `votes` so far, or a patch that looks like one.
    """
    scale = min(1.0, _FIRST_SIDE_PX / max(grey.shape))
    yield (first := scaled(grey, scale)), np.eye(2, 3) / scale
    yield 255 - first, np.eye(2, 3) / scale  # the library inverts only square codes
    if not (part := np.s_[0:, 0:] if votes else busiest()):
        return
    scale = min(_RETRY_ENLARGEMENT, _RETRY_SIDE_PX / max(grey[part].shape))
    back = np.array([[1 / scale, 0, part[1].start], [0, 1 / scale, part[0].start]])
    grey = scaled(grey[part], scale)
    yield (sharp := _sharpened(grey, 5, 0.8)), back
    yield 255 - sharp, back
    yield (fine := _sharpened(grey, 2.5, 0.8)), back
    yield 255 - fine, back
    yield _sharpened(cv2.LUT(grey, _SQUARED), 5, 1.5), back
    yield cv2.adaptiveThreshold(grey, 255, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY, 31, 2), back
    height, width = grey.shape
    side = max(height, width)
    for degrees in (30, -30):  # bars are scanned only along rows and columns
        turn = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
        turn[:, 2] += (side - width) / 2, (side - height) / 2
        turned = cv2.warpAffine(sharp, turn, (side, side), borderMode=cv2.BORDER_REPLICATE)
        turned_back = back @ np.vstack([cv2.invertAffineTransform(turn), (0, 0, 1)])
        yield turned, turned_back
        if grey.mean() < np.mean(np.percentile(grey[::4, ::4], (5, 95))):  # a dark ground
            yield 255 - turned, turned_back


def is_product_number(digits: str) -> bool:
    """Whether this is a UPC-A or EAN-13 number with the right check digit."""
    if not re.fullmatch(r"[0-9]{12,13}", digits):
        return False
    return sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(digits[::-1])) % 10 == 0


def printed_codes(grey: Image, lines: Sequence[str]) -> tuple[str, ...]:
    """The number printed by bars that could not be decoded, which is what a cashier falls back on too."""
    numbers = [re.sub(r"^ISBN|[\W_]", "", line) for line in lines]
    found = {number.zfill(13) for number in numbers if is_product_number(number)}
    # One number in ten passes the check by chance, so there must be bars as well.
    return tuple(found) if len(found) == 1 and cv2.barcode.BarcodeDetector().detect(grey)[0] else ()


def _text(found: Any) -> str:
    """In GS1 data, a bracket that is part of a value gets a backslash, or it would pass for a new field."""
    raw = bytes(found.bytes).decode("latin-1").replace("\x1d", "")
    if found.content_type != zxingcpp.ContentType.GS1 or "(" not in raw:
        return str(found.text)
    parts = found.text.split("(")
    text, place = parts[0], len(parts[0])
    for part in parts[1:]:
        in_value = raw[place : place + 1] == "("
        text += ("\\(" if in_value else "(") + part
        place += len(part) + (1 if in_value else -1)
    return str(text)


def _round_a_can(grey: Image, busiest: _Part | None) -> list[Code]:
    """A square code that is curved. Its error correction makes any reading of it certain."""
    parts = [np.s_[0:, 0:]]
    if busiest and grey[busiest].size < grey.size / 4:  # a small code needs a closer look
        parts.insert(0, busiest)
    for part in parts:
        for flat, corners in unrolled(grey[part]):
            for found in zxingcpp.read_barcodes(flat, _SQUARE, try_downscale=False, try_invert=False):
                return [Code(_text(found), corners + np.array([part[1].start, part[0].start], np.float32))]
    return []


def _code(found: Any, back: Image) -> Code:
    corners = [
        getattr(found.position, name) for name in ("top_left", "top_right", "bottom_right", "bottom_left")
    ]
    outline = (np.array([(corner.x, corner.y, 1) for corner in corners]) @ back.T).astype(np.float32)
    return Code(_text(found), outline, (found.extra or {}).get("UPCE", ""))


def find_codes(grey: Image) -> list[Code]:
    """The codes in a grey picture."""
    votes: Counter[str] = Counter()
    codes: dict[str, Code] = {}
    busiest = cache(lambda: _busiest_part(grey))
    for count, (attempt, back) in enumerate(_attempts(grey, votes, busiest)):
        for found in zxingcpp.read_barcodes(
            attempt, _FORMATS, try_downscale=count < 2, try_invert=count == 0
        ):
            kinds = {found.format, found.symbology}
            votes[found.text] += _CERTAIN if kinds & {*_CORRECTED} else 2 if kinds & {*_CHECKED} else 1
            codes.setdefault(found.text, _code(found, back))
        # A square code is certain at once, and a barcode beside it gets the time to become so.
        if votes and min(votes.values()) >= _CERTAIN:
            break
    if certain := [codes[text] for text, count in votes.items() if text and count >= _CERTAIN]:
        return certain
    likely = [codes[text] for text, count in votes.items() if text and count == _CERTAIN - 1]
    return likely if len(likely) == 1 else _round_a_can(grey, busiest())
