"""Drawn things, signs and codes for the tests to show."""

import cv2
import numpy as np
import zxingcpp

from vision.selection.snap import cut_snap

COLOURS = ((30, 40, 200), (190, 90, 20), (40, 170, 40), (20, 200, 230), (150, 30, 150))
SIDE_PX = 200


def thing(number, turn_degrees=0.0, gain=1.0):
    """One of a few patterned things on a grey desk."""
    random = np.random.default_rng(number)
    image = np.full((SIDE_PX, SIDE_PX, 3), 150, np.uint8)
    colour = COLOURS[number]
    corners = cv2.ellipse2Poly((100, 100), (90, 90 - 8 * number), 0, 0, 360, (90, 10, 120, 60, 72)[number])
    cv2.fillPoly(image, [np.array(corners)], colour, cv2.LINE_AA)
    for _ in range(14):
        a, b = random.integers(55, 145, (2, 2)).tolist()
        shade = (np.array(colour) * random.uniform(0.1, 0.6) + random.choice([0, 110])).tolist()
        if number % 2:
            cv2.circle(image, a, int(random.integers(4, 14)), shade, -1, cv2.LINE_AA)
        else:
            cv2.line(image, a, b, shade, 2 + 2 * number, cv2.LINE_AA)
    turn = cv2.getRotationMatrix2D((100, 100), turn_degrees, 1)
    return cv2.convertScaleAbs(
        cv2.warpAffine(image, turn, image.shape[:2], borderValue=(150,) * 3), alpha=gain
    )


def sign(*pieces, size=(420, 240)):
    """Black text on white. Each piece is its text, x and y."""
    image = np.full((size[1], size[0], 3), 245, np.uint8)
    for text, x, y in pieces:
        cv2.putText(image, text, (x, y), cv2.FONT_HERSHEY_SIMPLEX, 1.1, (20, 20, 20), 2, cv2.LINE_AA)
    return image


def code(text, kind="QRCode", scale=4):
    drawn = np.array(
        zxingcpp.create_barcode(text, getattr(zxingcpp.BarcodeFormat, kind)).to_image(scale=scale)
    )
    return cv2.cvtColor(np.pad(drawn, 90, constant_values=255), cv2.COLOR_GRAY2BGR)


def turned(image, degrees):
    height, width = image.shape[:2]
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    return cv2.warpAffine(image, turn, (width, height), borderMode=cv2.BORDER_REPLICATE)


def snap_of(image):
    outline = cv2.ellipse2Poly((100, 100), (95, 95), 0, 0, 359, 30)
    return cut_snap(image, tuple((float(x), float(y)) for x, y in outline))
