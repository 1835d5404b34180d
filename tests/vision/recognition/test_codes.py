import pytest

from tests.support.drawn_things import code, thing, turned
from vision.recognition.codes import is_product_number, read_codes

ISBN = "9780201310054"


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
