from dataclasses import replace

import pytest

from app.telling.colour_words import word_colouring
from speech.vocabulary import english_vocabulary
from vision.colour.naming import Colouring

ENGLISH = english_vocabulary()


@pytest.mark.parametrize(
    ("found", "said"),
    [
        (Colouring("dark red"), "It is dark red."),
        (Colouring("red", "white"), "It is red and white."),
        (Colouring("navy", near="black"), "It is navy blue, or perhaps black."),
        (Colouring("light blue", near="green"), "It is greenish blue."),
        (Colouring("green", near="blue"), "It is bluish green."),
        (Colouring("red", "white", pattern="striped"), "It is red and white, and striped."),
        (Colouring("grey", pattern="checked"), "It is grey, and checked."),
        (Colouring("pink", pattern="patterned"), "It is pink, and patterned."),
        (
            Colouring("black", "red", poor_light=True),
            "It looks black, but the light is too poor to judge. Try daylight.",
        ),
        (Colouring(too_dark=True), "It is too dark to see. Try more light."),
        (Colouring(), "The picture has no colour."),
    ],
)
def test_the_main_colour_comes_first(found, said):
    assert word_colouring(found, ENGLISH) == said


def test_a_translation_with_no_word_for_navy_uses_its_dark_blue():
    german = replace(ENGLISH, language="de", names={**ENGLISH.names, "colour_dark_blue": "dunkelblau"})
    assert "dunkelblau" in word_colouring(Colouring("navy"), german)
