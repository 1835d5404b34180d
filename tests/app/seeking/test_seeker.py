import cv2
import numpy as np
import pytest

from app.errors import AppError
from app.library.store import Library
from app.seeking.seeker import Seeker, Sought
from speech.vocabulary import parse_vocabulary
from tests.support.drawn_scenes import desk, laid, pack
from tests.support.drawn_things import snap_of, thing


@pytest.fixture
def library():
    return Library()


def test_what_the_words_name_is_known_at_once(library):
    for number, name in enumerate(("house keys", "car keys", "barcode scanner")):
        library.add_views(name, [thing(number)])
    for sought, wordings in {
        Sought.TAUGHT: ("my keys", "house keys", "barcode scanner"),
        Sought.CODE: ("the barcode", "bar code", "the QR code", "q r code"),
        Sought.EVERYDAY: ("a mug", "remote"),
        Sought.UNKNOWN: ("q", "t", "defrost", ""),
    }.items():
        assert [words for words in wordings if Seeker(library, words).sought is not sought] == []
    several, one = Seeker(library, "my keys"), Seeker(library, "the car keys")
    assert several.names == ("car keys", "house keys") and not several.whole_name
    assert one.names == ("car keys",) and one.whole_name


def test_the_words_for_codes_and_things_are_the_vocabularys(library):
    text = 'language = "de"\n[replies]\nsought_barcode = "Strichcode"\n[names]\nmug = "ein Becher"'
    german = parse_vocabulary(text, "de")
    assert Seeker(library, "Strichcode", german).sought is Sought.CODE
    assert Seeker(library, "Becher", german).sought is Sought.EVERYDAY


def test_a_circled_thing_is_found_turned_and_dimmer_and_no_other_is(library):
    library.add_views("tile", [snap_of(thing(0)).cutout])
    seeker, others = Seeker(library, "tile"), laid(desk(), thing(2), (120, 110))
    seen = seeker.search(cv2.convertScaleAbs(laid(others, thing(0), (330, 190), 0.7, 70), alpha=0.6))
    assert seen.sure and seen.name == "tile" and np.allclose(seen.box.centre, (330, 190), atol=20)
    assert seeker.search(others) is None


def test_a_taught_twin_is_not_pointed_at(library):
    mild, hot = pack("MILD"), pack("EXTRA HOT")
    library.add_views("mild", [mild])
    library.add_views("hot", [hot])
    seeker, only_hot = Seeker(library, "mild"), laid(desk(), hot, (120, 160), 0.8)
    assert seeker.search(only_hot) is None
    seen = seeker.search(laid(only_hot, mild, (350, 160), 0.6, 20))
    assert seen.sure and seen.box.contains((350, 160))


def test_a_small_thing_in_a_corner_is_seen_within_a_round_and_then_followed(library):
    library.add_views("sauce", [pack("MILD")])
    seeker, room = Seeker(library, "sauce"), desk((1280, 720))
    frame = laid(room, pack("MILD"), (150, 600), 0.3)
    assert any((seen := seeker.look(frame)) and seen.sure for _ in range(4))
    assert seeker.look(laid(room, pack("MILD"), (260, 540), 0.35)).box.contains((260, 540))
    assert seeker.look(room) is None


def test_lost_views_are_left_out_and_the_last_is_an_error(library):
    library.add_views("tile", [thing(1), thing(0)])
    files = [library.folder / view.file for view in library.views()]
    files[0].unlink()
    assert Seeker(library, "tile").look(laid(desk(), thing(0), (200, 150))).sure
    files[1].unlink()
    with pytest.raises(AppError, match="Teach it again"):
        Seeker(library, "tile").look(desk())


@pytest.mark.parametrize("words", ["strip", "barcode", "mug"])
def test_odd_pictures_hold_nothing(library, words):
    library.add_views("strip", [np.full((3, 40, 3), 200, np.uint8), thing(0)])
    seeker = Seeker(library, words)
    for shape in ((1, 1, 3), (2, 900, 3), (60, 40, 3)):
        assert seeker.look(np.zeros(shape, np.uint8)) is None


def test_an_everyday_thing_is_never_more_than_a_might_be(library, shared_data):
    banana = cv2.imread(str(min(shared_data.glob("things/banana/*"))))
    seen = Seeker(library, "banana").search(laid(desk(), banana, (330, 160)))
    assert not seen.sure and seen.box.contains((330, 160))
