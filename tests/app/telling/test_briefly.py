from dataclasses import replace

from app.telling.brief import briefly
from app.telling.facts import identifying_print
from app.telling.findings import Findings
from app.telling.identity import Identity
from app.telling.statements import arrange
from speech.vocabulary import english_vocabulary
from tests.support.pages import heading, page_of
from vision.reading.page import GAP, Defect

ENGLISH = english_vocabulary()


def answer(*drafts):
    page = replace(page_of(*drafts), defects=(Defect.UNCLEAR,))
    return arrange(
        briefly(Findings(Identity(has_print=True), page), identifying_print(page, ENGLISH), ENGLISH), ENGLISH
    )


def test_a_notes_value_is_all_that_is_said_of_it():
    assert answer("RESERVE BANK OF INDIA", GAP, "5PP 020879", heading("₹100")) == (
        "100 Indian rupee note.",
        (),
    )


def test_one_serial_number_does_not_make_a_note():
    assert "note" not in answer("GB 71524098C", heading("20"))[0]


def test_scraps_of_print_wait_for_go_on():
    say, more = answer(
        "?VRSEOVE 7", f"{GAP} ?wHol", "?COYERD ?IANIES", f"?l2 {GAP}", "?OFANIE 4", "?few ?sen 5"
    )
    assert say == "There is text that I cannot read. Say go on for the rest."
    assert "COYERD" in " ".join(more)
