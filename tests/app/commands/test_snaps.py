import json

from app.telling.answer import Answer
from tests.support.drawn_things import snap_of, thing
from vision.images import encode_image, read_image


def save(path, image):
    path.write_bytes(encode_image(image, path.suffix))
    return path


def rows(output):
    return [json.loads(line) for line in output.splitlines()]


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
