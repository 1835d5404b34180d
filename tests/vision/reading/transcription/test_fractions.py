import pytest

from benchmarks.reading.drawing import BOLD, SANS, SERIF, photographed, placed, printed, turned
from vision.reading.page import GAP


@pytest.mark.parametrize(
    ("text", "font", "degrees"),
    [
        ("Give ¼ of a sachet", SERIF, 0),
        ("Soak for 1¾ days", BOLD, 20),
        ("Mix ⅓ with ⅔", SANS, 0),
        ("A ⅛ inch drill", SANS, 180),
        ("Just ½ a lemon", SERIF, 0),
        ("Now 14% or 3/4 off", BOLD, 0),
    ],
)
def test_a_fraction_is_read_from_its_own_figures(reader, text, font, degrees):
    page = reader.read(photographed(turned(printed(text, 36, font), degrees)))
    assert (page.text, page.unread) == (text, False)


def test_a_fraction_with_a_smudged_figure_is_unreadable(reader):
    image = placed([("Give", 30, 70, 40), ("¼", 140, 70, 40), ("tablet", 195, 70, 40)], (350, 110))
    image[54:71, 164:177] = 60
    page = reader.read(image)
    assert page.unread
    assert [word.safe_text for word in page.words if word.safe_text != GAP] == ["Give", "tablet"]
