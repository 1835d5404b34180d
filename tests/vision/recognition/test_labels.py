import pytest

from vision.recognition.labels import Label, Verdict, weigh_label

CONTRADICTS, UNCONFIRMED, UNFAMILIAR, SILENT, AGREES = Verdict
BOX = "Velotrin|5 mg|28 tablets Norvale Pharma"
EAN, OTHER_EAN = "4006381333931", "5012345678900"


def label(text):
    """Lines are parted by bars, and codes follow a hash."""
    lines, *codes = text.split("#")
    return Label(tuple(filter(None, lines.split("|"))), tuple(codes))


@pytest.mark.parametrize(
    ("seen", "verdict"),
    [
        (BOX, AGREES),
        ("VELOTRIN 5MG|28 tablets Norvale Pharma", AGREES),
        (BOX + "|Lot 88123 EXP 03/2029", AGREES),
        ("Velotrin|5,0 mg", SILENT),
        ("Velotrin|20 mg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotrin|2.5 mg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotrin|0.5 mg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotrin|5 mcg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotrin|5 µg", CONTRADICTS),
        ("50 mg", CONTRADICTS),
        ("Camprazol|5 mg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotran|5 mg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotrinex|5 mg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotrin XR|5 mg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotrin Forte|5 mg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotrin|5 mg / 80 mg|28 tablets Norvale Pharma", CONTRADICTS),
        ("Velotrin|28 tablets Norvale Pharma", UNCONFIRMED),
        ("5 mg|28 tablets Norvale Pharma", UNCONFIRMED),
        ("", UNCONFIRMED),
    ],
)
def test_a_medicine_is_only_itself(seen, verdict):
    assert weigh_label(label(seen), [label(BOX), label(BOX), label("")], "my tablets") is verdict


@pytest.mark.parametrize(
    ("taught", "seen", "verdict"),
    [
        (["Sunvale|Pressed apple juice"], "Sunvale|Pressed orange juice", CONTRADICTS),
        (["Sunvale|Pressed apple juice"], "Sunvole|Pressed apple juice", AGREES),
        (["Sunvale|Pressed apple juice"], "Sunvale|Pressed", SILENT),
        (["Sunvale|Pressed apple juice"], "Daily News|Sunvale|Pressed apple juice|Weather today", SILENT),
        (["Sunvale|Pressed apple juice"], "", SILENT),
        (["Whole milk|3,5 % fat"], "Whole milk|1,5 % fat", CONTRADICTS),
        (["Sun cream|Factor 30"], "Sun cream|Factor 50", CONTRADICTS),
        (["Battery|AA"], "Battery|AAA", CONTRADICTS),
        (["10"], "20", CONTRADICTS),
        (["SALT"], "SUGAR", CONTRADICTS),
        (["", "", "LEMONADE 31.95"], "Sunvale", SILENT),
        (["Chopped tomatoes"], "Dog food with liver and rice", CONTRADICTS),
        (["Casio|12:30"], "Casio|18:45", SILENT),
        (["Fresh milk|03.04.2027"], "Fresh milk|11.05.2027", AGREES),
        (["Kitchen scale 120 g", "Kitchen scale 45 g"], "Kitchen scale 300 g", AGREES),
        (["Sunvale apple juice", "Serve chilled|Shake well"], "Serve chilled|Shake well", AGREES),
        (["Whole milk", "Energy 64 kcal|Calcium 120 mg"], "Whole milk", AGREES),
        ([""], "Anything at all 20 mg", UNFAMILIAR),
        ([""], "Sunvale", SILENT),
        ([f"#{EAN}"], "Whole milk|$12.99", UNFAMILIAR),
        ([f"#{EAN}"], "2 €", UNFAMILIAR),
        (["Oat drink"], f"#{EAN}", UNFAMILIAR),
        (["Sunvale"], "ale", SILENT),
        (["B 2"], "B 2", SILENT),
        (["阿司匹林 100 mg"], "布洛芬片 100 mg", CONTRADICTS),
        ([f"#{EAN}"], f"#{OTHER_EAN}", CONTRADICTS),
        ([f"Oat drink#{EAN}"], f"Oat drink#{OTHER_EAN}", CONTRADICTS),
        ([f"#{EAN}"], f"#(01)0{EAN}(21)77", AGREES),
        ([f"#{EAN}"], "#https://example.org", UNFAMILIAR),
        (["#shelf 1"], "#shelf 2", CONTRADICTS),
        ([f"{BOX}#{EAN}"], f"#{EAN}", AGREES),
        ([f"{BOX}#https://example.org"], "#https://example.org", UNCONFIRMED),
        (["Oat drink#https://example.org"], "Soya drink#https://example.org", CONTRADICTS),
        ([f"{BOX}#{EAN}"], f"Velotrin 20 mg#{EAN}", CONTRADICTS),
    ],
)
def test_a_replacement_contradicts_and_print_with_nothing_in_common_counts_against(taught, seen, verdict):
    assert weigh_label(label(seen), [label(text) for text in taught]) is verdict


def test_the_name_counts_when_the_views_could_not_be_read():
    assert weigh_label(label("Velotrin 20 mg"), [label("")], "Velotrin 5 mg") is CONTRADICTS
    assert weigh_label(label("Velotrin 5 mg"), [label("")], "Velotrin 5 mg") is SILENT
    assert weigh_label(label("Sleeping pills"), [label("")], "heart pills") is UNFAMILIAR


def test_a_view_taught_under_the_wrong_name_does_not_excuse_another_strength():
    taught = [label(BOX), label("Velotrin|20 mg")]
    assert weigh_label(label("Velotrin|20 mg"), taught, "Velotrin 5 mg") is CONTRADICTS
