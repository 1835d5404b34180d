"""Where a barcode or a square code is."""

import cv2

from vision.frame import Box, Image
from vision.locating.sighting import Sighting
from vision.reading.codes.decoding import find_codes


class CodeLocator:
    def locate(self, image: Image, thorough: bool) -> Sighting | None:
        for code in find_codes(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)):
            if code.outline is not None:
                return Sighting(Box(*cv2.boundingRect(code.outline)), sure=True)
        return None
