import cv2
import numpy as np
import pytest

from benchmarks.reading.drawing import photographed, printed, turned, with_glare
from vision.reading.page import GAP, Defect, Side

LABEL = "Give 125 mg at night\nKeep out of the sun"


def looped(image, left):
    """With a loop round all but what lies left of `left`."""
    image = cv2.cvtColor(image, cv2.COLOR_BGR2BGRA)
    image[:, :left, 3] = 0
    return image


def spoken(reading):
    return " ".join(word.safe_text for word in reading.words)


@pytest.mark.parametrize("by_loop", [False, True])
def test_a_number_that_an_edge_cuts_is_not_spoken(reader, by_loop):
    image = printed("125 mg daily")
    reading = reader.read(looped(image, 56) if by_loop else image[:, 56:])
    assert reading.defects == (Defect.CUT,) and spoken(reading) == f"{GAP} mg daily"
    assert reading.cut_sides == (Side.LEFT,)


def test_a_line_that_the_frame_slices_is_admitted(reader):
    reading = reader.read(printed(LABEL)[:100])
    assert reading.lines[0] == "Give 125 mg at night" and Defect.CUT in reading.defects


def test_a_word_that_the_loop_clips_is_finished_from_outside(reader):
    reading = reader.read(looped(printed("125 mg daily"), 56), surroundings=True)
    assert (reading.text, reading.defects) == ("125 mg daily", ())


def test_words_left_outside_the_loop_are_admitted(reader):
    reading = reader.read(looped(printed("Never take with milk"), 140), surroundings=True)
    assert (reading.text, reading.defects) == ("take with milk", (Defect.GOES_ON,))


def test_glare_that_hides_a_figure_is_admitted(reader):
    reading = reader.read(photographed(with_glare(printed(LABEL), (124, 55), 14)))
    assert Defect.GLARE in reading.defects and "25" not in spoken(reading)


def test_light_that_burns_out_only_the_paper_is_no_defect(reader):
    bright = np.clip(printed(LABEL) * np.linspace(1.25, 0.8, printed(LABEL).shape[1])[:, None], 0, 255)
    assert reader.read(bright.astype(np.uint8)).defects == ()


def test_a_finger_on_a_line_is_admitted(reader):
    image = printed("Do not take with milk")
    cv2.line(image, (115, 55), (125, 200), (120, 150, 205), 58)
    assert Defect.COVERED in reader.read(photographed(image)).defects


def test_blur_and_small_print_are_named(reader):
    assert reader.read(photographed(printed(LABEL), blur_px=5)).defects[0] is Defect.BLURRED
    assert reader.read(photographed(printed(LABEL, 6))).defects[0] is Defect.SMALL


@pytest.mark.parametrize(("size_px", "blur_px"), [(5, 0.9), (26, 4.4)])
def test_a_slanting_paragraph_that_is_past_reading_is_still_noticed(reader, size_px, blur_px):
    assert reader.read(photographed(turned(printed(LABEL, size_px), 215), blur_px=blur_px)).unread
