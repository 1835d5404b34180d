import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.telling.facts import display_value, identifying_print
from speech.vocabulary import english_vocabulary
from tests.support.facts import as_page, fact_on, first_said
from tests.support.pages import heading, page_of, table, text
from vision.reading.page import GAP

UNSURE = "It is a banknote, but I am not sure of its value. Turning it over may help."
SEVERAL = "I see a banknote, but more than one value. Show one note at a time."


def brief_of(*drafts, **rest):
    return identifying_print(page_of(*drafts, **rest), english_vocabulary())


def test_a_medicine_is_known_by_its_names_and_strength_and_not_its_warnings():
    brief = brief_of(
        text("PRESCRIPTION ONLY MEDICINE", 50),
        "KEEP OUT OF REACH OF CHILDREN",
        text("Zentra®", 60),
        text("loratadine", 24),
        text("Each tablet contains 10mg of loratadine and some lactose.", 12),
    )
    assert first_said(brief) == "It says: Zentra, loratadine, 10 mg." and not (brief.settled or brief.whole)


def test_contents_are_given_but_not_a_nutrient_s_amount():
    small = "Sodium 110 mg\nGrown and rolled by the river since long ago."
    assert first_said(brief_of(heading("Rolled Oats"), text(small, 10), text("500g", 12))).endswith(
        "Oats, 500 g."
    )


def test_a_short_sign_is_said_whole_with_its_gaps():
    assert brief_of(text("NO", 12), heading("PARKING")).whole
    assert first_said(brief_of(text("NO", 12), heading("PARKING"))) == "It says: NO, PARKING."
    assert first_said(brief_of("Aspirin ?75 mg")) == "It says: Aspirin (unreadable) mg."
    assert first_said(brief_of("?NO ENTRY")) == "It says: NO ENTRY. I may have misread some of it."


def test_sure_words_are_kept_from_among_misread_ornaments():
    brief = brief_of(heading("?xqzrtwvb ?mmwwnn OLD MILL TEA ?rrnnvv"), text(" ".join(["leaf"] * 9), 10))
    assert first_said(brief) == "It says: OLD MILL TEA."


def test_a_nutrition_table_is_named_and_not_sampled():
    rows = table("Energy | 374 kcal", "Fat | 1.9 g", "Sugars | 17 g", "Salt | 1.1 g", size_px=30)
    assert first_said(brief_of("Bran Flakes", rows)) == "It says: Bran Flakes. It has a nutrition table."


def test_what_a_table_counts_by_is_not_the_contents():
    small = text("Pressed cold from olives grown on the hill.", 10)
    brief = brief_of(text("Olive Oil", 90), small, text("100 ml", 20), text("500 ml", 14))
    assert first_said(brief) == "It says: Olive Oil, 500 ml."


def test_a_receipt_whose_figures_are_doubtful_is_still_one():
    brief = brief_of("Item Qty Total", "Total ?2.50", "Change \ufffd")
    assert (
        brief.settled and first_said(brief).startswith("It is a receipt") and "Qty" not in first_said(brief)
    )


def test_no_secret_identifies_a_thing():
    assert "plum" not in first_said(brief := brief_of(heading("Password: plum-77"))) and not brief.whole
    assert not brief_of(heading("plum-77"), codes=["WIFI:S:Attic;P:plum-77;;"]).statements


def test_only_its_rows_make_a_page_a_receipt():
    brief = identifying_print(
        as_page("Corner Shop\nMilk | 1.20\nTotal | 1.20\nCash | 2.00"), english_vocabulary()
    )
    assert brief.settled and first_said(brief) == "It is a receipt, headed: Corner Shop. The total is 1.20."
    brief = brief_of(
        heading("River Surgery"), "\n".join(["we write to say that the total of your visits is due"] * 6)
    )
    assert brief.settled and first_said(brief) == "It is a page of text, headed: River Surgery."


@pytest.mark.parametrize(
    ("drafts", "said"),
    [
        (["RESERVE BANK OF INDIA", "5PP 020879", heading("₹100"), "2019"], "100 Indian rupee note."),
        (["?RESERVF BANK OF INDIA FIVE HUNDRED RUPEES"], "500 Indian rupee note."),
        (["FEDERAL RESERVE NOTE", "SERIES 2017", heading("20"), "TWENTY DOLLARS"], "20 US dollar note."),
        (["FEDERAL RESERVE NOTE", "10", "10", "ONE DOLLAR"], "1 US dollar note."),
        (["THE UNITED STATES OF AMERICA", "IN GOD WE TRUST", heading("ONE")], "1 US dollar note."),
        (["Bank of England", "I promise to pay the bearer", heading("£10"), "Ten Pounds"], "10 pound note."),
        (["BCE ECB EZB EKT EKP 2002", heading("50EURO")], "50 euro note."),
        (["NA2824199947", heading("5")], "5 euro note."),
        (["GB 71524098 C", heading("20"), "GB 71524098C"], "20 US dollar note."),
        (["RESERVE BANK OF INDIA", "5PP 020879"], UNSURE),
        (["RESERVE BANK OF INDIA", "5PP 020879", "2000"], UNSURE),
        (["RESERVE BANK OF INDIA", heading("?500")], UNSURE),
        (["RESERVE BANK OF INDIA", heading(f"50 {GAP}")], UNSURE),
        (["FEDERAL RESERVE NOTE", "J12345678A", "10", "10", "10"], UNSURE),
        (["RESERVE BANK OF INDIA", heading("10"), "ONE HUNDRED RUPEES"], SEVERAL),
        (["RESERVE BANK OF INDIA", heading("100"), "5PP 020879", "7AB 551442"], SEVERAL),
        (["FEDERAL RESERVE NOTE", "BCE ECB EZB", heading("20")], SEVERAL),
    ],
)
def test_a_note_s_value_is_given_only_when_its_print_agrees(drafts, said):
    brief = brief_of(*drafts)
    assert (first_said(brief), brief.settled, brief.doubtful) == (said, True, said in (UNSURE, SEVERAL))


@pytest.mark.parametrize(
    "words",
    [
        "RESERVE BANK OF FIJI\nTWENTY DOLLARS",
        "BANK OF CANADA\nTWENTY DOLLARS\nAB12345678",
        "RESERVE BANK OF AUSTRALIA\nLEGAL TENDER",
        "STATE BANK OF PAKISTAN\nTWENTY RUPEES",
        "CENTRAL BANK OF EGYPT\nTWENTY POUNDS",
        "CHILDREN BANK OF INDIA\nGUARANTEED BY THE CENTRAL GOVERNMENT",
        "FEDERAL RESERVE NOTE\nFOR MOTION PICTURE USE ONLY",
        "GIFT VOUCHER\nTwenty pounds sterling",
        "Bank of Scotland\nFlat 20 High Street",
        "Jacket\nEURO",
        "EURO\nE12345678901",
    ],
)
def test_other_money_and_look_alikes_are_not_called_notes(words):
    brief = brief_of(heading("20"), *words.split("\n"))
    assert not brief.settled and " note." not in first_said(brief)


def test_a_value_with_no_issuer_is_only_quoted():
    brief = brief_of(text("50", 100), "EURO")
    assert first_said(brief) == "It says: 50 EURO." and not brief.settled


@pytest.mark.parametrize(
    ("drafts", "said"),
    [
        (
            ["Static Watthour Meter", text("004059.9", 90), "kWh", "3200 imp/kWh", "No. 45183990"],
            "4059.9 kWh.",
        ),
        (["Gas meter", text("01234", 60), "m³"], "1234 m³. I see no decimal point."),
        ([text("36.8°C", 90), "Thermo"], "36.8 °C."),
        ([text("5.6", 90), "mmol/L", "10:42"], "5.6 mmol/L."),
        ([text("72.4 kg", 90)], "72.4 kg."),
        (
            [
                *(text(name, 14, (0, 40 + 110 * row)) for row, name in enumerate(["SYS", "DIA", "PULSE"])),
                *(
                    text(value, 90 - 15 * row, (99, 110 * row))
                    for row, value in enumerate(["128", "84", "67"])
                ),
            ],
            "SYS 128, DIA 84, PULSE 67.",
        ),
    ],
)
def test_a_display_gives_its_large_reading(drafts, said):
    brief = display_value(page_of(*drafts), english_vocabulary())
    assert first_said(brief) == f"It shows {said}" and brief == brief_of(*drafts)


@pytest.mark.parametrize("reading", ["?4059.9", f"4059 {GAP}", "4059 9", GAP])
def test_a_meter_s_serial_number_does_not_stand_in_for_a_doubtful_reading(reading):
    brief = display_value(
        page_of("Energy meter", text(reading, 90), text("45183990", 40)), english_vocabulary()
    )
    assert brief.doubtful and not any(map(str.isdigit, first_said(brief)))


@pytest.mark.parametrize(
    "drafts",
    [
        ["Flour", heading("500 g")],
        [heading("22"), "High Street"],
        ["Bake at 180°C for ten minutes"],
        ["Your electricity bill", "You used 310 kWh", heading("£84.20")],
        [heading("50"), "Temp staff wanted"],
    ],
)
def test_other_large_figures_are_no_display(drafts):
    assert not display_value(page_of(*drafts), english_vocabulary()).statements


WORDS = f"""Total cash change EXP use by MFG 12.50 £3 , . : - / 0 00 2027.03.04
03/04/27 MAR 31 sugar salt g kcal per 100 % kWh EURO 50 nuts free tel
020 account no. ½ ² ٣ ® ☑ 까지 ß ( ) {GAP} ?98765 ?9876.54 ~5.00 | | \n \n""".split(" ")


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(WORDS), max_size=25))
def test_any_print_gets_an_answer_with_no_doubtful_number_in_it(words):
    lines = [line for line in " ".join(words).split("\n") if line.strip(" |")]
    page = as_page("\n".join(lines)) if lines else page_of()
    asked = [("expiry",), ("price",), ("lookup", "nuts", True)]
    asked += [("lookup", about) for about in ("sugar", "phone number", "account number", "dose", "total", "")]
    facts = [fact_on(page, *each) for each in asked]
    assert all(fact.statements for fact in facts)
    for found in (*facts, identifying_print(page, english_vocabulary())):
        assert not any("9876" in each.text or GAP in each.text for each in found.statements)
