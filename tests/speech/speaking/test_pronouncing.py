import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speech.speaking.pronouncing import pieces_to_say, pronounced
from speech.speaking.spelling_out import spelt
from speech.vocabulary import english_vocabulary, parse_vocabulary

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
    "09/18/27": "the eighteenth of September, twenty-seven",
    "03/04/2027": "zero three, zero four, twenty twenty-seven",
    "2028-03-04": "the fourth of March twenty twenty-eight",
    "Use by 11/2029.": "Use by November twenty twenty-nine.",
    "31 March 2028.": "the thirty-first of March twenty twenty-eight.",
    "March 14, 2027": "the fourteenth of March twenty twenty-seven",
    "Tuesday 14 March at 10:30": "Tuesday the fourteenth of March at ten thirty",
    "9:05am": "nine oh five AM",
    "09:00-17:00": "nine o'clock to seventeen hundred",
    "Ring 01632 960 412.": "Ring zero one six, three two, nine six zero, four one two.",
    "(555) 010-4477": "five five five, zero one zero, four four seven seven",
    "+ 4 4 1 6 3 2 9": "plus four four one, six three two nine",
    "barcode 1 2 3 4 5 6 7 0.": "barcode one two three, four five six, seven zero.",
    "29.00": "twenty-nine point zero zero",
    "Children <12, or ≥40 kg": "Children less than 12, or greater than or equal to forty kilograms",
    "Freezer –18 °C": "Freezer minus eighteen degrees Celsius",
    "<-5": "less than minus 5",
    "-25–-15°": "minus 25 to minus fifteen degrees",
    "COUPON 1.50-": "COUPON one point five zero minus",
    "Group O- or AB+": "Group O minus or AB plus",
    "☑ Milk ☐ Nuts": "ticked Milk, not ticked Nuts",
    "Milk ✓ Nuts ✗": "Milk tick, Nuts cross",
    "Gates 1–4 → Exit ←": "Gates 1 to 4 right arrow, Exit left arrow",
    "☂ <b>[[x y]]": "umbrella less than b greater than (x y)",
    "10 000 IU": "ten thousand international units",
    "2.450,75 €": "two thousand four hundred and fifty euros and seventy-five cents",
    "Rs. 1,25,000/-": "one hundred and twenty-five thousand rupees",
    "Take 2 500 mg": "Take 2, five hundred milligrams",
    "2 $5": "2, five dollars",
    "£3m": "three million pounds",
    "3/8 oz": "three eighths of an ounce",
    "½-1 tablet": "a half to 1 tablet",
    '2-1/4" nails': "two and a quarter inches nails",
    "Page 1/2, open 24/7": "Page 1 slash 2, open 24 slash 7",
    "5mg/325mg": "five milligrams slash three hundred and twenty-five milligrams",
    "15 mg/kg/day": "fifteen milligrams per kilogram per day",
    "500-1000 mg": "500 to one thousand milligrams",
    "1-0-1": "1 dash 0 dash 1",
    "Qty 2 - 3.50": "Qty 2 dash three point five zero",
    "Size 12-18m": "Size 12 to eighteen M",
    "Height 2.1m": "Height two point one metres",
    "Mon-Fri 9am-5.30pm": "Monday to Friday nine AM to five thirty PM",
    "7:15 7:45 - 8:10": "seven fifteen, seven forty-five dash eight ten",
    "Adrenaline 1:1000": "Adrenaline one to one thousand",
    "Dilute 1:15": "Dilute one to fifteen",
    "12 JAN 27": "the twelfth of January, twenty-seven",
    "Exp. Oct 28": "expiry October twenty-eight",
    "26/11/05": "twenty-six, eleven, zero five",
    "Refills:3 May cause": "Refills: 3 May cause",
    "Lot 12-345": "Lot one two, three four five",
    "Stage IV, 5 mg IV, Henry VIII": "Stage four, five milligrams I-V, Henry eight",
    "2¹ tablets": "2 superscript 1, tablets",
    "Flight 12 from FRA to LAX": "Flight 12 from F-R-A to L-A-X",
    "1 - 1½ tablets": "1 to one and a half tablets",
    "1 000-2 000 IU": "one thousand to two thousand international units",
    "£5 250 ml": "five pounds, two hundred and fifty millilitres",
    "EXP 2027 JAN": "expiry January twenty twenty-seven",
    "Take.5 mg": "Take dot five milligrams",
}


@pytest.mark.parametrize(("caption", "said"), SAID.items())
def test_numbers_are_said_as_people_say_them(caption, said):
    assert pronounced(caption, "en-GB") == said


@pytest.mark.parametrize(
    "text",
    [
        "Room 6",
        "5G",
        "maple-otter-42",
        "2 may be taken",
        "COVID-19",
        "Café",
        "A4",
        "Seat 14L",
        "Size XL",
        "MIX",
        "the type I want",
    ],
)
def test_other_words_are_left_alone(text):
    assert pronounced(text, "en") == text


def test_a_script_that_the_voice_lacks_is_named_and_not_spelt():
    text = "It says: Аспирин 100 мг. Keep dry."
    assert pronounced(text, "en") == "It says: Cyrillic writing that this voice cannot pronounce. Keep dry."
    assert pronounced(text, "ru") == text
    assert pronounced("Da steht: 出口", "de") == "Da steht: …"


def test_rare_letters_and_symbols_are_not_spelt():
    assert pronounced("Bảo quản ®\ufffd", "en") == "Bao quan"
    assert pronounced("Bảo quản", "vi") == "Bảo quản"


def test_other_languages_keep_their_numbers():
    assert pronounced("2,49 € am 3.4.2027", "de") == "2,49 € am 3.4.2027"


def test_another_language_hears_its_own_word_for_a_symbol_or_else_the_english_one():
    german = parse_vocabulary('language = "de"\n[symbols]\n"<" = "unter"', "de")
    assert words("<12 ✓ 5 % bei –18 °C", german) == "unter 12 tick 5 % bei minus 18 °C"


def test_a_users_own_words_for_money_and_units_are_said_and_are_no_markup():
    mine = parse_vocabulary('[symbols]\n"$" = "peso|pesos||"\n"gtt" = "drop|drops"\n"✓" = "<yes>"', "mine")
    assert words("$5, 2 gtt ✓", mine) == "five pesos, two drops yes"
    assert words("£ 99p", parse_vocabulary('[symbols]\n"£" = "quid"', "mine")) == "quid 99p"


def words(caption, vocabulary=None):
    return " ".join(piece.text for piece in pieces_to_say(caption, vocabulary or english_vocabulary()))


def test_no_rule_reaches_over_the_end_of_a_line():
    assert words("Take 2\nMay 2027\n10\n000") == "Take 2. May twenty twenty-seven. 10. zero zero zero"


@pytest.mark.parametrize(
    ("text", "caption", "said"),
    [
        ("Paris 5mg", "P, A, R, I, S, space, 5, M, G", None),
        ("aB3-x", "A, capital B, 3, dash, X", None),
        ("IV 0.5<½", "I, V, space, 0, dot, 5, less than, ½", "I, V, space, 0, dot, 5, less than, a half"),
    ],
)
def test_a_spelt_text_is_said_letter_by_letter(text, caption, said):
    assert spelt(text, english_vocabulary()) == caption
    assert words(caption) == (said or caption)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text() | st.text("0123456789 .,:/-+()$€mgp½٣"))
def test_any_caption_can_be_said(text):
    assert "\n" not in pronounced(text, "en")
