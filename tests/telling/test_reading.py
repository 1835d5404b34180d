import cv2
import numpy as np
import pytest

from tests.telling.things import code, sign, thing, turned
from vision.recognition.codes import is_product_number, read_codes
from vision.recognition.reading_order import in_reading_order
from vision.selection.snap import cut_snap
from vision.sources.demo import DemoScene

ISBN = "9780201310054"


def piece(text, x, y, width, degrees=0):
    corners = np.array([0, width, width + 20j, 20j]) + complex(x, y)
    corners = corners * np.exp(1j * np.radians(degrees))
    return text, np.column_stack([corners.real, corners.imag])


@pytest.mark.parametrize("degrees", [0, 15, -25])
def test_pieces_are_put_in_order_at_any_tilt(degrees):
    pieces = [piece(*args, degrees) for args in (("d", 300, 33, 80), ("b", 300, 0, 80), ("c", 0, 30, 80))]
    assert in_reading_order([*pieces, piece("a", 0, 4, 80, degrees)]) == ["a b", "c d"]


def test_prose_is_read_by_column_and_a_price_list_by_row():
    left = [piece(f"L{row}", 0, 30 * row, 250) for row in range(3)]
    prose, prices = ([piece(f"R{row}", 300, 30 * row, width) for row in range(3)] for width in (250, 50))
    assert in_reading_order(prose + left) == ["L0", "L1", "L2", "R0", "R1", "R2"]
    assert in_reading_order(prices + left) == ["L0 R0", "L1 R1", "L2 R2"]


def test_a_tilted_sign_is_read_aloud(teller):
    image = turned(sign(("Platform", 40, 90), ("seven", 270, 90), ("Mind the gap", 70, 170)), 12)
    answer = teller.tell(image)
    assert answer.text == "Platform seven Mind the gap"
    assert answer.say == "It says: Platform seven Mind the gap."


def test_text_outside_the_loop_is_not_read(reader):
    image = cv2.cvtColor(sign(("Inside", 30, 60), ("Outside", 200, 200)), cv2.COLOR_BGR2BGRA)
    image[150:, 150:, 3] = 0
    assert reader.read(image) == ["Inside"]


def test_a_door_number_and_a_tight_crop_are_read(reader):
    assert reader.read(sign(("42", 20, 45), size=(90, 70))) == ["42"]
    assert reader.read(sign(("Emergency exit only", 2, 27), size=(330, 36))) == ["Emergency exit only"]


@pytest.mark.parametrize("slack_px", [-10, 0, 10])
def test_a_label_is_read_however_loosely_it_is_circled(reader, slack_px):
    left, top, right, bottom = 210 - slack_px, 65 - slack_px, 425 + slack_px, 228 + slack_px
    cassette = cut_snap(DemoScene().picture(6), ((left, top), (right, top), (right, bottom), (left, bottom)))
    assert "ROAD TRIP" in reader.read(cassette.cutout)


def test_patterns_are_not_text_or_codes(reader):
    for number in range(5):
        assert (reader.read(thing(number)), read_codes(thing(number))) == ([], ())


@pytest.mark.parametrize(
    ("text", "kind", "degrees"),
    [("Grüße 你好", "QRCode", 20), (ISBN, "EAN13", 0), (ISBN, "EAN13", 42), ("AB-12", "Code128", 90)],
)
def test_codes_are_read(text, kind, degrees):
    assert read_codes(turned(code(text, kind, scale=3), degrees)) == (text,)


def test_a_link_is_spoken_as_its_site(teller):
    answer = teller.tell(code("https://www.example.org/a/long/path?x=1"))
    assert answer.codes == ("https://www.example.org/a/long/path?x=1",)
    assert answer.say == "It has a link to example.org."


def test_the_printed_number_stands_in_for_spoilt_bars():
    spoilt = code(ISBN, "EAN13", scale=2)
    spoilt[:, 180:190] = spoilt[:, 150:160]
    assert read_codes(spoilt) == ()
    assert read_codes(spoilt, ["9 780201 310054"]) == (ISBN,)
    assert read_codes(spoilt, ["9 780201 310055"]) == ()
    assert read_codes(thing(1), ["9 780201 310054"]) == ()


def test_check_digits():
    assert is_product_number("036000291452") and not is_product_number("036000291453")
