import pytest

from app.telling.facts import Outcome
from tests.support.facts import fact_on, first_said
from tests.support.pages import page_of, table, text

PASSED, AHEAD = "That has passed.", "That has not passed."
AS_PRINTED = "Its figures can be read in more than one order."


@pytest.mark.parametrize(
    ("printed", "said"),
    [
        ("Packed 02 MAR 2026\nUse by 17 MAR 2026", f"Use by 17 March 2026. {PASSED}"),
        ("EXP 2027-01-09 MFG 2025-01-10", f"The expiry date is 9 January 2027. {AHEAD}"),
        ("MFG.DATE:JAN.2025\nEXP.DATE:DEC.2027", f"The expiry date is December 2027. {AHEAD}"),
        ("LOT 4471 EXP06/2026", f"The expiry date is June 2026. {AHEAD}"),
        ("Lot A1123\nEXP 05/26", f"The expiry date is May 2026. {PASSED}"),
        ("EXP 2027/03", f"The expiry date is March 2027. {AHEAD}"),
        ("BBE 08 2027", f"Best before August 2027. {AHEAD}"),
        ("Best before end: NOV 27", f"Best before November 2027. {AHEAD}"),
        ("BEST BY OCT 05 2026 14:22", f"Best before 5 October 2026. {AHEAD}"),
        ("BEST IF USED BY 12JAN27", f"Best before 12 January 2027. {AHEAD}"),
        ("BB/MA 2027 MR 04", f"Best before 4 March 2027. {AHEAD}"),
        ("Use by 25/12/26", f"Use by 25 December 2026. {AHEAD}"),
        ("Use by 15 June 2026", "Use by 15 June 2026. That is today."),
        ("Display until 21 DEC Use by 23 DEC", "Use by 23 December. I see no year."),
        ("Mindestens haltbar bis:\n03.04.27", f"Best before 3 April 2027. {AHEAD}"),
        ("À consommer jusqu’au 01/07/2026", f"Use by 1 July 2026. {AHEAD}"),
        ("Consumir preferentemente antes del 4 ENE 2027", f"Best before 4 January 2027. {AHEAD}"),
        ("Da consumarsi preferibilmente entro il 02.05.26", f"Best before 2 May 2026. {PASSED}"),
        ("THT 01-02-2027", f"Best before 1 February 2027. {AHEAD}"),
        ("26.05.01 부터\n26.11.02 까지", f"The expiry date is 2 November 2026. {AHEAD}"),
        ("賞味期限 2027年3月4日", f"Best before 4 March 2027. {AHEAD}"),
        ("EXP (MM/DD/YY) 03/04/27", f"The expiry date is 4 March 2027. {AHEAD}"),
        ("EXP 20270304", f"The expiry date is 4 March 2027. {AHEAD}"),
        ("EXP 2027 0304", f"The expiry date is 4 March 2027. {AHEAD}"),
        ("Expiry date | 30.11.2026", f"The expiry date is 30 November 2026. {AHEAD}"),
        ("Use by ~12.05.2026 19.05.2026", f"Use by 19 May 2026. {PASSED}"),
        ("Best before 03/04/27", f"Best before 03/04/27. {AHEAD} {AS_PRINTED}"),
        ("Best before 03/09/2026", f"Best before 03/09/2026. {AS_PRINTED}"),
        ("EXP 24.10.27", f"The expiry date is 24.10.27. {AS_PRINTED}"),
        ("Best by / Consumir antes de 03/09/2026", f"Use by 03/09/2026. {AS_PRINTED}"),
        ("MFG/EXP: 01.2025/12.2027", f"The expiry date is December 2027. {AHEAD}"),
        ("EXP 12/27", f"The expiry date is 12/27. {AS_PRINTED}"),
    ],
)
def test_the_date_that_counts_is_said_with_whether_it_has_passed(printed, said):
    fact = fact_on(printed, "expiry")
    assert (fact.outcome, first_said(fact)) == (Outcome.FOUND, said)


def test_dates_under_their_labels_go_by_column():
    page = page_of(table("17.03.2027 | 18.03.2026", heading="Expiry | Packed"))
    assert first_said(fact_on(page, "expiry")).startswith("The expiry date is 17 March 2027.")


def test_a_stamp_that_slipped_a_line_does_not_make_the_packing_date_the_expiry():
    page = page_of(
        text("MFG", at=(0, 0)), text("EXP 2026.01.20", at=(0, 32)), text("2027.01.19", at=(56, 64))
    )
    assert "19 January 2027" in first_said(fact_on(page, "expiry"))


@pytest.mark.parametrize(
    ("printed", "said"),
    [
        (
            "Milk\n2026.06.25 F2",
            "The date is 25 June 2026. That has not passed. I could read no label for it.",
        ),
        (
            "2027.01.19\n2026.01.20",
            "The date is 19 January 2027. That has not passed. It is the later of two",
        ),
        ("2026.01.10/2027.01.09", "The date is 9 January 2027."),
        ("13/01/26-14/09/26", "The date is 14/09/26."),
        ("06.25. 04:27 F1", "The date is 25 June. I see no year."),
        ("Brot\n21.06.", "The date is 21 June. I see no year."),
        ("Packed by Mill Foods\n25 JUN 2026", "The date is 25 June 2026."),
    ],
)
def test_a_date_with_no_label_is_given_as_such(printed, said):
    assert first_said(fact_on(printed, "expiry")).startswith(said)


@pytest.mark.parametrize(
    "printed",
    [
        "EXP ?2027.03.04\nMFG 2026.03.04",
        "2026.03.04\n?2027.03.04",
        "2026.03.04\n2027.0",
        "EXP 2027.10.1",
        "EXP 31.02.2027",
        "Use by 17 MAR 20Z7",
        "Use by 26.11. \ufffd",
        "Use by \ufffd",
        "EXP 2025.01.01\nMFG 2026.01.01",
        "EXP 13.01.2027\nEXP 13.02.2027",
    ],
)
def test_a_date_in_doubt_is_not_spoken(printed):
    fact = fact_on(printed, "expiry")
    assert fact.outcome is Outcome.DOUBTFUL and not any(map(str.isdigit, first_said(fact)))


@pytest.mark.parametrize(
    "printed",
    [
        "PROD DATE: 05.05.2026",
        "Packing date\nStore cool\n15.02.2026",
        "Date of birth 14/02/1990",
        "Date: 14/02/2026",
        "14/02/2026\nTotal 5.00\nCash 10.00\nChange 5.00",
        "Fat 12.25 g\nLot 120327\n5 012345 678900",
        "It costs 12.05.",
        "Serves 2 May contain nuts",
        "Tel 01.12.26.33.10",
    ],
)
def test_other_dates_and_numbers_are_not_taken_for_it(printed):
    fact = fact_on(printed, "expiry")
    assert fact.outcome is Outcome.ABSENT and not any(map(str.isdigit, first_said(fact)))


def test_a_date_whose_year_is_unread_is_given_with_no_verdict():
    fact = fact_on("Use by 17 MAR \ufffd", "expiry")
    assert fact.outcome is Outcome.DOUBTFUL
    assert first_said(fact) == "Use by 17 March. I could not read what follows, which may be the year."


def test_the_pack_may_say_where_the_date_is_or_how_long_it_keeps():
    fact = fact_on("Best before: see lid. Keep cool.", "expiry")
    assert fact.outcome is Outcome.ABSENT and first_said(fact).endswith("It says: Best before: see lid.")
    fact = fact_on("PKD 03/2026\nBest before 9 months from packaging", "expiry")
    assert (
        first_said(fact)
        == "It says: Best before 9 months from packaging. It was made or packed on March 2026."
    )


def test_a_code_s_date_is_used():
    page = page_of("EXP ?03.2021", codes=["(01)05012345678900(17)270331"])
    assert first_said(fact_on(page, "expiry")) == f"The expiry date is 31 March 2027. {AHEAD}"


def test_two_readings_of_a_doubtful_date_can_be_compared():
    one, same, other = (
        fact_on(f"EXP ?{day}", "expiry").value for day in ("2027.03.04", "2027-03-04", "2027.08.04")
    )
    assert one == same != other
