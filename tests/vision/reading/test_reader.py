import cv2
import numpy as np
import pytest

from benchmarks.reading import drawing
from benchmarks.reading.drawing import BOLD, SERIF, photographed, placed, printed, turned
from tests.support.drawn_things import thing
from tests.support.pages import said
from vision.reading.page import Page
from vision.reading.reader import TextReader
from vision.selection.snap import cut_snap
from vision.sources.demo import DemoScene

DOSE = "Use 3 drops at bedtime\nand 2 drops on waking.\nNever more than 8 a day."


def sure_text(reader, image):
    reading = reader.read(photographed(np.ascontiguousarray(image)))
    assert reading.defects == ()
    return reading.text


@pytest.mark.parametrize("degrees", [0, 35, 90, 120, 180, 270])
def test_lines_keep_their_order_at_any_turn(reader, degrees):
    assert sure_text(reader, turned(printed(DOSE, 24, SERIF), degrees)) == DOSE.replace("\n", " ")


def test_mirrored_text_is_read(reader):
    assert sure_text(reader, printed("GREEN PEAS\n250 g", 44, BOLD)[:, ::-1]) == "GREEN PEAS 250 g"


@pytest.mark.parametrize("text", ["$8", "11", "666", "609", "7", "-4 °C", "3 €", "0.25"])
def test_short_upright_values_are_read_as_they_stand(reader, text):
    assert sure_text(reader, printed(text, 70, BOLD)) == text


@pytest.mark.parametrize(
    ("figures", "degrees", "slant"),
    [
        ("6.9", 0, 0),
        ("37.2", 8, 0.1),
        ("1.11", 0, 0),
        ("-2.5", -15, 0.1),
        ("80.6", 180, 0),
        ("15.02", 100, 0.1),
    ],
)
def test_a_display_keeps_its_point(reader, figures, degrees, slant):
    assert sure_text(reader, turned(drawing.display(figures, slant=slant), degrees)) == figures


@pytest.mark.parametrize("degrees", [90, 140])
def test_a_number_that_reads_both_ways_is_not_spoken_from_its_side(reader, degrees):
    reading = reader.read(turned(drawing.display("569"), degrees))
    assert reading.defects == ("turned",) and not any(map(str.isdigit, said(reading)))


@pytest.mark.parametrize("degrees", [0, 15, 200])
def test_an_ink_jet_date_is_read(reader, degrees):
    date = turned(drawing.dotted("EXP 24.06.2029", 5, 0.6), degrees)
    assert sure_text(reader, date).replace(" ", "") == "EXP24.06.2029"


@pytest.mark.parametrize(
    ("sign", "whole", "cents", "degrees"),
    [
        ("$", "4", "49", 0),
        ("£", "23", "05", 80),
        ("€", "60", "24", 10),
    ],
)
def test_raised_cents_get_their_point(reader, sign, whole, cents, degrees):
    tag = turned(drawing.price_tag(sign, whole, cents), degrees)
    assert sure_text(reader, tag) == f"{sign}{whole}.{cents}"


def test_a_currency_sign_may_stand_under_the_cents(reader):
    tag = placed([("5", 30, 130, 130), ("79", 124, 82, 62), ("€", 128, 132, 44)], (250, 170), BOLD)
    assert sure_text(reader, tag) == "5.79 €"


def test_figures_one_above_another_stay_apart(reader):
    assert reader.read(printed("128\n84", 70, BOLD)).lines == ("128", "84")


def test_lines_round_a_bottle_are_straightened(reader):
    text = "Stir into a glass of water.\nNot to be used in pregnancy.\nDiscard after thirty days."
    assert sure_text(reader, drawing.on_bottle(printed(text, 30, SERIF), 1.25, 0.22)) == text.replace(
        "\n", " "
    )


def test_columns_under_a_heading_are_read_in_turn_and_split_words_joined(reader):
    left = "The swimming pool re-", "opens on the first of June", "after its long repairs."
    right = "Tickets for the summer", "fair are now on sale at", "the post office counter."
    pieces = [
        (line, x, 95 + 28 * row, 20)
        for x, lines in ((30, left), (330, right))
        for row, line in enumerate(lines)
    ]
    page = placed([("What is on in the village", 130, 48, 28), *pieces], (610, 190), SERIF)
    assert [block.text for block in reader.read(page).blocks] == [
        "What is on in the village",
        "The swimming pool reopens on the first of June after its long repairs.",
        " ".join(right),
    ]


def test_small_print_in_a_large_picture_is_found(reader):
    lines = [("Gate closes at dusk each day", 1200, 800, 15), ("Dogs must stay on a lead", 1200, 822, 15)]
    assert sure_text(reader, placed(lines, (1920, 1080))) == " ".join(line[0] for line in lines)


def test_text_outside_the_loop_is_not_read(reader):
    image = cv2.cvtColor(
        placed([("Inside", 30, 60, 32), ("Outside", 200, 200, 32)], (420, 240)), cv2.COLOR_BGR2BGRA
    )
    image[150:, 150:, 3] = 0
    for surroundings in (False, True):
        reading = reader.read(image, surroundings)
        assert (reading.lines, reading.unread) == (("Inside",), False)


def test_a_tight_crop_is_read(reader):
    assert reader.read(placed([("Emergency exit only", 2, 27, 30)], (320, 36))).text == "Emergency exit only"


@pytest.mark.parametrize("slack_px", [-10, 0, 10])
def test_a_label_is_read_however_loosely_it_is_circled(reader, slack_px):
    left, top, right, bottom = 210 - slack_px, 65 - slack_px, 425 + slack_px, 228 + slack_px
    cassette = cut_snap(DemoScene().picture(6), ((left, top), (right, top), (right, bottom), (left, bottom)))
    assert "ROAD TRIP" in reader.read(cassette.cutout).lines


def test_patterns_are_not_text_or_codes(reader):
    assert [reader.read(thing(number)) for number in range(5)] == [Page()] * 5


@pytest.mark.parametrize("shape", [(1, 1), (1, 900, 3), (900, 2, 3), (40, 40, 4)])
def test_an_empty_or_tiny_picture_holds_nothing(reader, shape):
    for surroundings in (False, True):
        assert reader.read(np.zeros(shape, np.uint8), surroundings) == Page()


def test_a_large_sheet_of_nothing_but_figures_is_read(reader):
    numbers = [str(12 + 37 * index % 87) for index in range(30)]
    cells = [(n, 500 + 100 * (index % 5), 600 + 44 * (index // 5), 22) for index, n in enumerate(numbers)]
    assert sorted(reader.read(placed(cells, (1800, 1800), BOLD)).text.split()) == sorted(numbers)


def test_figures_that_fill_the_picture_are_read(reader):
    page = reader.read(photographed(printed("35", 600, BOLD, 30)))
    assert page.text == "35"


def test_one_thread_reads_what_two_do(reader):
    image = printed(DOSE, 24)
    assert TextReader(threads=1).read(image) == reader.read(image)
