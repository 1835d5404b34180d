import json

import cv2
import numpy as np
import PIL.Image

from benchmarks.reading.drawing import placed, printed
from tests.support.drawn_things import sign, thing
from vision.images import encode_image


def save(path, image):
    path.write_bytes(encode_image(image, path.suffix))
    return path


def rows(output):
    return [json.loads(line) for line in output.splitlines()]


def test_images_as_people_have_them_give_the_same_answer(encircle, tmp_path):
    image = thing(0)
    image[150:] = sign(("Tile 7", 45, 35), size=(200, 50))
    assert encircle("teach", "tile", save(tmp_path / "taught.png", image))[0] == 0
    picture, turned = PIL.Image.fromarray(image[..., ::-1]), PIL.Image.Exif()
    turned[0x0112] = 6
    folder = tmp_path / "사진 & é"
    folder.mkdir()
    picture.rotate(90).save(folder / "exif.JPG", exif=turned)
    picture.convert("CMYK").save(folder / "cmyk.jpg")
    picture.save(folder / "web.webp")
    save(folder / "deep.png", image.astype(np.uint16) * 257)
    save(folder / "alpha.png", np.pad(cv2.cvtColor(image, cv2.COLOR_BGR2BGRA), ((60,), (60,), (0,))))
    save(folder / "48 megapixels.jpg", cv2.resize(image, (6930, 6930)))
    picture.convert("L").save(grey := tmp_path / "grey.png")
    status, output, _ = encircle("tell", "--json", *folder.iterdir(), grey)
    *coloured, colourless = rows(output)
    assert status == 0 and [(row["object"], row["text"]) for row in coloured] == [("tile", "Tile 7")] * 6
    assert colourless["text"] == "Tile 7"


def test_one_unreadable_file_is_reported_and_the_rest_are_done(encircle, tmp_path, library):
    good, bad = save(tmp_path / "good.png", thing(0)), tmp_path / "bad.png"
    bad.write_text("no picture")
    status, _, messages = encircle("teach", "tile", bad, good, "--about", "It is red")
    assert status == 1 and "bad.png" in messages and library.object("tile").view_count == 1
    status, output, messages = encircle("tell", bad, good, "--json")
    failed, told = rows(output)
    assert status == 1 and len(messages.splitlines()) == 1
    assert (failed["file"], failed["object"]) == (str(bad), None) and "error" in failed
    assert told.keys() >= {"file", "object", "maybe", "guess", "text", "codes", "say"}
    assert told["say"] == "This is the tile. It is red."


def test_what_is_held_back_is_printed_only_when_asked_for(encircle, tmp_path):
    cv2.imwrite(str(file := tmp_path / "card.png"), printed("Password: fern-2291"))
    _, out, messages = encircle("tell", file)
    assert "fern" not in out and "--more" in messages
    assert "fern-2291" in encircle("tell", file, "--more")[1]


def test_a_request_is_answered_for_a_file(encircle, tmp_path):
    file = tmp_path / "label.png"
    cv2.imwrite(
        str(file), placed([("Oat bars", 40, 80, 30), ("Use by 17 MAR 2091", 40, 160, 30)], (480, 240))
    )
    status, output, _ = encircle("tell", file, "--ask", "what's the use by date")
    assert status == 0 and "17 March 2091" in output and "Oat" not in output
    status, output, message = encircle("tell", file, "--ask", "speak louder")
    assert (status, output) == (2, "") and "'read this'" in message
