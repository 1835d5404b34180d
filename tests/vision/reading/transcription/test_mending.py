import pytest

from benchmarks.reading.drawing import printed
from vision.reading.picture.ink import Ink
from vision.reading.picture.networks import Glyph, Transcript
from vision.reading.transcription.mending import with_spaces, with_unknown_sign_apart, with_zeros


@pytest.mark.parametrize(
    ("read", "meant"),
    [
        ("Salt Omg", "Salt 0mg"),
        ("Salt omg", "Salt 0mg"),
        ("Fat Og O%", "Fat 0g 0%"),
        ("1OOml", "100ml"),
        ("OMG Ogden LOg", "OMG Ogden LOg"),
    ],
)
def test_an_o_before_a_unit_is_zero(read, meant):
    assert with_zeros(Transcript(tuple(Glyph(character, 0.7, 0) for character in read))).text == meant


@pytest.mark.parametrize(
    ("read", "confidence", "meant"), [("天50", 0.5, "天 50"), ("R20", 0.99, "R20"), ("S00", 0.4, "S00")]
)
def test_a_guessed_sign_is_parted_from_its_number_unless_it_may_be_a_figure(read, confidence, meant):
    glyphs = tuple(Glyph(character, 1 if character.isdigit() else confidence, 0) for character in read)
    assert with_unknown_sign_apart(Transcript(glyphs)).text == meant


@pytest.mark.parametrize("text", ["for 3 hours", "B12", "411190", "Noon     Night"])
def test_spaces_that_the_paper_shows_come_back_and_no_others(text):
    ink = Ink.of(printed(text, 48, margin_px=6))
    characters = text.replace(" ", "")
    glyphs = [Glyph(c, 1, mark.x / ink.width) for c, mark in zip(characters, ink.letters, strict=True)]
    assert with_spaces(Transcript(tuple(glyphs)), ink).text.split(" ") == text.split()
