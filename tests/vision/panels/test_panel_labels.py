import cv2
import numpy as np

from benchmarks.drawn_panels import FRAME_SIZE, camera_at, drawn_panel
from benchmarks.reading.drawing import placed, printed
from tests.support.panels import networks, panel
from vision.panels.keypad import among_keys, gaps
from vision.panels.label import Label
from vision.panels.plane import PlaneTracker, Relief, projected
from vision.panels.reading import look_for_labels
from vision.selection.hand_area import NO_HAND


def texts(image, clear=None):
    return sorted(label.text for label in look_for_labels(networks(), image, 400, clear))


def key(text, x, y):
    return Label(text, complex(x, y) + np.array([-8 - 10j, 8 - 10j, 8 + 10j, -8 + 10j]))


def test_two_lines_are_one_button_and_close_neighbours_are_two():
    pieces = [("Stop", 30, 45, 20), ("Clear", 27, 68, 20), ("Cook", 130, 56, 20), ("Melt", 196, 56, 20)]
    image = placed([*pieces, ("7", 50, 130, 26), ("B", 150, 130, 26)], (280, 170))
    for left, right in ((15, 95), (120, 187), (187, 250)):
        cv2.rectangle(image, (left, 20), (right, 80), (60, 60, 60), 2)
    assert texts(image) == ["7", "B", "Cook", "Melt", "Stop Clear"]


def test_running_print_stays_in_lines():
    lines = ["Take one tablet with water", "each morning before you", "have eaten anything."]
    labels = look_for_labels(networks(), printed("\n".join(lines), 20), 300)
    assert {label.text: label.running for label in labels} == dict.fromkeys(lines, True)


def test_print_that_the_hand_may_cut_is_left_out():
    clear = np.full((270, 360), 255, np.uint8)
    clear[170:, 80:] = 0
    assert texts(panel(), clear) == ["12:30", "4", "5", "6", "Grill", "Pizza"]


def test_a_ring_is_what_its_row_makes_it():
    ring = key("O", 100, 50)
    assert among_keys(ring, [key(t, 100 + x, 50) for t, x in (("8", -80), ("9", -40))]).text == "0"
    assert among_keys(ring, [key(t, 100 + x, 50) for t, x in (("Y", -80), ("U", -40), ("P", 40))]).text == "O"
    assert among_keys(ring, []) is None


def test_the_likeliest_gap_is_the_missing_key():
    keys = [key(str(n + 1), 50 * (n % 3), 40 * (n // 3)) for n in range(9) if n != 4]
    assert abs(gaps(keys)[0].centre - (50 + 40j)) < 2


def test_the_plane_is_held_in_perspective_and_found_again_after_a_jump():
    drawn = drawn_panel(1)
    grey, places = drawn.picture[..., 1].copy(), np.array([place for _, place in drawn.buttons])

    def seen(t):
        return Relief.of(cv2.warpPerspective(grey, camera_at(t, 1), FRAME_SIZE), NO_HAND)

    tracker, first = PlaneTracker(seen(0)), projected(camera_at(0, 1), places)
    for step, t in enumerate([*np.arange(0, 6, 0.15), 0.5, 0]):
        pose = tracker.locate(seen(t), step)
        assert np.abs(projected(pose, first) - projected(camera_at(t, 1), places)).max() < 4
    assert tracker.locate(Relief.of(np.full((720, 1280), 90, np.uint8), NO_HAND), 99) is None
