import cv2
import numpy as np

from app.library.exporting import export_library
from app.library.importing import import_library
from app.library.store import Library
from benchmarks.reading.drawing import placed, printed
from tests.support.drawn_things import code, snap_of, thing
from vision.fingertip import Fingertip

LETTER = (
    "Your parcel has come. It is at our\ndepot, which is by the canal, and\n"
    "we will keep it there for you until\n"
    "the end of next week. Please bring\nthis card and some proof of your\n"
    "address. Come by Friday 12 May."
)


def test_a_page_begins_to_be_spoken_before_its_last_line_is_read(teller, reader, monkeypatch):
    events, transcribe = [], reader.networks.transcribe

    def noted(strip):
        events.append((read := transcribe(strip)).text)
        return read

    monkeypatch.setattr(reader.networks, "transcribe", noted)
    answer = teller.tell_offline(printed(LETTER, 20), on_opening=lambda text: events.append([text]))
    ((opening,),) = (event for event in events if isinstance(event, list))
    assert opening.endswith("It says: Your parcel has come.") and answer.say.startswith(opening)
    assert events.index([opening]) < events.index("address. Come by Friday 12 May.")
    assert LETTER.replace("\n", " ") in answer.say and not answer.unread and not answer.more


def test_a_taught_name_is_given_ahead_of_the_answer(teller):
    teller.teach("red tile", [thing(0), thing(0, 30)])
    openings = []
    answer = teller.tell_offline(thing(0, 10), on_opening=openings.append)
    assert openings == ["This is the red tile."] and answer.say == openings[0]


def test_the_colour_alone_is_told(teller):
    image = printed("Sale")
    image[image[..., 0] > 200] = 40, 40, 200
    answer = teller.tell_colour(image)
    assert (answer.colour, answer.text) == ("red", None) and answer.say.startswith("It is red")


def test_the_region_pointed_at_is_a_line_of_print_or_else_a_thing(teller):
    frame = placed([("Mind the step", 200, 60, 26)], (640, 480))
    cv2.circle(frame, (320, 250), 60, (190, 90, 20), -1)
    for tip, inside, outside in (((290, 85), (360, 50), (320, 250)), ((320, 320), (320, 250), (290, 50))):
        outline = teller.region_pointed_at(frame, Fingertip(tip, width_px=26, direction=(0, -1)))
        places = [cv2.pointPolygonTest(np.float32(outline), point, False) for point in (inside, outside)]
        assert places == [1, -1]


def test_a_wifi_card_is_told_stored_and_exported_without_speaking_its_password(teller, tmp_path):
    card, square = (
        placed([("Key word  plum-tree-77", 30, 330, 28)], (420, 370)),
        code("WIFI:S:Attic;P:plum-tree-77;;"),
    )
    card[: len(square), : len(square)] = square
    answer = teller.tell(card)
    assert "Attic" in answer.say and "plum" not in answer.say and "plum-tree-77" in answer.more[-1]
    teller.library.set_snap_answer(teller.library.add_snap(snap_of(thing(0))).id, answer)
    export_library(teller.library, tmp_path / "all.zip")
    import_library(other := Library(tmp_path / "other"), tmp_path / "all.zip")
    assert other.snaps()[0].answer == {**answer.row(), "more": []}


def test_no_sentence_of_a_page_is_spoken_before_the_name_that_it_was_taught(teller):
    page, openings = printed(LETTER, 20), []
    teller.teach("parcel card", [page])
    answer = teller.tell_offline(page, on_opening=openings.append)
    assert all(said.startswith("This is the parcel card.") for said in (*openings, answer.say))
