import cv2
import numpy as np

from benchmarks.reading.drawing import placed
from tests.support.drawn_things import thing
from vision.fingertip import Fingertip
from vision.reading.pointing import print_pointed_at

FIRST = "The ferry leaves at nine", "from the old stone pier", "when the tide is high."
SECOND = "Bicycles travel for free", "on the lower deck."
MENU = ("Soup", "4.50"), ("Grilled fish", "11.20"), ("Apple pie", "3.80")


def read_at(reader, frame, x, y):
    """What is read where a finger points up from this place."""
    cv2.line(frame, (x, y), (x + 10, 500), (120, 150, 205), 26)
    outline = print_pointed_at(reader.networks, frame, Fingertip((x, y), width_px=26, direction=(0, -1)))
    alpha = cv2.fillPoly(np.zeros(frame.shape[:2], np.uint8), [np.array(outline, np.int32)], 255)
    return reader.read(np.dstack([frame, alpha]), surroundings=True)


def test_pointing_at_prose_takes_its_paragraph(reader):
    lines = [(line, 60, 50 + 30 * row, 22) for row, line in enumerate((*FIRST, "", *SECOND)) if line]
    reading = read_at(reader, placed(lines, (480, 360)), 150, 222)
    assert (reading.text, reading.unread) == (" ".join(SECOND), False)


def test_pointing_at_a_list_takes_one_row(reader):
    cells = [
        (text, x, 60 + 52 * row, 24)
        for row, item in enumerate(MENU)
        for text, x in zip(item, (50, 340), strict=True)
    ]
    assert read_at(reader, placed(cells, (480, 360)), 190, 132).text == "Grilled fish 11.20"


def test_pointing_at_a_wordy_cell_takes_its_row_and_at_a_column_its_prose(reader):
    def columns(left, right):
        sides = ((20, left), (330, right))
        return placed(
            [(text, x, 60 + 36 * row, 20) for x, side in sides for row, text in enumerate(side)], (620, 360)
        )

    doses = columns(
        ("Adults and the elderly", "Children over six years"), ("Two spoons at night", "One spoon at night")
    )
    assert read_at(reader, doses, 130, 116).text == "Children over six years One spoon at night"
    assert read_at(reader, columns(FIRST, SECOND), 130, 152).text == " ".join(FIRST)


def test_print_that_is_elsewhere_is_not_pointed_at(reader):
    frame = placed([(FIRST[0], 60, 50, 22)], (480, 360))
    frame[140:340, 140:340] = thing(2)
    assert print_pointed_at(reader.networks, frame, Fingertip((240, 300), width_px=26)) is None
