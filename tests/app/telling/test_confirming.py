from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.telling.confirming import ReplyCheck
from speech.vocabulary import english_vocabulary
from tests.support.pages import page_of

ENGLISH = english_vocabulary()


def warning(sentence, *printed, question="", vocabulary=ENGLISH, **options):
    said = ReplyCheck(page_of(*printed, **options), vocabulary, question).worded(sentence)
    assert said.endswith(sentence)
    return said.removesuffix(sentence)


@pytest.mark.parametrize(
    ("sentence", "right", "wrong", "kind"),
    [
        ("Each has 500 mg.", "Paracetamol 500mg", "Paracetamol 500 mcg", "dose"),
        ("It has five hundred milligrams.", "500 MG", "50 mg", "dose"),
        ("It has one thousand two hundred and fifty mg.", "1,250 mg", "1.25 mg", "dose"),
        ("It has two point five milligrams.", "2,5 mg", "25 mg", "dose"),
        ("It has 0.125 mg.", "0,125 mg", "125 mg", "dose"),
        ("Take two tablets.", "Take 2 tablets", "Take 1 tablet every 2 hours", "dose"),
        ("Take a tablet.", "Take ONE tablet", "Take 2 tablets", "dose"),
        ("Take half a tablet.", "Take ½ tablet", "Take 1 tablet", "dose"),
        ("Take one and a half tablets.", "Dose: 1 1/2 tablets", "Dose: 1/2 tablet", "dose"),
        ("Take one or two capsules.", "1-2 capsules daily", "2 capsules daily", "dose"),
        ("Take it once a day.", "once daily", "once weekly", "dose"),
        ("Use it twice.", "2 times", "3 times", "amount"),
        ("Give five millilitres.", "5ml", "15ml", "amount"),
        ("Take two 500 mg tablets.", "Take 2 tablets of 500 mg", "Take 1 tablet of 500 mg", "dose"),
        ("It costs $3.99.", "3.99", "$8.99", "price"),
        ("It is three dollars and ninety-nine cents.", "$3.99", "£3.99", "price"),
        ("It is two pounds fifty.", "£2.50", "£2", "price"),
        ("It is €1.50.", "1,50 €", "~1,50 ~€ 1,20 €", "price"),
        ("It is 2 euros.", "2 € 25 cl", "1 € 2 kg", "price"),
        ("It is 5 mg per ml.", "5 mg/ml", "5 mg per 5 ml", "amount"),
        ("It says 2 for $5.", "2 for $5", "3 for $5", "price"),
        ("It is 40 kroner.", "40 kr", "45 kr", "price"),
        ("A dollar fifty.", "$1.50", "$1", "price"),
        ("Use it by Friday.", "Friday", "Monday", "date"),
        ("It is at 3:30 pm.", "15:30", "2:30 pm", "number"),
        ("Take it every morning.", "in the morning", "at night", "dose"),
        ("It expires in May.", "EXP.05/2027", "20 may cause sleep", "date"),
        ("It is ninety-nine pence.", "£0.99", "£99", "price"),
        ("It costs a dollar.", "$1.00", "1 each", "price"),
        ("It costs three ninety-nine.", "$3.99", "$3.49", "number"),
        ("It expires on March 9, 2027.", "EXP 09MAR2027", "EXP MAR 2027", "date"),
        ("It expires in March 2027.", "EXP 2027-03-09", "EXP 05/2027", "date"),
        ("Use it by the twenty-first of May, twenty twenty-seven.", "21/05/27", "12/05/27", "date"),
        ("It is good until 3 April 2027.", "3 APR 27", "03/04/2027", "date"),
        ("It says 03/04/2027.", "03.04.27", "04/03/2027", "date"),
        ("It expires in June.", "06/2027", "07/2027", "date"),
        ("It expires in two thousand and twenty-seven.", "06/2027", "06/2028", "number"),
        ("Each has 20 mg.", "20 mg", "?20 mg", "dose"),
        ("Each has 20 mg.", "20 mg", "20 ?x mg", "dose"),
    ],
)
def test_a_figure_is_unconfirmed_unless_we_read_the_same(sentence, right, wrong, kind):
    assert warning(sentence, right) == ""
    assert warning(sentence, wrong) == f"This {kind} is unconfirmed: "
    assert "unconfirmed" in warning(sentence)


@pytest.mark.parametrize(
    "sentence",
    [
        "There are two cups and 3 plates.",
        "This one may be a daily paper from today.",
        "Take a closer look, as the second half is hidden.",
        "Keep it cool once opened.",
    ],
)
def test_other_sentences_are_left_alone(sentence):
    assert warning(sentence) == ""


def test_the_question_makes_a_bare_number_a_dose_and_chance_does_not_confirm_it():
    assert "unconfirmed" in warning("Two.", "Aisle 2", question="how many should I take")
    assert "unconfirmed" in warning("It is 15.", "$14")
    assert not warning("Three.", question="how many cups are there")
    assert "unconfirmed" in warning("It expires tomorrow.", "Open tomorrow")


def test_the_size_of_a_pack_confirms_no_direction():
    assert warning("It holds 28 tablets.", "28 tablets") == ""
    assert warning("Take 28 tablets.", "28 tablets", "Take as directed") == "This dose is unconfirmed: "


def test_one_wrong_figure_among_right_ones_is_enough():
    assert warning("The 20 mg pack is $4.", "20 mg $5") == "This price is unconfirmed: "
    assert warning("The 20 mg pack is $4.") == "These figures are unconfirmed: "


def test_a_code_confirms_its_date():
    codes = ["(01)09506000134352(17)270331"]
    assert warning("It expires on 31 March 2027.", codes=codes) == ""
    assert warning("It expires on 30 March 2027.", codes=codes)


def test_in_another_language_every_number_counts():
    german = replace(ENGLISH, language="de-AT")
    assert warning("Nehmen Sie zwei Tabletten.", vocabulary=german)
    assert not warning("Eine Packung mit 500 mg.", "500 mg", vocabulary=german)


@pytest.mark.parametrize(
    ("page", "question", "held"),
    [
        (page_of("Password: hunter2"), "", [True, True, True]),
        (page_of(codes=["WIFI:S:home;P:hunter2;;"]), "", [True, True, True]),
        (page_of(), "what is the pin", [True, True, True]),
        (page_of(), "", [False, True, True]),
    ],
)
def test_nothing_is_spoken_from_where_a_secret_may_come(page, question, held):
    check = ReplyCheck(page, ENGLISH, question)
    reply = ["A note lies by a rolling pin.", "It gives a Wi-Fi key.", "It is h, u, n, t, e, r."]
    assert [check.holds_back(sentence) for sentence in reply] == held


WORDS = "one twenty hundred thousand point and a half first may 31 0 1/2 2027 , . / - $ mg pounds p ٣ ²"


@given(st.lists(st.sampled_from(WORDS.split()), max_size=12), st.sampled_from(["", " ", "-"]))
def test_any_jumble_of_figures_is_still_spoken(words, joint):
    warning(joint.join(words), " ".join(words) or "nothing")
