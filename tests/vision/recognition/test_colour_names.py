import cv2
import numpy as np
import pytest

from vision.recognition.colour_names import Colouring, name_colours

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
    assert name_colours(scene(PAINTS[name], LIGHTS[light]), surroundings=True) == Colouring(name)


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
