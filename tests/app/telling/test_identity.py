import pytest

from app.telling.identity import Identity, word_colour, word_identity
from speech.vocabulary import english_vocabulary, parse_vocabulary
from vision.colour.naming import colour_words
from vision.recognition.everyday import categories, everyday_words

ENGLISH = english_vocabulary()
GERMAN = """
language = "de"
[replies]
answer_guess = "Das sieht aus wie {name}"
answer_kind = "Das ist wohl {kind}"
answer_colour = "Die Farbe ist {colour}"
[names]
mug = "ein Becher"
kind_fruit = "Obst"
colour_dark_red = "dunkelrot"
"""


@pytest.mark.parametrize(
    ("identity", "said"),
    [
        (Identity(object="stapler", about="Size 24", colour="red"), "This is the stapler. Size 24."),
        (Identity(object="my\nkeys"), "This is my keys."),
        (Identity(maybe="Rex", guess="dog", colour="brown"), "This might be Rex. It is brown."),
        (
            Identity(maybe="Velotrin", unconfirmed=True),
            "This might be Velotrin. I could not check its label.",
        ),
        (Identity(guess="apple", colour="green"), "This looks like an apple. It is green."),
        (Identity(guess="scissors"), "This looks like a pair of scissors."),
        (Identity(kind="fruit", colour="orange"), "This looks like some kind of fruit. It is orange."),
        (Identity(bare=True, colour="light grey"), "I see only a bare surface. It is light grey."),
        (Identity(colour="red", second_colour="white"), "I can't name this. It is red and white."),
        (Identity(colour="white", has_print=True), "It is white."),
        (Identity(offer=True), "I can't name this. To teach me its name, say remember this."),
        (Identity(too_dark=True), "It is too dark to see. Try more light."),
        (
            Identity(contradicted=True, guess="box"),
            "This looks like something you taught me, but its label is different.",
        ),
    ],
)
def test_as_much_is_said_as_is_known(identity, said):
    assert str(word_identity(identity, ENGLISH)) == said


def test_the_colour_alone():
    assert word_colour(Identity(object="stapler", colour="dark blue"), ENGLISH) == "It is dark blue."
    assert word_colour(Identity(), ENGLISH) == "The picture has no colour."
    assert "too dark" in word_colour(Identity(too_dark=True), ENGLISH)


def test_names_kinds_and_colours_can_be_translated():
    def said(**fields):
        return str(word_identity(Identity(**fields), parse_vocabulary(GERMAN, "de.toml")))

    assert said(guess="mug", colour="dark red") == "Das sieht aus wie ein Becher. Die Farbe ist dunkelrot."
    assert said(kind="fruit") == "Das ist wohl Obst."
    assert said(guess="laptop") == "Das sieht aus wie laptop."


def test_the_vocabulary_lists_exactly_what_can_be_said():
    kinds = {f"kind_{category.kind}" for category in categories() if category.kind}
    colours = {f"colour_{word.replace(' ', '_')}" for word in colour_words()}
    assert set(ENGLISH.names) == {*everyday_words(), *kinds, *colours}
