import cmath

import cv2
import numpy as np
import pytest

from vision.errors import VisionError
from vision.fingertip import Fingertip
from vision.following.observation import Observation
from vision.frame import Frame
from vision.selection import history
from vision.selection.selector import MAX_PATH_POINTS, Selector
from vision.selection.snap import cut_snap, tightened
from vision.similarity import Similarity, as_complex, as_pairs, filled
from vision.sources.jpeg import HalvedFrame

CENTRE, RADIUS = 320 + 200j, 90
CIRCLE = CENTRE + RADIUS * np.exp(2j * np.pi * np.linspace(0, 1, 40))
SKIN = (120, 150, 205)


def texture(seed, shape=(480, 640)):
    """Blue and green blotches with a fine grain, so that nothing in it is the colour of skin."""
    random = np.random.default_rng(seed)
    coarse, fine = (
        cv2.resize(random.integers(0, 255, (shape[0] // cell, shape[1] // cell, 3), np.uint8), shape[::-1])
        for cell in (16, 3)
    )
    image = cv2.addWeighted(coarse, 0.75, fine, 0.25, 0)
    image[..., 2] //= 6
    return image


DESK = texture(0)


def seen_from(move, scene=DESK, size=(640, 480)):
    return cv2.warpAffine(scene, move.matrix(), size, borderMode=cv2.BORDER_WRAP)


def head_turn(share):
    turn = cmath.exp(share * (0.1 + 0.14j))
    return Similarity(turn, CENTRE * (1 - turn) + share * (110 + 50j))


def with_hand(image, tip):
    """A finger, a fist and a checked sleeve, whose corners are the strongest in the picture."""
    image, (x, y) = image.copy(), (round(tip.real), round(tip.imag))
    rows, columns = np.mgrid[:480, :640]
    sleeve = filled(tip + np.array([-20 + 200j, 90 + 170j, 330 + 520j, 160 + 560j]), image.shape) > 0
    image[sleeve] = (((rows - y) // 14 + (columns - x) // 14) % 2 * 255)[sleeve][:, None]
    cv2.line(image, (x, y), (x, y + 110), SKIN, 28)
    return cv2.circle(image, (x + 35, y + 150), 62, SKIN, -1)


class Wearer:
    def __init__(self, anchored=True, snaps=True):
        self.selector, self.t = Selector(anchored, snaps=snaps), 0.0

    def see(self, image, tip=None, drawing=False):
        self.t += 1 / 30
        frame, finger = Frame(image, self.t), None if tip is None else Fingertip((tip.real, tip.imag))
        self.selector.update(frame, Observation(0, self.t, frame.box, finger), drawing)

    def circle(self, scene=DESK, turn=0.0):
        for share, point in zip(np.linspace(0, turn, len(CIRCLE)), CIRCLE, strict=True):
            move = head_turn(share)
            self.see(with_hand(seen_from(move, scene), move(point)), move(point), drawing=True)
        return self.selector.finish(self.t)

    def select(self, image=DESK):
        self.see(image)
        assert self.selector.set_loop(as_pairs(CIRCLE))

    def error_px(self, move):
        """The loop's mean distance from the circle, once that has moved with the scene."""
        return np.abs(np.abs(move.inverse()(as_complex(self.selector.loop)) - CENTRE) - RADIUS).mean()


@pytest.fixture
def wearer():
    return Wearer()


def skin_share(cutout):
    return (cutout[..., :3] == SKIN).all(axis=2).mean()


def test_the_loop_stays_on_the_scene_while_drawn_and_reviewed(wearer):
    assert wearer.circle(turn=1)
    assert wearer.error_px(head_turn(1)) < 3
    for share in np.linspace(1, -0.5, 25):
        wearer.see(seen_from(head_turn(share)))
    assert wearer.error_px(head_turn(-0.5)) < 3


def test_without_anchoring_it_stays_on_the_screen():
    wearer = Wearer(anchored=False)
    assert wearer.circle()
    for share in np.linspace(0, 1, 10):
        wearer.see(seen_from(head_turn(share)))
    assert wearer.error_px(Similarity()) < 2
    assert wearer.error_px(head_turn(1)) > 30


@pytest.mark.parametrize("noise", [0, 8])
def test_on_a_blank_wall_neither_the_hand_nor_noise_moves_the_path(wearer, noise):
    random = np.random.default_rng(0)
    for point in CIRCLE:
        wall = (170 + noise * random.standard_normal((480, 640, 1), np.float32)).astype(np.uint8).repeat(3, 2)
        wearer.see(with_hand(wall, point), point, drawing=True)
    assert np.abs(as_complex(wearer.selector.path) - CIRCLE).max() < 3


def test_losing_and_regaining_texture_makes_no_jump(wearer):
    wearer.see(DESK, CENTRE, drawing=True)
    for image in [DESK] * 3 + [np.full_like(DESK, 170)] * 5 + [texture(5)] * 8:
        wearer.see(image, drawing=True)
        assert abs(complex(*wearer.selector.path[0]) - CENTRE) < 1


def test_a_change_of_light_does_not_shake_it_loose(wearer):
    wearer.select()
    for step, share in enumerate(np.linspace(0, 1, 20)):
        wearer.see(cv2.convertScaleAbs(seen_from(head_turn(share)), alpha=1 if step < 8 else 0.55))
    assert wearer.error_px(head_turn(1)) < 3


def test_the_loop_follows_a_thing_held_before_a_still_background(wearer):
    thing = texture(1, (110, 110))

    def held(shift):
        image = DESK.copy()
        image[145 + shift // 2 : 255 + shift // 2, 265 + shift : 375 + shift] = thing
        return image

    wearer.select(held(0))
    for shift in range(0, 101, 4):
        wearer.see(held(shift))
    assert wearer.error_px(Similarity(1, 100 + 50j)) < 4


def test_an_unnoticed_fist_neither_drags_the_loop_nor_gets_into_the_snap(wearer):
    wearer.select()
    for x in range(60, 330, 9):
        wearer.see(with_hand(DESK, x + 30j))
    assert wearer.error_px(Similarity()) < 4
    assert skin_share(wearer.selector.snap().cutout) == 0


def test_leaving_the_view_is_noticed_and_the_loop_returns(wearer):
    wearer.select()
    for shift in range(0, 481, 16):
        wearer.see(seen_from(Similarity(1, shift)))
    assert not wearer.selector.in_view
    assert wearer.selector.snap().cutout.shape[1] > 170  # cut from before the turn
    wearer.t += history.MAX_AGE_S
    wearer.see(seen_from(Similarity(1, 480)))
    with pytest.raises(VisionError, match="out of view"):
        wearer.selector.snap()
    for shift in range(480, -1, -16):
        wearer.see(seen_from(Similarity(1, shift)))
    assert wearer.selector.in_view
    assert wearer.error_px(Similarity()) < 3


@pytest.mark.parametrize("anchored", [True, False])
def test_the_snap_avoids_the_hand_even_if_it_never_left(anchored):
    wearer = Wearer(anchored)
    assert wearer.circle()
    for _ in range(10):
        wearer.see(with_hand(DESK, CENTRE - 60j), CENTRE - 60j)
    assert skin_share(wearer.selector.snap().cutout) < 0.015


def test_the_snap_is_the_sharpest_frame_at_full_resolution(wearer):
    sharp = texture(2, (1080, 1440))
    blurred = cv2.blur(sharp, (9, 1))
    wearer.see(blurred)
    assert wearer.selector.set_loop(as_pairs(CIRCLE * 2.25))
    for image in [blurred] * 5 + [sharp] + [blurred] * 35:
        wearer.see(image)
    snap = wearer.selector.snap()
    assert snap.frame is sharp
    assert snap.cutout.shape[0] == pytest.approx(2 * RADIUS * 2.25, abs=10)
    assert tuple(snap.cutout[0, 0]) == (255, 255, 255, 0)
    assert snap.cutout[200, 200, 3] == 255


def test_words_take_effect_as_of_when_they_were_spoken():
    wearer = Wearer(anchored=False)
    wearer.see(DESK, 20 + 20j)
    start = wearer.t + 0.01
    for point in CIRCLE[:15]:
        wearer.see(DESK, point)
    wearer.selector.begin(start)
    assert wearer.selector.path == as_pairs(CIRCLE[:15])
    assert not wearer.selector.finish(wearer.t) and not wearer.selector.closed
    for point in CIRCLE[15:]:
        wearer.see(DESK, point, drawing=True)
    stop = wearer.t
    for point in CENTRE + 2 * (CIRCLE - CENTRE):
        wearer.see(DESK, point, drawing=True)
    assert wearer.selector.closed and wearer.selector.finish(stop)
    assert wearer.error_px(Similarity()) < 2
    wearer.selector.clear()
    assert (wearer.selector.path, wearer.selector.loop, wearer.selector.closed) == ((), None, False)


def test_the_path_survives_a_gap_and_a_change_of_size(wearer):
    for point in CIRCLE[:20]:
        wearer.see(DESK, point, drawing=True)
    wearer.t += 5
    for point in CIRCLE[20:]:
        wearer.see(cv2.resize(DESK, (320, 240)), point / 2, drawing=True)
    assert wearer.selector.finish(wearer.t)
    assert wearer.error_px(Similarity(0.5)) < 3


def test_a_selector_that_keeps_no_frames_finds_the_same_loop():
    keeping, forgetting = Wearer(), Wearer(snaps=False)
    assert keeping.circle(turn=0.5) and forgetting.circle(turn=0.5)
    assert forgetting.selector.loop == keeping.selector.loop


def test_path_and_history_stay_bounded():
    wearer, kept = Wearer(anchored=False), history.History()
    for step in range(MAX_PATH_POINTS + 200):
        wearer.see(DESK[:48, :64], CIRCLE[step % 39] / 10, drawing=True)
    assert len(wearer.selector.path) == MAX_PATH_POINTS
    for image in (DESK, np.zeros((2160, 3840, 3), np.uint8)):
        for step in range(100):
            kept.add(Frame(image, step / 30), CIRCLE[:0])
        assert len(kept.frames) <= history.MAX_FRAMES
        assert sum(past.frame.image.nbytes for past in kept.frames) <= history.MAX_BYTES
        assert kept.frames[-1].frame.t - kept.frames[0].frame.t > 1.5


@pytest.mark.parametrize("shape", [(1, 1), (9, 200), (61, 35)])
def test_tiny_frames_do_no_harm(wearer, shape):
    image = DESK[: shape[0], : shape[1]].copy()
    for point in CIRCLE:
        wearer.see(image, point * min(shape) / 480, drawing=True)
    assert wearer.selector.finish(wearer.t)
    wearer.see(image)
    assert wearer.selector.snap().cutout.size


def test_tightening_finds_the_thing_and_declines_on_a_plain_wall():
    image = cv2.rectangle(DESK.copy(), (280, 170), (360, 230), (30, 30, 220), -1)
    assert tightened(cut_snap(image, as_pairs(CIRCLE))).shape[:2] == pytest.approx((61, 81), abs=4)
    assert tightened(cut_snap(np.full_like(DESK, 170), as_pairs(CIRCLE))) is None


def test_a_path_follows_a_slow_drift_through_frames_of_half_and_whole_size():
    selector, desk = Selector(), texture(1, (720, 1280))
    for index in range(31):
        image = seen_from(Similarity(1, 1.5 * index), desk, (1280, 720))
        half = cv2.resize(image, (640, 360), interpolation=cv2.INTER_AREA)
        frame = (
            HalvedFrame(half, image.copy, index / 30, index) if index % 10 > 4 else Frame(image, index / 30)
        )
        finger = Fingertip((600, 600)) if index == 0 else None
        selector.update(frame, Observation(index, frame.t, frame.box, finger), drawing=True)
    assert selector.path[0] == pytest.approx((645, 600), abs=2)
    assert selector.polyline == selector.path and selector.polyline[-1] == selector.path[-1]
