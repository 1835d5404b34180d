import json

import cv2
import numpy as np
import PIL.Image

from app.answers import Answer
from tests.telling.things import sign, snap_of, thing
from vision.images import encode_image, read_image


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


def test_objects_are_managed(encircle, library, tmp_path):
    library.add_views("tile", [thing(0), thing(1)])
    encircle("objects", "rename", "tile", "slab")
    encircle("objects", "describe", "slab", "flat")
    assert rows(encircle("objects", "--json")[1]) == [{"name": "slab", "about": "flat", "views": 2}]
    first, _ = rows(encircle("objects", "views", "slab", "--json")[1])
    encircle("objects", "save-view", first["id"], tmp_path / "view.png")
    assert np.array_equal(read_image(tmp_path / "view.png"), thing(0))
    encircle("objects", "delete-view", first["id"])
    assert "undo" in encircle("objects", "delete", "slab")[2] and encircle("objects")[1] == ""
    encircle("objects", "undo")
    assert encircle("objects", "list")[1] == "slab (1 view) flat\n"
    assert "Erased 1 picture" in encircle("objects", "empty-trash")[2]
    status, _, message = encircle("objects", "delete", "nothing")
    assert status == 1 and "No object is named" in message


def test_snaps_are_managed(encircle, library, tmp_path):
    snap = library.add_snap(snap_of(thing(0)))
    library.set_snap_answer(snap.id, Answer(text="Hello", say="It says: Hello."))
    assert encircle("snaps")[1].endswith("It says: Hello.\n")
    assert rows(encircle("snaps", "--json")[1])[0]["image"] == str(snap.image_path)
    assert encircle("snaps", "text", snap.id)[1] == "Hello\n"
    encircle("snaps", "save", snap.id, tmp_path / "frame.jpg", "--part", "frame")
    assert read_image(tmp_path / "frame.jpg").shape == (200, 200, 3)
    assert encircle("snaps", "save", snap.id, tmp_path / "tight.png", "--part", "tight")[0] == 1
    encircle("snaps", "teach", snap.id, "tile")
    assert encircle("tell", snap.image_path)[1] == "This is the tile.\n"
    assert "0 objects and 1 snap" in encircle("snaps", "export", tmp_path / "snaps.zip", "--only")[2]
    encircle("snaps", "delete", snap.id)
    assert library.snaps() == []
    assert "1 snap" in encircle("snaps", "import", tmp_path / "snaps.zip")[2]
    assert encircle("snaps", "import", tmp_path / "frame.jpg")[0] == 1
