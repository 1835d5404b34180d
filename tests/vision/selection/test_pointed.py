import cv2
import numpy as np
import pytest

from benchmarks.telling.pointing import LEFT_OUT, overlap, trials
from vision.fingertip import Fingertip
from vision.frame import Box
from vision.selection.pointed import pointed_region

SKIN, WIDTH_PX = (120, 145, 200), 28


def desk(*things):
    """Boxes with a label on each, on a grainy desk."""
    image = np.random.default_rng(0).normal((140, 150, 150), 3, (480, 640, 3)).astype(np.uint8)
    for box, colour in things:
        box.crop(image)[:] = colour
        Box.around(box.centre, min(box.w, box.h) / 3, (640, 480)).crop(image)[:] = 240
    return image


def point(image, xy, direction):
    cv2.line(image, xy, (np.subtract(xy, 700 * np.array(direction))).astype(int).tolist(), SKIN, WIDTH_PX)
    return Fingertip(xy, 1.0, WIDTH_PX, direction)


def box_of(outline):
    return Box(*cv2.boundingRect(np.float32(outline)))


@pytest.mark.parametrize("box", [Box(290, 220, 50, 60), Box(240, 150, 160, 130), Box(130, 60, 360, 220)])
@pytest.mark.parametrize("gap_px", [40, 0, -20])
def test_the_whole_thing_is_outlined_whatever_its_size(box, gap_px):
    image = desk((box, (170, 60, 30)))
    finger = point(image, (315, 294 + gap_px), (0, -1))
    outline = pointed_region(image, finger)
    assert overlap(box_of(outline), box) > 0.6
    assert cv2.pointPolygonTest(np.float32(outline), finger.xy, False) < 0


def test_the_direction_chooses_between_neighbours():
    above, beside = Box(280, 150, 80, 90), Box(370, 255, 90, 70)
    for direction, box in (((0, -1), above), ((1, 0), beside)):
        image = desk((above, (170, 60, 30)), (beside, (40, 160, 40)))
        assert overlap(box_of(pointed_region(image, point(image, (320, 290), direction))), box) > 0.6


@pytest.mark.parametrize("zoom", [0.5, 3])
def test_the_size_of_the_frame_does_not_matter(zoom):
    box = Box(240, 150, 160, 130)
    image = desk((box, (30, 30, 30)))
    point(image, (320, 310), (0, -1))
    outline = pointed_region(cv2.resize(image, None, fx=zoom, fy=zoom), Fingertip((320 * zoom, 310 * zoom)))
    assert overlap(box_of(np.divide(outline, zoom)), box) > 0.6


def test_with_no_finger_the_thing_in_the_middle_is_taken():
    held = Box(240, 110, 170, 250)
    image = desk((held, (30, 40, 190)), (Box(20, 20, 120, 120), (40, 160, 40)))
    assert overlap(box_of(pointed_region(image, None)), held) > 0.65


def test_a_bare_desk_gives_a_patch_beyond_the_finger():
    image = desk()
    box = box_of(pointed_region(image, point(image, (320, 300), (0, -1))))
    assert box.contains((320, 240)) and box.y + box.h < 320 and box.w < 200


def test_any_picture_and_finger_give_an_outline_inside_the_picture():
    random = np.random.default_rng(0)
    for height, width in [(1, 1), (3, 900), (33, 2000), (700, 33), (40, 40), (120, 160)]:
        image = random.integers(0, 256, (height, width, 3), np.uint8)
        for finger in (
            None,
            Fingertip((0, 0), 1, 500, (-0.6, -0.8)),
            Fingertip((width + 9, height / 2), 1, 0, (0, 0)),
        ):
            outline = np.array(pointed_region(image, finger))
            assert len(outline) >= 3 and (outline >= 0).all() and (outline <= (width, height)).all()


def test_things_on_real_desks(shared_data):
    fits = [
        overlap(box_of(pointed_region(image, finger)), box) >= 0.5
        for image, finger, box in list(trials(shared_data, LEFT_OUT))[::2]
    ]
    assert np.mean(fits) >= 0.6
