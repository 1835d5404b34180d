"""The default detector in the follower, on drawn hands whose tips are known."""

import cmath
import math
import shutil
from statistics import fmean

import cv2
import numpy as np
import onnx
import pytest

from assets import asset_path
from vision.detectors.fused.detector import FusedDetector
from vision.detectors.fused.network import FINDER_FILE, FOLLOWER_FILE
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions
from vision.sources.demo import DemoScene

CIRCLE = [(320 + 110 * math.cos(step / 7), 200 + 90 * math.sin(step / 7)) for step in range(44)]
NEAR_PX = 15


def follow(hand_studio, pictures, **options):
    follower = FingerFollower(FollowerOptions(**options))
    return [follower.update(frame) for frame in hand_studio.film(pictures)]


def share_found(observations, truths, near_px=NEAR_PX):
    return fmean(
        seen.tip is not None and math.dist(seen.tip, truth) < near_px
        for seen, truth in zip(observations, truths, strict=True)
    )


@pytest.mark.parametrize("left", [False, True])
@pytest.mark.parametrize("degrees", [0, 50, 90, 180, 270])
def test_either_hand_is_followed_whichever_way_it_points(hand_studio, degrees, left):
    pictures = [hand_studio.picture(tip, degrees=degrees, left=left) for tip in CIRCLE]
    assert share_found(follow(hand_studio, pictures), CIRCLE) > 0.85


@pytest.mark.parametrize("zoom", [0.55, 1.7])
def test_near_and_far_fingers_are_followed(hand_studio, zoom):
    pictures = [hand_studio.picture(tip, zoom=zoom) for tip in CIRCLE]
    assert share_found(follow(hand_studio, pictures), CIRCLE, NEAR_PX * max(zoom, 1)) > 0.85


@pytest.mark.parametrize(
    "colour", [(28, 38, 62), (60, 85, 130), (190, 205, 240)], ids=["dark", "mid", "pale"]
)
def test_every_skin_tone_is_followed_without_calibration(hand_studio, colour):
    pictures = [hand_studio.picture(tip, colour=colour) for tip in CIRCLE]
    assert share_found(follow(hand_studio, pictures), CIRCLE) > 0.9


def test_a_blue_glove_is_followed_after_calibration(hand_studio):
    from vision.calibration.profile_learning import learn_profile
    from vision.frame import Box

    pictures = [hand_studio.picture(tip, colour=(200, 120, 50)) for tip in CIRCLE]
    profile = learn_profile([(hand_studio.picture((280, 80), colour=(200, 120, 50)), Box(305, 235, 50, 50))])
    assert share_found(follow(hand_studio, pictures, profile=profile), CIRCLE) > 0.9


def test_a_change_of_light_in_mid_loop_loses_nothing(hand_studio):
    pictures = [hand_studio.picture(tip) for tip in CIRCLE]
    pictures[20:] = [(picture * [0.45, 0.35, 0.25]).astype(np.uint8) for picture in pictures[20:]]
    assert share_found(follow(hand_studio, pictures)[20:], CIRCLE[20:]) == 1


def test_a_still_finger_is_steady_and_a_fast_one_does_not_lag(hand_studio):
    random = np.random.default_rng(0)
    truths = [(100, 150)] * 30 + [(100 + 35 * step, 150) for step in range(1, 12)]
    noisy = [np.clip(hand_studio.picture(tip) + random.normal(0, 5, (480, 640, 3)), 0, 255) for tip in truths]
    tips = np.array(
        [seen.tip for seen in follow(hand_studio, [picture.astype(np.uint8) for picture in noisy])[10:]]
    )
    assert tips[:20].std(axis=0).max() < 0.5
    offsets = tips - truths[10:]
    assert abs(offsets[20:, 0].mean() - offsets[:20, 0].mean()) < 4


def test_a_blurred_spell_is_coasted_and_the_finger_keeps_its_id(hand_studio):
    pictures = [hand_studio.picture(tip) for tip in CIRCLE]
    pictures[15:21] = [cv2.blur(picture, (151, 151)) for picture in pictures[15:21]]
    seen = follow(hand_studio, pictures)
    assert all(gap.tip is None and gap.following for gap in seen[15:21])
    assert seen[14].window.w < seen[16].window.w < seen[20].window.w == 640
    assert share_found(seen[21:], CIRCLE[21:]) == 1
    assert seen[-1].tips[0].id == seen[10].tips[0].id


def test_a_second_hand_does_not_take_the_track(hand_studio):
    truths = [(450 + 2 * step, 180) for step in range(40)]
    behind = [
        hand_studio.picture((60 + 6 * step, 170), left=True) if step > 8 else None for step in range(40)
    ]
    pictures = [hand_studio.picture(tip, other) for tip, other in zip(truths, behind, strict=True)]
    for window in ("predicted", "full"):
        assert share_found(follow(hand_studio, pictures, window=window)[5:], truths[5:]) == 1


def test_a_desk_with_no_hand_gives_no_tip(hand_studio):
    assert not any(seen.tip for seen in follow(hand_studio, [hand_studio.desk] * 8))
    assert FingerFollower().detect(hand_studio.desk) == ()


def test_a_pen_at_the_pictures_edge_is_not_followed_for_long(hand_studio):
    scene = DemoScene(2)
    pictures = [scene.picture(5.5 + step / 30)[120:840] for step in range(70)]
    observations = follow(hand_studio, pictures)
    assert sum(seen.tip is not None for seen in observations) <= 16
    assert not any(seen.hand_about for seen in observations[55:])


@pytest.mark.parametrize("size", [(320, 240), (1440, 1080), (641, 479)])
def test_the_frame_size_does_not_matter(hand_studio, size):
    pictures = [
        cv2.resize(hand_studio.picture(tip), size, interpolation=cv2.INTER_AREA) for tip in CIRCLE[:15]
    ]
    zoom = size[0] / 640
    assert share_found(follow(hand_studio, pictures), np.multiply(CIRCLE[:15], zoom), NEAR_PX * zoom) > 0.85


@pytest.mark.parametrize("shape", [(1, 1), (2, 900), (900, 3), (16, 16)])
def test_absurd_frames_give_no_tip(hand_studio, shape):
    image = np.random.default_rng(0).integers(0, 256, (*shape, 3), np.uint8)
    assert FingerFollower(FollowerOptions(fingers=5)).detect(image) == ()
    assert follow(hand_studio, [image] * 4, diagnostics=True)[-1].tip is None


def test_diagnostics_show_the_finger_in_the_skin_map_and_the_heat_map(hand_studio):
    sighting = follow(hand_studio, [hand_studio.picture((300, 200))] * 6, diagnostics=True)[-1].sighting
    for layer in (sighting.skin, sighting.heat):
        pixels = cv2.resize(layer.pixels, layer.box[2:])
        assert pixels[203 - layer.box.y, 300 - layer.box.x] > 128 > np.median(pixels)


@pytest.mark.parametrize(("degrees", "zoom"), [(0, 1), (60, 0.3), (200, 1), (-40, 2.5)])
def test_a_still_gives_the_fingers_direction_and_width(hand_studio, degrees, zoom):
    follower = FingerFollower()
    plain = follower.find_finger(hand_studio.picture((320, 200)))
    finger = follower.find_finger(hand_studio.picture((320, 240), degrees=degrees, zoom=zoom))
    turned = math.degrees(cmath.phase(complex(*finger.direction) / complex(*plain.direction)))
    assert plain.direction[1] < -0.9
    assert abs((turned - degrees + 180) % 360 - 180) < 12
    assert finger.width_px / plain.width_px == pytest.approx(zoom, rel=0.25)


@pytest.mark.parametrize("zoom", [0.25, 1, 4])
@pytest.mark.parametrize("empty_frames", [1, 3, 5, 40])
def test_a_finger_that_enters_is_reported_within_a_quarter_of_a_second(hand_studio, empty_frames, zoom):
    pictures = [hand_studio.desk] * empty_frames + [hand_studio.picture((420, 150), zoom=zoom)] * 8
    assert math.dist(follow(hand_studio, pictures)[-1].tip, (420, 150)) < NEAR_PX * max(zoom, 1)


def test_the_finder_holds_a_finger_that_the_follower_cannot_see(hand_studio, tmp_path):
    blind = onnx.load(asset_path(FOLLOWER_FILE))
    bias = next(each for each in blind.graph.initializer if each.name == "maps.bias")
    bias.raw_data = np.full(8, -99, np.float32).tobytes()
    onnx.save(blind, tmp_path / FOLLOWER_FILE)
    shutil.copy(asset_path(FINDER_FILE), tmp_path)
    follower = FingerFollower(detector=FusedDetector(weights=tmp_path))
    frames = hand_studio.film([hand_studio.picture(tip) for tip in CIRCLE])
    assert share_found([follower.update(frame) for frame in frames], CIRCLE) > 0.9
