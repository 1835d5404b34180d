import cv2
import numpy as np
import pytest

from benchmarks.reading.drawing import turned
from tests.support.drawn_things import code, thing
from vision.reading.codes.decoding import find_codes, is_product_number, printed_codes

ISBN = "9780201310054"
GTIN = "(01)05012345678900"


def grey(image):
    return cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)


def texts(image):
    return [found.text for found in find_codes(grey(image))]


@pytest.mark.parametrize(
    ("text", "kind", "degrees"),
    [
        ("Grüße 你好", "QRCode", 20),
        (ISBN, "EAN13", 0),
        (ISBN, "EAN13", 42),
        ("AB-12", "Code128", 90),
        ("A31117013206375B", "Codabar", 0),
        (GTIN, "DataBar", 0),
        (GTIN, "DataBarStk", 0),
        (GTIN, "DataBarLtd", 0),
        (f"{GTIN}(17)290630", "DataBarExp", 90),
    ],
)
@pytest.mark.parametrize("light_on_dark", [False, True])
def test_codes_are_read(text, kind, degrees, light_on_dark):
    image = turned(code(text, kind, scale=3), degrees)
    assert texts(255 - image if light_on_dark else image) == [text]


def test_a_short_product_code_keeps_its_printed_digits():
    (found,) = find_codes(grey(code("04252614", "UPCE", scale=3)))
    assert (found.text, found.printed) == ("0042100005264", "04252614")


def test_a_barcode_beside_a_square_code_is_read_too():
    square, bars = code("hello"), code(ISBN, "EAN13", scale=2)
    both = np.full((600, 420, 3), 255, np.uint8)
    both[: len(square), : square.shape[1]], both[-len(bars) :, : bars.shape[1]] = square, bars
    assert sorted(texts(both)) == [ISBN, "hello"]


def test_the_printed_number_stands_in_for_spoilt_bars():
    spoilt = code(ISBN, "EAN13", scale=2)
    spoilt[:, 180:190] = spoilt[:, 150:160]
    assert texts(spoilt) == []
    assert printed_codes(grey(spoilt), ["9 780201 310054"]) == (ISBN,)
    assert printed_codes(grey(spoilt), ["9 780201 310055"]) == ()
    assert printed_codes(grey(thing(1)), ["9 780201 310054"]) == ()


def test_check_digits():
    assert is_product_number("036000291452") and not is_product_number("036000291453")
