import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.telling.answer import Answer
from app.telling.findings import Findings
from app.telling.identity import Identity
from app.telling.opening import Opening, first_sentence
from app.telling.statements import arrange
from app.telling.wording import described, everything, name_statements
from speech.vocabulary import english_vocabulary, parse_vocabulary
from tests.support.pages import page_of, table
from vision.reading.page import GAP, Defect, PageCode

ENGLISH = english_vocabulary()
LONG = "Wash by hand in cool water. " * 30 + "Never tumble dry."
WIFI = "WIFI:S:Attic;P:plum-77;;"


def printed(page, description=None):
    return Findings(Identity(has_print=True), page, description)


def spoken(findings, vocabulary=ENGLISH):
    statements = described(everything(findings, vocabulary), findings, vocabulary)
    return arrange(statements, vocabulary, findings.begun)


CASES = [
    (Findings(Identity(object="mug"), page_of("MUG")), "This is the mug."),
    (Findings(Identity(object="Rex"), page_of("Dog")), "This is Rex. It says: Dog."),
    (
        Findings(Identity(colour="red", has_print=True), page_of("Notice", "No entry")),
        "It says: Notice. No entry. It is red.",
    ),
    (printed(page_of("1234 5670", codes=("12345670",))), "It has the barcode 1 2 3 4 5 6 7 0."),
    (
        printed(page_of("2.50", codes=("12345670",))),
        "It says: 2.50. It has the barcode 1 2 3 4 5 6 7 0.",
    ),
    (Findings(Identity(object="Pills 25"), page_of("2.5")), "This is Pills 25. It says: 2.5."),
    (printed(page_of("€")), "It says: €."),
    (
        printed(page_of(LONG, codes=("123456",))),
        f"It says: {LONG} It has the barcode 1 2 3 4 5 6.",
    ),
    (
        printed(page_of(codes=(PageCode("0042100005264", printed="04252614"),))),
        "It has the barcode 0 4 2 5 2 6 1 4.",
    ),
    (
        printed(page_of(f"Take {GAP} daily", defects=(Defect.GLARE,))),
        "It says: Take (unreadable) daily. I could not read all of it. "
        "There is glare on it. Tilt it a little.",
    ),
    (
        printed(page_of(GAP, defects=(Defect.SMALL,))),
        "There is text that I cannot read. The print is too small. Move closer.",
    ),
]


@pytest.mark.parametrize(("parts", "say"), CASES)
def test_sentences(parts, say):
    assert spoken(parts) == (say, ())


@pytest.mark.parametrize("defect", Defect)
def test_every_defect_is_put_into_words(defect):
    assert spoken(printed(page_of("Go", defects=(defect,))))[0].count(".") >= 2


def test_what_is_held_back_is_announced_and_nothing_is_lost():
    parts = Findings(Identity(object="scarf"), page_of(LONG, codes=("a", "b", "c", "d")))
    say, more = spoken(parts)
    assert "and more." in say and say.endswith("Say go on for the rest.") and len(say) < 250
    assert more == (f"It says: {LONG} Say go on for the rest.", "It has a code that says: d.")


@pytest.mark.parametrize(
    "reading",
    [
        page_of("pIum-T7", codes=(WIFI,)),
        page_of("Welcome", "Password: pIum-T7"),
        page_of(table("Network | Attic", "Password | pIum-T7")),
    ],
)
def test_a_printed_password_waits_to_be_asked_for(reading):
    parts = printed(reading, "A card with pIum-T7 on it")
    say, (secret,) = spoken(parts)
    assert "um-" not in say and "go on" in say and "pIum-T7." in secret
    assert Answer(say=say, more=(secret,), parts=parts).stored_row()["more"] == []


def test_a_sign_in_key_is_not_stored():
    answer = Answer(text="KRSX G5A", codes=("otpauth://totp/a?secret=KRSXG5A&issuer=b",))
    assert "KRSX" not in str(answer.stored_row()) and answer.row()["codes"] == list(answer.codes)


def test_a_description_replaces_a_guess_but_not_what_was_spoken():
    cup = Identity(guess="cup", colour="green")
    assert spoken(Findings(cup, description="A green mug"))[0] == "A green mug."
    begun = tuple(name_statements(cup, ENGLISH))
    assert spoken(Findings(cup, description="A mug", begun=begun))[0] == "This looks like a cup. A mug."


@pytest.mark.parametrize("identity", [Identity(object="pills"), Identity(maybe="pills")])
def test_a_taught_name_comes_before_its_text_its_defects_and_a_description(identity):
    findings = Findings(identity, page_of("Keep dry", defects=(Defect.BLURRED,)), "A white box")
    assert spoken(findings)[0].split(".")[0].endswith("the pills")


def test_the_first_sentence_waits_until_it_is_whole():
    assert first_sentence(page_of("Dear Dr. Amos, we are glad"), ENGLISH) is None
    assert first_sentence(page_of("It costs 4.50 now. You"), ENGLISH).text == "It says: It costs 4.50 now."
    assert first_sentence(page_of("The key is plum-77. You", codes=(WIFI,)), ENGLISH) is None


def test_a_reading_begins_early_on_prose_but_not_on_a_meters_plate():
    heard = []
    for page in (page_of("ACME Meters", "Type 18", "230 V"), page_of("Thank you for your letter. We are")):
        Opening((), ENGLISH, heard.append, prose_only=True).hear(page, True)
    assert heard == ["It says: Thank you for your letter."]


def test_answers_follow_the_vocabulary():
    german = parse_vocabulary('language = "de"\n[replies]\nanswer_text = "da steht: {text}"', "de.toml")
    assert spoken(printed(page_of("Halt")), german)[0] == "Da steht: Halt."


@settings(derandomize=True, deadline=None)
@given(
    st.text().filter(str.split),
    st.sampled_from(["", "WIFI:", "BEGIN:VCARD\n", "(17)", "http://", "tel:"]),
    st.text(),
)
def test_any_answer_is_printable_lines(text, start, code):
    say, more = spoken(printed(page_of(text, codes=(start + code,))))
    assert all(len(part.splitlines()) == 1 and "\x1b" not in part for part in (say, *more))
