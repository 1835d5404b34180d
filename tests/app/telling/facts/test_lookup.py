import re
from dataclasses import replace

import pytest

from app.telling.facts import Outcome
from app.telling.statements import Rank, caption
from tests.support.facts import fact_on, first_said
from tests.support.pages import heading, page_of, table, text
from vision.reading.page import Defect, Line
from vision.reading.place import Place

EUROPEAN = page_of(
    "Ingredients: oats, sugar, salt.",
    table(
        "Energy | 1680 kJ / 400 kcal | 504 kJ / 120 kcal | 6%",
        "Fat | 14 g | 4.2 g | 6%",
        "of which saturates | 2.1 g | ?0.6 g | 3%",
        "of which sugars | 22 g | 6.6 g | 7%",
        "Fibre | ?7 g | ?2.1 g | ",
        "Salt | <0.5 g | trace | 1%",
        heading="Typical values | per 100 g | per bar | %RI",
    ),
)
AMERICAN = """Serving size 2/3 cup (55g)
Amount per serving
Calories 230 Calories from Fat 72
Total Fat 8g | 10%
Saturated Fat 1g | 5%
Sodium Omg | 0%
Total Sugars 12g
Includes 10g Added Sugars | 20%
Protein 39
Vitamin D 2mcg 10% Calcium 260mg 20%
* Percent Daily Values are based on a 2,000 calorie diet.
Cholesterol Less than 300mg"""


@pytest.mark.parametrize(
    ("page", "about", "said"),
    [
        (EUROPEAN, "sugar", "Sugar: 22 g per 100 g, 6.6 g per bar."),
        (EUROPEAN, "calories", "Calories: 400 kcal per 100 g, 120 kcal per bar."),
        (EUROPEAN, "fat", "Fat: 14 g per 100 g, 4.2 g per bar."),
        (EUROPEAN, "saturated fat", "Saturated fat: 2.1 g per 100 g."),
        (EUROPEAN, "salt", "Salt: <0.5 g per 100 g, trace per bar."),
        (EUROPEAN, "fiber", "I see fiber, but cannot read the amount surely."),
        (AMERICAN, "calories", "Calories: 230 per serving."),
        (AMERICAN, "fat", "Fat: 8 g per serving."),
        (AMERICAN, "sugar", "Sugar: 12 g per serving."),
        (AMERICAN, "added sugar", "Added sugar: 10 g per serving."),
        (AMERICAN, "vitamin d", "Vitamin d: 2 mcg per serving."),
        (AMERICAN, "calcium", "Calcium: 260 mg per serving."),
        (AMERICAN, "protein", "I see protein, but cannot read the amount surely."),
        (AMERICAN, "salt", "I did not find salt, but it gives sodium. Sodium: 0 mg per serving."),
        (AMERICAN, "serving size", "It says: Serving size 2/3 cup (55g)."),
        ("Nährwerte | je 100 ml\nFett / Matières grasses | 3,5 g", "fat", "Fat: 3,5 g je 100 ml."),
        (" | 100 g\nProtein (g) | 7.2", "protein", "Protein: 7.2 g per 100 g."),
        ("Energy (kJ/kcal) | 1680/400", "calories", "Calories: 400 kcal."),
        ("Energy | 1680kJ/400kcal", "calories", "Calories: 400 kcal."),
        ("Energy | 1680 kJ\n | 400 kcal\nFat | 3 g", "calories", "Calories: 400 kcal."),
        ("Per 100 g: fat 3 g, sugars 12 g, salt 1 g", "sugar", "Sugar: 12 g per 100 g."),
        ("20g protein 5g sugar", "sugar", "Sugar: 5 g."),
        ("20g protein 5g sugar", "protein", "Protein: 20 g."),
        (page_of(text("Calories", 20, (0, 40)), text("230", 60, (300, 0))), "calories", "Calories: 230."),
        ("Vitamin B12 2.5µg 100%", "vitamin b twelve", "Vitamin b 12: 2.5 µg."),
        ("Energy (kJ) | 1680\nEnergy (kcal) | 400", "calories", "Calories: 400 kcal."),
        ("Energy | 1680", "calories", "I see calories, but cannot read the amount surely."),
        ("Fat | Sugars\n3.1g | 12g", "sugar", "Sugar: 12 g."),
        ("Sugars | 22 g | 6.6 g", "sugar", "Sugar: 22 g, 6.6 g. I could not tell what each column is for."),
    ],
)
def test_a_nutrient_is_given_with_its_unit_and_column(page, about, said):
    assert first_said(fact_on(page, "lookup", about)) == said


@pytest.mark.parametrize(
    ("page", "about"),
    [
        (AMERICAN, "cholesterol"),
        ("Ingredients: sugar, hazelnuts 13%, cocoa.", "sugar"),
        ("Sugars |\nProtein | 4 g", "sugar"),
        ("Saturated fat | 4 g", "fat"),
        ("Sea Salt 150 g", "salt"),
    ],
)
def test_another_row_s_amount_is_never_given(page, about):
    fact = fact_on(page, "lookup", about)
    assert fact.outcome is Outcome.ABSENT and not re.search(r"\d", first_said(fact))


@pytest.mark.parametrize("turn", [1j, -1, 0.96 + 0.28j])
def test_a_label_meets_its_value_in_another_block_however_the_page_is_turned(turn):
    page = page_of(text("Fat\nSugars", at=(0, 0)), text("14 g\n22 g", at=(400, 0)))

    def turned(word):
        return replace(word, place=Place.of(complex(*corner) * turn for corner in word.place.corners))

    blocks = [
        replace(b, lines=tuple(Line(tuple(map(turned, x.words))) for x in b.lines)) for b in page.blocks
    ]
    assert first_said(fact_on(replace(page, blocks=tuple(blocks)), "lookup", "sugar")) == "Sugar: 22 g."


@pytest.mark.parametrize(
    ("printed", "about", "said"),
    [
        ("Fax: 020 7946 0999 Tel: 020 7946 0123", "phone number", "Phone number: 020 7946 0123."),
        ("Questions? (555) 010-4477\n03-04-2027", "telephone number", "Telephone number: (555) 010-4477."),
        ("Call ?0800 123 456", "phone number", "I see the phone number, but cannot read it surely."),
        ("Sort code 20-30-40 Account No. 1234 5678", "account number", "Account number: 1234 5678."),
        ("Account number | Date\n99887766 | 03/04/2027", "account number", "Account number: 99887766."),
        ("IBAN GB29 NWBK 6016 1331 9268 19", "account number", "IBAN: GB29 NWBK 6016 1331 9268 19."),
        ("Account 1234 \ufffd", "account number", "I see the account number, but cannot read it surely."),
        ("Our ref: AB/123\nYour ref: X-77", "reference number", "Our ref: AB/123. Your ref: X-77."),
        ("Invoice date 03/04/2027\nInvoice # 5521", "invoice number", "Invoice number: 5521."),
        ("Membership no: 77-1203", "membership number", "Membership number: 77-1203."),
        ("Write to help@example.org today", "email address", "Email address: help@example.org."),
        ("Ibuprofen 200 mg\n16 tablets", "strength", "Strength: 200 mg."),
        ("Due date | 3 April 2027", "due date", "It says: Due date: 3 April 2027."),
        ("Amount due £4.00\nPlease pay by 3 April 2027", "due date", "It says: Please pay by 3 April 2027."),
        ("VAT Reg No 123456789\nVAT 20% 2.00", "tax", "It says: VAT 20% 2.00."),
        ("Gate | Seat\nB12 | 14C", "seat", "It says: Seat: 14C."),
        ("T: 0113 496 0000 F: 0113 496 0001", "phone number", "Phone number: 0113 496 0000."),
        ("Oats\n500 g", "weigh", "Weight: 500 g."),
        ("Dosage: 2 tablets daily.", "take", "It says: Dosage: 2 tablets daily."),
        ("Microwave for 3 minutes.", "cook", "It says: Microwave for 3 minutes."),
        ("Keep dry. Wash at 30 degrees. Do not iron.", "wash", "It says: Wash at 30 degrees."),
        ("Do not exceed the dose.\nTake 2 tablets daily.", "dose", "It says: Take 2 tablets daily."),
    ],
)
def test_numbers_and_sentences(printed, about, said):
    assert first_said(fact_on(printed, "lookup", about)) == said


def test_a_heading_brings_its_whole_part_and_no_more():
    page = page_of(
        heading("Dosage"), "Adults: 2 tablets.\nChildren: 1 tablet.", heading("Storage"), "Keep dry."
    )
    assert (
        first_said(fact_on(page, "lookup", "dose"))
        == "It says: Dosage. Adults: 2 tablets. Children: 1 tablet."
    )


def test_a_doubtful_dose_is_a_gap():
    fact = fact_on("Dose: take ?2 tablets.", "lookup", "dose")
    assert fact.outcome is Outcome.DOUBTFUL and "take (unreadable) tablets" in first_said(fact)


@pytest.mark.parametrize(
    ("printed", "about", "said"),
    [
        ("Oat bar\nMay contain nuts. Keep dry.", "nuts", "It says: May contain nuts."),
        ("Ingredients: oats, ALMONDS.", "nuts", "It says: Ingredients: oats, ALMONDS."),
        ("Ingredients: oats, ?almonas.", "nuts", "It says: Ingredients: oats, almonas."),
        ("Zutaten: Zucker, Haselnüsse.", "nuts", "It says: Zutaten: Zucker, Haselnüsse."),
        ("Nut free\nContains cashews.", "nuts", "It says: Contains cashews. Nut free."),
        ("Traces of nuts.", "peanuts", "It says: Traces of nuts."),
        ("Free from:\nEgg\nGluten", "gluten", "It says: Free from: Gluten."),
        ("May contain\nsesame", "sesame", "It says: May contain sesame."),
        ("GLUTEN\nFREE", "gluten", "It says: GLUTEN FREE."),
        ("Sugar free\nAlmonds", "nuts", "It says: Almonds."),
        ("Made with whey.", "dairy", "It says: Made with whey."),
        ("May contain sesame.", "sesame seeds", "It says: May contain sesame."),
        (
            "Contains whey.\nMay contain cashews.",
            "nuts or milk",
            "It says: May contain cashews. It says: Contains whey.",
        ),
        ("With dried kiwis.", "kiwi", "It says: With dried kiwis."),
    ],
)
def test_whether_it_contains_something_is_answered_in_its_own_words(printed, about, said):
    assert first_said(fact_on(printed, "lookup", about, whether=True)) == said


def test_of_two_things_the_one_that_was_not_found_is_named():
    said = first_said(fact_on("Contains whey.", "lookup", "nuts or milk", whether=True))
    assert said.startswith("It says: Contains whey. I did not find nuts in what I could read.")


def test_a_long_list_is_announced_by_the_word_to_listen_for():
    page = page_of(
        "Ingredients: oats, sugar, oil, syrup, rice, salt, honey, wheat, barley, hazel-\nnuts, figs, dates."
    )
    assert first_said(fact_on(page, "lookup", "nuts", whether=True)).startswith(
        "It mentions hazelnuts. It says:"
    )


@pytest.mark.parametrize(
    ("defects", "extent"),
    [
        ((), "I read all the print in view, but there may be more on another side."),
        ((Defect.CUT,), "I could not read all of it."),
    ],
)
def test_it_never_says_that_a_thing_is_free_of_something(defects, extent):
    page = page_of("Nutrition. Ingredients: coconut, nutmeg.", defects=defects)
    fact = fact_on(page, "lookup", "nuts", whether=True)
    assert fact.outcome is Outcome.ABSENT
    assert first_said(fact) == f"I did not find nuts in what I could read. {extent}"


@pytest.mark.parametrize("about", ["password", "pin number", "network", "attic", "plum", "account number"])
@pytest.mark.parametrize(
    "page",
    [
        "Network Attic, password: plum-77",
        "Account PIN: plum-77",
        "Network | Attic\nPassword | plum-77",
        page_of("Attic network pasvvord plum-77", codes=["WIFI:S:Attic;P:plum-77;;"]),
    ],
)
def test_a_secret_is_spoken_only_on_request(page, about):
    fact = fact_on(page, "lookup", about)
    assert "77" not in caption(each for each in fact.statements if each.rank is not Rank.SECRET)


def test_a_secret_that_was_asked_for_waits_for_go_on():
    (statement,) = fact_on("Password: plum-77", "lookup", "password").statements
    assert statement.rank is Rank.SECRET and "plum-77" in statement.text
