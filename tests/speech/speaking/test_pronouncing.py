import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speech.speaking.pronouncing import pronounced

SAID = {
    "$5": "five dollars",
    "It says: $12.99.": "It says: twelve dollars and ninety-nine cents.",
    "£0.50 or 99p": "fifty pence or ninety-nine pence",
    "2,49 €": "two euros and forty-nine cents",
    "$1,200.00": "one thousand two hundred dollars",
    "€1.899": "one point eight nine nine euros",
    "$3 million": "three million dollars",
    "£2.50/kg": "two pounds and fifty pence per kilogram",
    "-18 °C": "minus eighteen degrees Celsius",
    "98.6°F": "ninety-eight point six degrees Fahrenheit",
    "Take 0.5 mg, then 1 mg.": "Take zero point five milligrams, then one milligram.",
    ".25 MG": "zero point two five milligrams",
    "0,125 mg": "zero point one two five milligrams",
    "250mg/5ml": "two hundred and fifty milligrams per five millilitres",
    "5.6 mmol/L": "five point six millimoles per litre",
    "50 µg": "fifty micrograms",
    "1-2 tablets every 4–6 hours": "1 to 2 tablets every 4 to 6 hours",
    "1½ tsp or 1/2 tablet": "one and a half teaspoons or a half tablet",
    "2 x 500 mg": "2 times five hundred milligrams",
    "EXP 18/09/2027": "expiry the eighteenth of September twenty twenty-seven",
    "09/18/27": "the eighteenth of September twenty twenty-seven",
    "03/04/2027": "zero three, zero four, twenty twenty-seven",
    "2028-03-04": "the fourth of March twenty twenty-eight",
    "Use by 11/2029.": "Use by November twenty twenty-nine.",
    "31 March 2028.": "the thirty-first of March twenty twenty-eight.",
    "March 14, 2027": "the fourteenth of March twenty twenty-seven",
    "Tuesday 14 March at 10:30": "Tuesday the fourteenth of March at ten thirty",
    "9:05am": "nine oh five am",
    "09:00-17:00": "nine o'clock to seventeen hundred",
    "Ring 01632 960 412.": "Ring zero one six, three two, nine six zero, four one two.",
    "(555) 010-4477": "five five five, zero one zero, four four seven seven",
    "+ 4 4 1 6 3 2 9": "plus four four one, six three two nine",
    "barcode 1 2 3 4 5 6 7 0.": "barcode one two three, four five six, seven zero.",
    "29.00": "twenty-nine point zero zero",
}


@pytest.mark.parametrize(("caption", "said"), SAID.items())
def test_numbers_are_said_as_people_say_them(caption, said):
    assert pronounced(caption, "en-GB") == said


@pytest.mark.parametrize(
    "text", ["Room 6", "5G", "maple-otter-42", "2 may be taken", "COVID-19", "Café", "A4"]
)
def test_other_words_are_left_alone(text):
    assert pronounced(text, "en") == text


def test_a_script_that_the_voice_lacks_is_named_and_not_spelt():
    text = "It says: Аспирин 100 мг. Keep dry."
    assert pronounced(text, "en") == "It says: Cyrillic writing that this voice cannot pronounce. Keep dry."
    assert pronounced(text, "ru") == text
    assert pronounced("Da steht: 出口", "de") == "Da steht: …"


def test_rare_letters_and_symbols_are_not_spelt():
    assert pronounced("Bảo quản ★\ufffd", "en") == "Bao quan"
    assert pronounced("Bảo quản", "vi") == "Bảo quản"


def test_other_languages_keep_their_numbers():
    assert pronounced("2,49 € am 3.4.2027", "de") == "2,49 € am 3.4.2027"


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text() | st.text("0123456789 .,:/-+()$€mgp½٣"))
def test_any_caption_can_be_said(text):
    assert "\n" not in pronounced(text, "en")
