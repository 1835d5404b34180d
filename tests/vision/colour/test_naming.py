from dataclasses import replace

import cv2
import numpy as np
import pytest

from vision.colour.naming import Colouring, name_colours

PAINTS = {
    "red": (35, 35, 200),
    "orange": (20, 125, 240),
    "yellow": (40, 215, 230),
    "green": (60, 150, 50),
    "blue": (190, 90, 30),
    "purple": (150, 50, 110),
    "pink": (190, 150, 240),
    "brown": (40, 70, 115),
    "black": (28, 28, 28),
    "grey": (125, 125, 125),
    "white": (235, 235, 235),
}
LIGHTS = {"day": (1, 1, 1), "lamp": (0.68, 0.86, 1.03), "shade": (1.03, 0.92, 0.8), "dim": (0.55, 0.55, 0.55)}


def scene(paint, light=(1, 1, 1), desk=(170, 170, 170), radius_px=42):
    """A disc in a loop. A sheet of paper lies outside the loop."""
    image = np.full((200, 200, 3), desk, np.uint8)
    image[:28] = 235
    cv2.circle(image, (100, 100), radius_px, paint, -1)
    lit = image * np.array(light) + np.random.default_rng(0).normal(0, 2, image.shape)
    loop = cv2.circle(np.zeros((200, 200), np.uint8), (100, 100), 66, 255, -1)
    return np.dstack([lit.clip(0, 255).astype(np.uint8), loop])


@pytest.mark.parametrize("light", LIGHTS)
@pytest.mark.parametrize("name", PAINTS)
def test_a_colour_keeps_its_name_in_any_light(name, light):
    found = name_colours(scene(PAINTS[name], LIGHTS[light]), surroundings=True)
    assert replace(found, near=None) == Colouring(name)


def test_white_under_a_lamp_is_white_with_no_surroundings():
    assert name_colours(scene(PAINTS["white"], LIGHTS["lamp"], desk=(110, 110, 110))).first == "white"


def test_a_warm_thing_in_white_light_keeps_its_colour():
    assert name_colours(scene((165, 200, 225), desk=(60, 60, 60))).first == "beige"
    assert name_colours(scene((85, 125, 165), desk=(60, 90, 125))).first == "brown"


def test_the_desk_in_a_loose_loop_is_not_the_thing():
    assert name_colours(scene(PAINTS["blue"], desk=(60, 150, 50), radius_px=24)) == Colouring("blue")


def test_erased_pixels_count_for_nothing():
    image = scene(PAINTS["white"], LIGHTS["dim"], desk=(100, 100, 100))
    image[image[..., 3] == 0, :3] = 255
    assert name_colours(image).first == "white"


def test_two_colours_are_both_given():
    image = scene(PAINTS["red"])
    image[70:130, 100:138, :3] = PAINTS["blue"]
    found = name_colours(image)
    assert {found.first, found.second} == {"red", "blue"}


def test_darkness_and_black_and_white_photos_have_no_colour():
    assert name_colours(scene(PAINTS["red"], (0.03,) * 3)) == Colouring(too_dark=True)
    photo = np.tile(np.linspace(40, 225, 90).astype(np.uint8), (90, 1))
    assert name_colours(photo) == Colouring()


def shirt(paint, ground=(120, 160, 195), dye=None):
    """A T-shirt with folds on a floor, as a whole frame. `dye` is where it has white thread."""
    outline = [(190, 70), (260, 50), (320, 75), (380, 50), (450, 70), (550, 170), (490, 215), (445, 175)]
    outline += [(455, 440), (185, 440), (195, 175), (150, 215), (90, 170)]
    mask = cv2.fillPoly(np.zeros((480, 640), np.uint8), [np.array(outline)], 1)[..., None]
    random = np.random.default_rng(0)
    folds = 1 + cv2.resize(random.normal(0, 0.04, (5, 14)), (640, 480), interpolation=cv2.INTER_CUBIC)
    cloth = paint if dye is None else np.where(dye[..., None], 230, paint)
    image = np.where(mask, cloth * folds[..., None], ground) + random.normal(0, 2, (480, 640, 3))
    return image.clip(0, 255).astype(np.uint8)


@pytest.mark.parametrize("name", PAINTS)
@pytest.mark.parametrize("view", [np.s_[:], np.s_[90:420, 160:480]], ids=["on a floor", "filling"])
def test_a_shirt_is_named_and_not_its_print_or_the_floor(name, view):
    image = shirt(PAINTS[name])
    ink = PAINTS["yellow" if name in ("green", "blue", "black") else "green"]
    cv2.circle(image, (320, 230), 45, ink, -1)
    cv2.putText(image, "SURF", (270, 320), 0, 1.3, ink, 4)
    found = name_colours(image[view])
    assert (found.first, found.second, found.pattern, found.poor_light) == (name, None, None, False)


def test_navy_is_told_from_black():
    assert name_colours(shirt((68, 36, 26))).first == "navy"
    assert name_colours(shirt((33, 31, 31))).first == "black"


def test_stripes_and_checks_are_said():
    down, across = np.indices((480, 640)) % 36 < 12
    striped = name_colours(shirt(PAINTS["red"], dye=down))
    assert (striped.first, striped.pattern) == ("red", "striped")
    checks = shirt(PAINTS["red"], dye=down) // 2 + shirt(PAINTS["red"], dye=across) // 2
    assert name_colours(checks).pattern == "checked"


def test_a_colour_between_two_names_gets_both():
    found = name_colours(shirt((165, 165, 30)))
    assert {found.first.split()[-1], found.near} == {"blue", "green"}


def test_poor_light_is_owned_up_to():
    assert name_colours((shirt(PAINTS["blue"], (190, 190, 190)) * 0.17).astype(np.uint8)).poor_light


@pytest.mark.parametrize("shape", [(1, 1, 3), (2, 900, 3), (40, 30), (1, 1, 4), (900, 2, 4)])
def test_any_shape_is_named(shape):
    assert name_colours(np.full(shape, 240, np.uint8), surroundings=True).first == "white"


def test_an_outline_as_thin_as_a_hair_is_named():
    image = np.full((900, 900, 4), (*PAINTS["red"], 0), np.uint8)
    image[np.arange(900), np.arange(900), 3] = 255
    assert name_colours(image, surroundings=True).first == "red"
