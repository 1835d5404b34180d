import cv2
import pytest

from tests.support.drawn_things import sign, thing, turned
from vision.reading.result import Reading
from vision.selection.snap import cut_snap
from vision.sources.demo import DemoScene


def test_a_tilted_sign_is_read_aloud(teller):
    image = turned(sign(("Platform", 40, 90), ("seven", 270, 90), ("Mind the gap", 70, 170)), 12)
    answer = teller.tell(image)
    assert answer.text == "Platform seven Mind the gap"
    assert "It says: Platform seven Mind the gap." in answer.say


def test_text_outside_the_loop_is_not_read(reader):
    image = cv2.cvtColor(sign(("Inside", 30, 60), ("Outside", 200, 200)), cv2.COLOR_BGR2BGRA)
    image[150:, 150:, 3] = 0
    assert reader.read(image).lines == ("Inside",)


def test_a_door_number_and_a_tight_crop_are_read(reader):
    assert reader.read(sign(("42", 20, 45), size=(90, 70))).lines == ("42",)
    assert reader.read(sign(("Emergency exit only", 2, 27), size=(330, 36))).text == "Emergency exit only"


@pytest.mark.parametrize("slack_px", [-10, 0, 10])
def test_a_label_is_read_however_loosely_it_is_circled(reader, slack_px):
    left, top, right, bottom = 210 - slack_px, 65 - slack_px, 425 + slack_px, 228 + slack_px
    cassette = cut_snap(DemoScene().picture(6), ((left, top), (right, top), (right, bottom), (left, bottom)))
    assert "ROAD TRIP" in reader.read(cassette.cutout).lines


def test_patterns_are_not_text_or_codes(reader):
    for number in range(5):
        assert reader.read(thing(number)) == Reading()
