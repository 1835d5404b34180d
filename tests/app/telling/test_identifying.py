import cv2
import numpy as np
import pytest

from app.library import feature_cache
from app.library.store import Library
from app.telling.teller import Teller
from tests.support.drawn_things import snap_of, thing
from vision.images import read_image


def test_taught_things_are_named_and_others_refused(teller):
    assert teller.tell(thing(0)).say == "I can't name this."
    teller.teach("red tile", [thing(0), thing(0, 30)], "It is from the kitchen")
    teller.teach("Blue", [thing(1), thing(1, 30)])
    answer = teller.tell(snap_of(thing(0, 12, gain=0.8)).cutout)
    assert (answer.object, answer.say) == ("red tile", "This is the red tile. It is from the kitchen.")
    assert teller.tell(cv2.resize(thing(1, 20), None, fx=1.5, fy=1.5)).object == "Blue"
    assert teller.tell(thing(2)).object is None


def test_a_thing_taught_in_colour_is_named_from_a_grey_picture(teller):
    teller.teach("red tile", [thing(0), thing(0, 30)])
    teller.teach("Blue", [thing(1), thing(1, 30)])
    assert teller.tell(cv2.cvtColor(thing(1, 5), cv2.COLOR_BGR2GRAY)).object == "Blue"
    assert teller.tell(cv2.cvtColor(thing(2), cv2.COLOR_BGR2GRAY)).object is None


def test_two_names_for_one_look_give_might_be(teller):
    teller.teach("mine", [thing(0)])
    teller.teach("yours", [thing(0)])
    answer = teller.tell(thing(0, 5))
    assert answer.object is None and answer.say.startswith(f"This might be the {answer.maybe}")


def test_a_correction_counts_at_once(teller):
    recoloured = thing(1)[..., [1, 0, 2]].copy()
    teller.teach("disc", [thing(1), thing(1, 60), thing(1, 120)])
    teller.teach("tile", [thing(0), thing(0, 30), thing(0, 60)])
    assert teller.tell(recoloured).object != "tile"
    teller.teach("tile", [recoloured])
    assert teller.tell(recoloured).object == "tile"


def test_what_lies_outside_the_loop_is_ignored(teller):
    teller.teach("red", [thing(0)])
    teller.teach("blue", [thing(1)])
    pair = cv2.cvtColor(np.hstack([thing(0), thing(1)]), cv2.COLOR_BGR2BGRA)
    pair[:, :200, 3] = 0
    assert teller.tell(pair).object == "blue"


def test_changes_made_elsewhere_count_at_once(teller):
    teller.warm_up()
    other = Library()
    other.add_views("tile", [thing(0)])
    assert teller.tell(thing(0)).object == "tile"
    other.rename("tile", "slab")
    assert teller.tell(thing(0)).object == "slab"
    other.trash.delete_objects(["slab"])
    assert teller.tell(thing(0)).object is None


@pytest.mark.parametrize("fault", ["missing", "damaged", "stale", "unwritable"])
def test_features_are_rebuilt_from_the_views(teller, library, monkeypatch, fault):
    teller.teach("tile", [thing(0)])
    cache = library.folder / feature_cache.FILE_NAME
    before = cache.read_bytes()
    if fault == "stale":
        monkeypatch.setattr(feature_cache, "RECIPE", feature_cache.RECIPE + 1)
    elif fault == "damaged":
        cache.write_bytes(b"rubbish" * 999)
    else:
        cache.unlink()
        if fault == "unwritable":
            cache.mkdir()
    assert Teller(library).tell(thing(0, 5)).object == "tile"
    assert fault != "stale" or cache.read_bytes() != before


def test_a_lost_view_costs_only_that_view(teller, library):
    library.add_views("tile", [thing(0, 40), thing(0)])
    (library.folder / library.views()[0].file).unlink()
    assert teller.tell(thing(0)).object == "tile"


@pytest.mark.parametrize("shape", [(1, 1, 3), (2, 3000, 3), (900, 3), (40, 40, 4)])
def test_degenerate_pictures_get_an_answer(teller, shape):
    teller.teach("tile", [thing(0)])
    assert teller.tell(np.zeros(shape, np.uint8)).say == "I can't name this."


def test_real_objects_in_other_places(teller, shared_data):
    def photos(name):
        return [read_image(path) for path in sorted((shared_data / "objects/dreambooth" / name).iterdir())]

    taught = {name: photos(name) for name in ("duck_toy", "grey_sloth_plushie", "rc_car")}
    for name, images in taught.items():
        teller.teach(name, images[::2])
    told = [(name, teller.tell(image).object) for name, images in taught.items() for image in images[1::2]]
    assert all(answer in (name, None) for name, answer in told)
    assert np.mean([answer == name for name, answer in told]) >= 0.75
    untaught = teller.tell(photos("bear_plushie")[1])
    assert (untaught.object, untaught.guess) == (None, "teddy bear")
