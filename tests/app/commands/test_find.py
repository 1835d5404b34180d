import json

import cv2

from tests.support.drawn_scenes import desk, laid, pack
from tests.support.drawn_things import code, sign
from vision.frame import Box


def save(path, image):
    cv2.imwrite(str(path), image)
    return str(path)


def rows(output):
    return [json.loads(line) for line in output.splitlines()]


def test_each_file_has_its_line_and_a_bad_one_stops_nothing(encircle, tmp_path):
    encircle("teach", "my sauce", save(tmp_path / "view.png", pack("MILD")))
    bare, shelf = (
        save(tmp_path / "a.png", desk()),
        save(tmp_path / "b.png", laid(desk(), pack("MILD"), (390, 160), 0.6)),
    )
    status, output, errors = encircle("find", "sauce", bare, tmp_path / "none.jpg", shelf, "--json")
    absent, bad, present = rows(output)
    assert absent == {"file": bare, "box": None, "maybe": None, "name": None}
    assert status == 1 and bad["box"] is None and "none.jpg" in bad["error"] and "none.jpg" in errors
    assert Box(*present["box"]).contains((390, 160)) and present["name"] == "my sauce"
    assert encircle("find", "sauce", shelf)[:2] == (0, 'Found "my sauce" on the right.\n')


def test_a_might_be_has_a_field_of_its_own(encircle, tmp_path):
    [row] = rows(encircle("find", "barcode", save(tmp_path / "qr.png", code("hello")), "--json")[1])
    assert row["box"] is None and Box(*row["maybe"]).contains((140, 140))


def test_a_word_is_found_in_its_sentence_and_a_near_spelling_is_not_sure(encircle, tmp_path):
    lines = ("Take out the battery before you", 20, 60), ("wash the cover in warm water.", 20, 105)
    page = save(tmp_path / "page.png", sign(*lines, size=(640, 160)))
    box = Box(*rows(encircle("find", "Battery", page, "--json")[1])[0]["box"])
    assert 150 < box.x < 300 and box.w < 180 and box.y < 55 < box.y + box.h
    status, output, errors = encircle("find", "buttery", page)
    assert status == 0 and output.startswith("That might be") and "encircle teach" in errors


def test_nothing_to_look_for_is_bad_usage(encircle):
    assert encircle("find", " ", "a.png")[0] == 2
