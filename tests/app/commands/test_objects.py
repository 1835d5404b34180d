import json

import numpy as np

from tests.support.drawn_things import thing
from vision.images import read_image


def rows(output):
    return [json.loads(line) for line in output.splitlines()]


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
