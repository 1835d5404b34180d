"""Drawn pages, read from end to end."""

import numpy as np
import pytest

from benchmarks.reading import documents
from benchmarks.reading.drawing import BOLD, SANS, SERIF, photographed, placed, turned
from tests.support.pages import said

RED = documents.PENS[2]


@pytest.mark.parametrize(
    ("style", "text"),
    [
        ({"font": SERIF}, "crossed out: £7.20, £4.80."),
        ({"pen": RED, "rises": [0.6]}, "crossed out: £7.20, £4.80."),
        ({"font": BOLD, "level": -0.12}, "£7.20 £4.80."),
    ],
    ids=["level", "slanting", "underlined"],
)
def test_struck_print_is_said_to_be_crossed_out(reader, style, text):
    image = documents.struck("Candles.", ("", "£7.20", " £4.80"), 36, **style)
    assert said(reader.read(photographed(turned(image, 8)))) == f"Candles. {text}"


@pytest.mark.parametrize(
    ("mark", "style"),
    [
        ("tick", {"pen": RED}),
        ("cross", {"in_a_row": True}),
        ("filled", {"box_last": True}),
        ("filled", {"box_last": True, "in_a_row": True}),
    ],
)
def test_a_box_is_said_as_ticked_or_not(reader, mark, style):
    image = documents.tick_boxes("Meal", [("Fish", ""), ("Beef", mark)], 28, **style)
    page = reader.read(photographed(turned(image, -6)))
    assert (said(page), page.unread) == ("Meal. not ticked: Fish. ticked: Beef.", False)


def test_a_box_is_found_in_its_place_at_a_slant(reader):
    rows = [("Brown bread", "70.20"), ("Peanuts", "☐"), ("Butter", "8.00"), ("Soya beans", "☑")]
    image = documents.from_aside(documents.table(rows, 26, BOLD, gap=8, rules="rows"), -0.3)
    text = "Brown bread, 70.20. not ticked: Peanuts. Butter, 8.00. ticked: Soya beans."
    assert said(reader.read(photographed(image))) == text


def test_a_lone_crossed_box_is_ticked(reader):
    image = documents.tick_boxes("Terms", [("I agree", "cross")], 30)
    assert said(reader.read(photographed(image))) == "Terms. ticked: I agree."


def test_a_struck_figure_is_not_joined_to_the_next(reader):
    image = documents.struck("Dose.", ("Take ", "2", " 3 tablets"), 44, BOLD, RED)
    assert said(reader.read(photographed(image))) == "Dose. Take, crossed out: 2, 3 tablets."


def test_square_bullets_and_square_letters_are_no_boxes(reader):
    image = documents.tick_boxes("BOB DODD", [("Bread", "filled"), ("Dates", "filled")], 28, BOLD)
    assert not any(word.marks for word in reader.read(photographed(image)).words)


def test_a_lone_figure_in_a_cell_is_not_taken_for_a_blank(reader):
    rows = [("Tablet", "Noon", "Night"), ("Iron", "1", "20"), ("Zinc", "", "1")]
    page = reader.read(photographed(documents.table(rows, 24, SANS, gap=6)))
    assert said(page) == "Tablet, Noon, Night. Iron, 1, 20. Zinc, Noon: blank, Night: 1."


def test_a_word_has_its_place_and_size_in_the_picture_that_was_given(reader):
    image = placed([("Lemon", 150, 140, 60), ("sorbet with mint", 150, 190, 24)], (460, 260))
    alpha = np.zeros(image.shape[:2], np.uint8)
    alpha[60:, 100:] = 255
    title, line = reader.read(np.dstack([image, alpha])).blocks
    assert (title.kind, line.kind) == ("heading", "label")
    assert title.words[0].place.centre == pytest.approx((250, 118), abs=12)
    assert line.words[2].place.centre == pytest.approx((320, 182), abs=8)
    assert [block.words[0].letter_height_px for block in (title, line)] == pytest.approx([44, 18], rel=0.2)
