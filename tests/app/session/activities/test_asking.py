import cv2
import numpy as np
import pytest

from app.cues import Cue
from app.library.store import Library
from app.protocol import State
from benchmarks.reading.drawing import placed
from speech.request import Request
from tests.support.rig import CIRCLING, FPS, scene
from vision.reading.page import Block, BlockKind, Line, Page, Trust, Word

COMPASS, CUP = (130, 225), (496, 237)


def holds(outline, point):
    return cv2.pointPolygonTest(np.float32(outline), point, False) > 0


def held_up(bgr):
    image = np.full((480, 640, 3), 190, np.uint8)
    return cv2.circle(image, (320, 240), 110, bgr, cv2.FILLED)


@pytest.mark.parametrize("before", [(), ("start",)])
def test_the_thing_beyond_the_finger_is_outlined_and_told_and_nothing_is_stored(rig, before):
    rig.teach_demo_things()
    rig.command(*before)
    rig.point_at_compass()
    rig.command("ask")
    assert rig.rows("tell", "object") == ["compass"]
    assert (rig.view.state, rig.view.asked, rig.view.result.saved) == (State.TOLD, True, False)
    assert holds(rig.view.loop, COMPASS) and not holds(rig.view.loop, CUP)
    assert Library().snaps() == [] and "In the middle." not in rig.said


def test_it_takes_the_place_of_a_loop(rig):
    rig.select_compass()
    rig.command("tell")
    rig.show(*[held_up((30, 30, 200))] * 10)
    rig.command("ask")
    assert rig.rows("tell", "colour")[-1] == "red"
    assert len(Library().snaps()) == 1


@pytest.mark.parametrize("sounds", [True, False])
def test_with_no_finger_it_takes_the_middle_and_says_so_by_a_tone_or_in_words(start_rig, monkeypatch, sounds):
    chimes = []
    monkeypatch.setattr("speech.voice.Voice.chime", lambda _voice, name: chimes.append(name))
    rig = start_rig({"speaking.sounds": sounds})
    rig.show(held_up((200, 60, 20)))
    rig.command("ask")
    assert rig.said == ["In the middle."] * (not sounds) + [rig.rows("tell", "say")[0]]
    assert chimes == ["no_finger"] * sounds
    assert holds(rig.view.loop, (320, 240)) and not holds(rig.view.loop, (40, 40))


def test_what_was_asked_about_can_be_snapped_once_with_its_answer(rig):
    rig.point_at_compass()
    rig.command("ask")
    assert "snap" in rig.view.commands
    rig.command("snap", "tell", "snap")
    (snap,) = Library().snaps()
    assert snap.said == rig.rows("tell", "say")[0]
    assert rig.rows("state", "state") == ["told", "snapped", "told"]


def test_a_command_given_while_the_thing_is_sought_waits_for_it_or_calls_it_off(start_rig):
    rig = start_rig(real_time=True)
    rig.show(held_up((30, 30, 200)))
    for name in ("ask", "reset", "ask", "snap"):
        rig.session.command(name)
    rig.wait_until(Library().snaps)
    rig.wait_until(lambda: rig.rows("tell", "say"))
    assert rig.rows("state", "state") == ["told", "snapped"]
    assert len(rig.rows("tell", "say")) == 1


def test_asking_before_the_first_frame_waits_for_it(start_rig):
    rig = start_rig(cues=(Cue(0, Request("ask")),))
    rig.show(held_up((30, 30, 200)))
    assert rig.rows("tell", "colour") == ["red"]


def test_a_camera_that_has_failed_gives_no_answer_from_its_last_picture(rig):
    rig.show(held_up((30, 30, 200)))
    rig.source.live = True
    rig.session._context.clock.set(60.0, None, live=True)
    rig.command("ask")
    assert rig.said == ["The camera sends no picture. Check its cable."]


def test_each_thing_that_is_held_up_gets_its_own_colour(rig):
    for bgr, word in (((30, 30, 200), "red"), ((200, 60, 20), "blue")):
        rig.show(held_up(bgr))
        rig.command("colour")
        assert word in rig.said[-1].lower()
    assert Library().snaps() == []


def test_the_colour_of_a_loop_leaves_it_in_review(rig):
    image = held_up((30, 30, 200))
    cv2.circle(image, (110, 110), 70, (40, 160, 40), cv2.FILLED)
    rig.show(image)
    rig.session.select([(110 + 90 * np.cos(a), 110 + 90 * np.sin(a)) for a in np.linspace(0, 6.3, 30)])
    rig.command("colour")
    assert "green" in rig.said[-1].lower()
    assert rig.view.state is State.REVIEW and Library().snaps() == []


def test_colour_ends_a_loop_that_has_closed(rig):
    rig.command("start")
    rig.play(*CIRCLING)
    rig.show(scene().picture(4.2))
    rig.command("colour")
    assert rig.view.state is State.REVIEW and not rig.view.asked


def test_a_page_that_is_held_up_is_read_from_edge_to_edge(rig):
    lines = [
        f"{day} we open the garden gate at nine sharp" for day in ("Monday", "Tuesday", "Friday", "Sunday")
    ]
    page = np.full((480, 640, 3), 235, np.uint8)
    for index, line in enumerate(lines):
        cv2.putText(page, line, (24, 60 + 120 * index), cv2.FONT_HERSHEY_SIMPLEX, 0.85, (20, 20, 20), 1)
    rig.show(page)
    rig.command("ask")
    assert rig.rows("tell", "text")[0].split() == " ".join(lines).split()


def pack(*lines):
    return placed([(line, 150, 150 + 60 * index, 30) for index, line in enumerate(lines)], (640, 480))


def say(rig, words):
    rig.session.request(words)
    rig.settle()


def test_one_fact_comes_first_and_alone_and_the_same_view_is_not_read_twice(rig, monkeypatch):
    rig.show(pack("Packed 02 MAR 2091", "Use by 17 MAR 2091", "Price $4.20"))
    say(rig, "when does it expire")
    assert len(rig.said) == 1 and "17 March 2091" in rig.said[0] and len(rig.said[0].split()) < 12
    monkeypatch.setattr("vision.reading.reader.TextReader.read", lambda *_: pytest.fail("read again"))
    rig.show(rig.view.frame.image.copy())
    say(rig, "how much is it")
    assert "$4.20" in rig.said[1] and rig.rows("tell", "say") == rig.said


def test_a_twin_in_the_same_place_is_read_anew(rig):
    for price in ("$4.20", "$4.70"):
        rig.show(*[pack("Oat bars", f"Price {price}")] * 12)
        say(rig, "how much is it")
        assert price in rig.said[-1]


def test_a_fact_that_is_not_in_view_is_found_when_the_thing_is_turned(rig):
    rig.show(pack("Oat bars", "Made with honey"))
    say(rig, "when does it expire")
    rig.show(*[rig.view.frame.image] * FPS)
    assert len(rig.said) == 2 and rig.said[1] == "Turn it slowly."
    rig.show(*[pack("Keep cool", "Use by 17 MAR 2091")] * FPS)
    assert len(rig.said) == 3 and "17 March 2091" in rig.said[2]


def test_the_search_is_given_up_aloud(rig):
    rig.show(pack("Oat bars", "Made with honey"))
    say(rig, "how much is it")
    rig.frames += 13 * FPS
    rig.show(rig.view.frame.image)
    assert rig.said[-1] == "I have stopped looking." and not rig.view.busy


def test_a_doubtful_number_is_read_again_before_it_is_given_up(rig, monkeypatch):
    def page(trust):
        words = Word("Price", letter_height_px=20), Word("$4.20", trust, letter_height_px=20)
        return Page((Block(BlockKind.LABEL, (Line(words),)),))

    def noisy():
        return cv2.add(pack("Price $4.20"), random.integers(0, 3, (480, 640, 3), np.uint8))

    random, pages = np.random.default_rng(0), [page(Trust.DOUBTFUL), page(Trust.SURE)]
    monkeypatch.setattr("vision.reading.reader.TextReader.read", lambda *_: pages.pop(0))
    rig.show(noisy())
    say(rig, "how much is it")
    assert rig.said == []
    rig.show(noisy())
    assert len(rig.said) == 1 and "$4.20" in rig.said[0]

    pages[:] = [page(Trust.DOUBTFUL)] * 20
    rig.command("reset", "price")
    rig.show(*[noisy() for _ in range(2 * FPS)])
    assert len(rig.said) == 3 and "4.2" not in rig.said[2]


def test_a_poor_picture_gets_advice_and_then_its_answer_unasked(rig):
    sharp = scene().picture(6.0)
    rig.show(*[(sharp * 0.03).astype(np.uint8)] * 3)
    rig.command("ask")
    assert rig.said[-1].startswith("It is too dark.") and rig.rows("tell", "guess") == [None]
    rig.show(*[pack("Velotrin", "150 mg")] * FPS)
    assert "Velotrin" in rig.said[-1] and "150 mg" in rig.said[-1]


def test_read_takes_the_whole_page_and_can_be_moved_through(rig):
    lines = ("Dear Ada.", "The gate is open.", "Bring a coat.", "Ask for Zofia.")
    rig.show(placed([(line, 20 + 110 * at, 40 + 130 * at, 26) for at, line in enumerate(lines)], (640, 480)))
    rig.command("read", "next", "next", "back")
    assert rig.said[0] == f"It says: {' '.join(lines)}"
    assert rig.said[1:] == [" ".join(lines[at:]) for at in (1, 2, 1)] and rig.view.sentence == lines[1]
    rig.command("back", "spell")
    assert "".join(filter(str.isalpha, rig.said[-1])).lower().replace("space", "").endswith("dearada")


def test_print_beside_a_plain_patch_of_the_thing_is_still_its_label(rig):
    box = placed([("Velotrin", 60, 60, 44), ("150 mg", 60, 120, 34)], (640, 480))
    cv2.rectangle(box, (230, 190), (420, 300), (40, 120, 40), cv2.FILLED)
    rig.show(box)
    rig.command("ask")
    assert "Velotrin" in rig.said[-1] and "150 mg" in rig.said[-1]
