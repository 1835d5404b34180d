"""Reads QR codes and barcodes, trying harder on blurred, shiny and tilted ones."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import cv2
import numpy as np
import zxingcpp
from zxingcpp import BarcodeFormat

from vision.frame import Image
from vision.recognition.pictures import inside_loop, scaled

# How far one reading counts. Error correction makes it certain, and a check digit likely.
_CERTAIN = 3
_CORRECTED = (BarcodeFormat.QRCode, BarcodeFormat.DataMatrix, BarcodeFormat.Aztec, BarcodeFormat.PDF417)
_CHECKED = (BarcodeFormat.EAN13, BarcodeFormat.UPCA, BarcodeFormat.Code128, BarcodeFormat.Code93)
_EASILY_IMAGINED = (BarcodeFormat.EAN8, BarcodeFormat.UPCE, BarcodeFormat.Code39, BarcodeFormat.ITF)
_FORMATS: Any = (*_CORRECTED, *_CHECKED, *_EASILY_IMAGINED)
_FIRST_SIDE_PX, _RETRY_SIDE_PX = 2000, 800
_RETRY_ENLARGEMENT = 2.0  # bars under two pixels wide are lost when the picture is made black and white
_SQUARED = (np.arange(256) ** 2 / 255).astype(np.uint8)  # thickens the bars that glare has thinned


def _sharpened(grey: Image, sigma_px: float, amount: float) -> Image:
    return cv2.addWeighted(grey, 1 + amount, cv2.GaussianBlur(grey, (0, 0), sigma_px), -amount, 0)


def _attempts(grey: Image) -> Iterator[Image]:
    yield grey
    grey = scaled(grey, min(_RETRY_ENLARGEMENT, _RETRY_SIDE_PX / max(grey.shape)))
    yield (sharp := _sharpened(grey, 5, 0.8))
    yield _sharpened(grey, 2.5, 0.8)
    yield _sharpened(cv2.LUT(grey, _SQUARED), 5, 1.5)
    yield cv2.adaptiveThreshold(grey, 255, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY, 31, 2)
    height, width = grey.shape
    side = max(height, width)
    for degrees in (30, -30):  # bars are scanned only along rows and columns
        turn = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
        turn[:, 2] += (side - width) / 2, (side - height) / 2
        yield cv2.warpAffine(sharp, turn, (side, side), borderValue=(255,))


def is_product_number(digits: str) -> bool:
    """Whether this is a UPC-A or EAN-13 number with the right check digit."""
    if not re.fullmatch(r"[0-9]{12,13}", digits):
        return False
    return sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(digits[::-1])) % 10 == 0


def _printed_numbers(grey: Image, lines: Sequence[str]) -> list[str]:
    """The number printed by a product's bars, which is what a cashier falls back on too."""
    numbers = [re.sub(r"^ISBN|[\W_]", "", line) for line in lines]
    numbers = [number.zfill(13) for number in numbers if is_product_number(number)]
    # One number in ten passes the check by chance, so there must be bars as well.
    return numbers if numbers and cv2.barcode.BarcodeDetector().detect(grey)[0] else []


def read_codes(image: Image, lines: Sequence[str] = ()) -> tuple[str, ...]:
    """Return what the codes in a picture hold. `lines` is the text that was read in the same picture."""
    grey = cv2.cvtColor(inside_loop(image, _FIRST_SIDE_PX)[0], cv2.COLOR_BGR2GRAY)
    votes = Counter(dict.fromkeys(_printed_numbers(grey, lines), _CERTAIN - 1))
    for attempt in _attempts(grey):
        first = attempt is grey  # most pictures hold no code and get every retry, so those are kept cheap
        for code in zxingcpp.read_barcodes(attempt, _FORMATS, try_downscale=first, try_invert=first):
            kinds = {code.format, code.symbology}
            votes[code.text] += _CERTAIN if kinds & {*_CORRECTED} else 2 if kinds & {*_CHECKED} else 1
        if certain := tuple(text for text, count in votes.items() if text and count >= _CERTAIN):
            return certain
    likely = tuple(text for text, count in votes.items() if text and count == _CERTAIN - 1)
    return likely if len(likely) == 1 else ()
