import json
import sqlite3
from contextlib import closing
from types import SimpleNamespace

import cv2
import numpy as np
import pytest

from app.library import feature_cache
from app.library.store import Library
from app.telling.identifying import Identifier, Look
from app.telling.identity import Identity
from app.telling.teller import Teller
from benchmarks.telling.objects import shaken
from tests.support.drawn_things import code, sign, snap_of, thing, turned
from vision.images import read_image
from vision.reading.page import Page, PageCode
from vision.recognition.matching import Likeness, shipped_rule


def test_taught_things_are_named_and_others_refused(teller):
    assert "It is red." in teller.tell(thing(0)).say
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


def twin(turn_degrees=0.0):
    """The first drawn thing, with a spot on it."""
    return turned(cv2.circle(thing(0), (100, 100), 14, (20, 20, 90), -1), turn_degrees)


@pytest.mark.parametrize("name", ["spotted tile", None])
def test_a_rejected_thing_is_told_apart_in_other_views_too(teller, library, name):
    teller.teach("tile", [thing(0), thing(0, 30)])
    assert teller.tell(twin(8)).object == "tile"
    if name:
        teller.teach(name, [twin(8)])
    else:
        library.add_counter_view("tile", twin(8))
    assert [teller.tell(twin(turn)).object for turn in (8, 18)] == [name, name]
    assert teller.tell(thing(0, 25)).object == "tile"


def test_what_is_about_to_be_taught_is_compared_with_the_other_things(library, reader):
    resembled = Identifier(library, reader.read).resembled
    assert resembled("new", [twin()]) is None
    library.add_views("tile", [thing(0)])
    assert [resembled(name, [thing(2), twin()]) for name in ("new", "", " TILE")] == ["tile", "tile", None]
    assert resembled("new", [thing(1)]) is None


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
    assert teller.tell(np.zeros(shape, np.uint8)).say == "It is too dark to see. Try more light."
    answer = teller.tell(np.full(shape, 200, np.uint8))
    assert answer.object is None and answer.say.startswith("I see only a bare surface. It is ")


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


def box(name="Velotrin", dose="5 mg", degrees=0):
    image = np.full((300, 440, 3), (95, 130, 170), np.uint8)
    image[40:260, 40:400] = 245
    image[185:205, 40:400] = (60, 140, 20)
    for text, y in ((name, 105), (dose, 165)):
        cv2.putText(image, text, (60, y), cv2.FONT_HERSHEY_SIMPLEX, 1.4, (110, 30, 20), 3, cv2.LINE_AA)
    turn = cv2.getRotationMatrix2D((220, 150), degrees, 1)
    return cv2.warpAffine(image, turn, (440, 300), borderMode=cv2.BORDER_REPLICATE)


@pytest.mark.parametrize("stored_without_labels", [False, True])
def test_a_box_is_named_only_if_its_label_is_the_same(teller, library, stored_without_labels):
    teller.teach("night tablets", [box(), box(degrees=4)], "Take two at night.")
    if stored_without_labels:
        with closing(sqlite3.connect(library.folder / feature_cache.FILE_NAME)) as db:
            db.executescript("DROP TABLE labels; UPDATE features SET recipe = 1; UPDATE gists SET recipe = 1")
        teller = Teller(library)
    for name, dose in (("Velotrin", "20 mg"), ("Camprazol", "5 mg")):
        early = []
        other = teller.tell_offline(box(name, dose, 2), on_opening=early.append)
        assert (other.object, other.maybe, other.about) == (None, None, None)
        assert "label is different" in other.say and f"{name} {dose}" in other.say.replace(".", "")
        assert "night" not in " ".join([*early, other.say, *other.more])
    assert teller.tell(box(degrees=2)).say.startswith("This is the night tablets. Take two at night.")


def test_one_taught_label_is_not_every_label(teller):
    teller.teach("heart pills", [code("(01)09506000134352(10)AB12", "DataMatrix", 8)], "Take one at night.")
    for stranger in (
        code("tel:5550123"),
        sign(("Whole milk", 60, 90), ("$12.99", 90, 170)),
        sign(("2", 190, 130)),
    ):
        answer = teller.tell(stranger)
        assert (answer.object, answer.maybe, answer.about) == (None, None, None)


def test_a_note_needs_stronger_evidence_than_a_name(library, reader):
    identifier = Identifier(library, reader.read)
    library.add_views("tile", [thing(0)])

    def told(sureness):
        evidence = sureness - shipped_rule().sureness({"tile": Likeness(0, 0)})
        look = Look(Identity(), False, Identity(), {"tile": Likeness(0, evidence)})
        identity = identifier.weigh(look, SimpleNamespace(lines=(), code_texts=(), unread=False))
        return identity.object, identity.maybe, identity.about

    assert told(0.2) == ("tile", None, None)
    library.describe("tile", "Take two.")
    assert (told(0.2), told(2)) == ((None, "tile", None), ("tile", None, "Take two."))


def test_a_dose_that_cannot_be_seen_withholds_the_note(teller):
    teller.teach("night tablets", [box()], "Take two at night.")
    answer = teller.tell(box(dose=""))
    assert (answer.object, answer.maybe) == (None, "night tablets")
    assert "could not check its label" in answer.say and "Take two" not in answer.say


def test_labels_tell_taught_look_alikes_apart(teller):
    for dose in ("5 mg", "6 mg"):
        teller.teach(f"the {dose[0]} box", [box(dose=dose)])
    assert [teller.tell(box(dose=dose, degrees=5)).object for dose in ("6 mg", "5 mg")] == [
        "the 6 box",
        "the 5 box",
    ]


def test_a_name_is_settled_early_only_where_no_label_could_refute_it(library, reader):
    identifier = Identifier(library, reader.read)
    library.add_views("tile", [thing(0)])
    library.add_views("tablets", [box()])
    assert not identifier.look(thing(0, 5)).settled, "its views have not been read yet"
    for name in ("tile", "tablets"):
        identifier.refresh(name)
    looks = [identifier.look(image) for image in (thing(0, 5), box(degrees=2))]
    assert [(look.identity.object, look.settled) for look in looks] == [("tile", True), ("tablets", False)]


def test_a_deleted_view_takes_its_label_with_it(teller, library):
    teller.teach("tablets", [box()])
    cache = library.folder / feature_cache.FILE_NAME
    assert b"Velotrin" in cache.read_bytes()
    library.trash.delete_objects(["tablets"])
    library.trash.empty()
    assert b"Velotrin" not in cache.read_bytes()


def test_the_offer_to_learn_comes_first_and_then_seldom(library, reader):
    identifier = Identifier(library, reader.read)
    look = identifier.look(thing(2))
    assert [identifier.weigh(look, Page()).offer for _ in range(6)] == [True, *[False] * 4, True]
    assert not identifier.weigh(look, Page(codes=(PageCode("4006381333931"),))).offer


def test_holding_a_thing_up_in_one_spot_is_no_worse_than_one_snap(tmp_path, reader, shared_data):
    folders = sorted(path for path in (shared_data / "objects/dreambooth").iterdir() if path.is_dir())[:5]
    photos = {folder.name: [read_image(file) for file in sorted(folder.iterdir())] for folder in folders}
    named = []
    for shakes in (0, 3):
        library, random = Library(tmp_path / str(shakes)), np.random.default_rng(0)
        for name, (first, *_) in photos.items():
            library.add_views(name, [first, *(shaken(first, random) for _ in range(shakes))])
        look = Identifier(library, reader.read).look
        named.append(
            sum(look(image).identity.object == name for name in photos for image in photos[name][1:4])
        )
    assert named[1] >= named[0] > 0


def test_everyday_things_are_named_with_nothing_taught(library, reader, shared_data):
    words, look = (
        json.loads((shared_data / "names/loops/names.json").read_text()),
        Identifier(library, reader.read).look,
    )
    guesses = [
        (look(read_image(file)).identity.guess, file.parent.name)
        for file in shared_data.glob("names/loops/*/*")
    ]
    right = [any(word in guess for word in words[truth]) for guess, truth in guesses if guess]
    assert sum(right) >= 0.5 * len(guesses) and right.count(False) <= 0.08 * len(guesses)
