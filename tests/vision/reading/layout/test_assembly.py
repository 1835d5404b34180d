"""The layout is given the words and their places, so that no network runs."""

from random import Random

import numpy as np
import pytest

from app.telling.page_words import passages
from speech.vocabulary import english_vocabulary
from tests.support.pages import said
from vision.reading.layout.assembly import assemble_page
from vision.reading.layout.reading_order import in_reading_order
from vision.reading.page import Trust
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Scene, Sheet
from vision.reading.transcription.pieces import Piece
from vision.reading.transcription.strip_word import StripWord

LETTER_PX, HEIGHT_PX, PITCH_PX = 10, 24, 30


def laid_out(drawing, degrees=0, taper=0.0, rows_read=None):
    """The page of a drawing in characters, in which three spaces part the pieces, and dashes are a rule."""
    paper, pieces = np.full((600, 900, 3), 230, np.uint8), {}

    def seen(x, row):
        y = (row - 4) * PITCH_PX * (1 + taper * (x / 450 - 0.5))
        return complex(x + 20, y + 200) * np.exp(1j * np.radians(degrees))

    row = 0
    for line in drawing.strip("\n").split("\n"):
        if set(line) == {"-"}:
            paper[round(seen(0, row - 0.5).imag)] = 60
            continue
        column = 0
        for part in line.split("   "):
            if text := part.strip():
                left = (column + part.index(text)) * LETTER_PX
                start, end = seen(left, row), seen(left + len(text) * LETTER_PX, row)
                region = Region(
                    (start + end) / 2, (end - start) / abs(end - start), abs(end - start), HEIGHT_PX
                )
                words, at = [], 0
                for word in text.split():
                    words.append(StripWord(word, Trust.SURE, at / len(text), (at + len(word)) / len(text)))
                    at += len(word) + 1
                pieces[region] = Piece(region, words)
            column += len(part) + 3
        row += 1
    rows = in_reading_order(list(pieces))
    read = [[pieces[region] for region in row.regions] for row in rows[:rows_read]]
    return assemble_page(Sheet(Scene.of(paper), None), rows, read, [])


DOSES = """
Adults and the elderly       15 ml three times a day
Children over six years      5 ml at bedtime
Younger children             Ask a pharmacist first
"""
PRICES = """
Tea                                   1.20
Toasted sandwich                      4.75
Scone with jam                        2.60
Soup                                  3.90
Mineral water                         1.05
"""
PROSE = """
The bridge will be shut      Swimming lessons start
for two weeks in April,      again on Monday. Bring a
and buses will go round      towel and a coin for the
by the station.              lockers.
"""
CASES = {
    DOSES: "Adults and the elderly, 15 ml three times a day. Children over six years, 5 ml at bedtime. "
    "Younger children, Ask a pharmacist first.",
    PROSE: "The bridge will be shut for two weeks in April, and buses will go round by the station. "
    "Swimming lessons start again on Monday. Bring a towel and a coin for the lockers.",
    """
Adults and children      Take one tablet
over twelve years        every four hours
Younger children         Do not use unless
                         a doctor says so
""": "Adults and children over twelve years, Take one tablet every four hours. "
    "Younger children, Do not use unless a doctor says so.",
    """
adults and children      take 2 caplets
12 years and older       twice daily
---
children 6 to 11         take 1 caplet
years                    once daily
---
children under 6         ask a doctor
""": "adults and children 12 years and older, take 2 caplets twice daily. "
    "children 6 to 11 years, take 1 caplet once daily. children under 6, ask a doctor.",
    """
dogs under 10 kg         half a tablet daily
dogs 10 to 25 kg         one tablet daily
dogs over 25 kg          two tablets daily
""": "dogs under 10 kg, half a tablet daily. dogs 10 to 25 kg, one tablet daily. "
    "dogs over 25 kg, two tablets daily.",
    """
• Keep upright           • Serve chilled
• Shake before use       • Recycle the lid
""": "• Keep upright. • Shake before use. • Serve chilled. • Recycle the lid.",
    """
Tablet        Morning      Night
Iron          10 mg        10 mg
Zinc                       25 mg
""": "Tablet, Morning, Night. Iron, 10 mg, 10 mg. Zinc, Morning: blank, Night: 25 mg.",
    """
Calories 90 Calories from Fat 20
Total Fat 2g                  3%
Sodium 95mg                   4%
""": "Calories 90 Calories from Fat 20. Total Fat 2g, 3%. Sodium 95mg, 4%.",
    """
Drink         Small Large
Tea           1.20   1.60
Cocoa         2.10   2.70
""": "Drink, Small, Large. Tea, 1.20, 1.60. Cocoa, 2.10, 2.70.",
    """
From:             To:
Ann Lee           Sam Roy
Leeds             York
""": "From: Ann Lee Leeds. To: Sam Roy York.",
    "Tea..........1.20\nCocoa ...... 2.10": "Tea, 1.20. Cocoa, 2.10.",
    """
Age              Dose
---
Adults           Two spoons daily
Children         One spoon daily
---
Infants          None at all
""": "Age, Dose. Adults, Two spoons daily. Children, One spoon daily. Infants, None at all.",
    """
adults and children      2 tablets
12 years and older
---
children 6 to 11         1 tablet
---
younger children         none
""": "adults and children 12 years and older, 2 tablets. children 6 to 11, 1 tablet. younger children, none.",
    """
Dish       Nuts     Milk
Pesto      Y        Y
Flan       N        Y
Sorbet              N
""": "Dish, Nuts, Milk. Pesto, Y, Y. Flan, N, Y. Sorbet, Nuts: blank, Milk: N.",
    "Take 2\nMay cause drowsiness": "Take 2. May cause drowsiness.",
    "TAKE 2\nMAY CAUSE DROWSINESS": "TAKE 2. MAY CAUSE DROWSINESS.",
    "TAKE 2\nTABLETS DAILY": "TAKE 2 TABLETS DAILY.",
    "Never take more than\n4 tablets\nin one day": "Never take more than 4 tablets in one day.",
    "The shop will open again on 2\nMay, when the floor has been\nlaid.": "The shop will open again on 2 "
    "May, when the floor has been laid.",
}


@pytest.mark.parametrize("drawing", CASES, ids=lambda drawing: "_".join(drawing.split()[:4]))
def test_tables_are_read_by_row_and_prose_by_column(drawing):
    assert said(laid_out(drawing)) == CASES[drawing]


def cells(block):
    return [[cell.text for cell in row] for row in block.rows]


@pytest.mark.parametrize(("degrees", "taper"), [(0, 0.4), (12, -0.4), (130, 0.3)])
def test_a_price_keeps_to_its_row_at_a_slant(degrees, taper):
    (table,) = laid_out(PRICES, degrees, taper).blocks
    assert cells(table) == [[line[:30].strip(), line[30:].strip()] for line in PRICES.strip().split("\n")]


def test_a_nutrition_table_has_its_heading_and_its_cells():
    (table,) = laid_out("""
                        per        per
                        100 g      slice
Carbohydrate            45 g       18 g
of which sugars         3.1 g      1.2 g
""").blocks
    assert [cell.text for cell in table.heading] == ["", "per 100 g", "per slice"]
    assert cells(table) == [["Carbohydrate", "45 g", "18 g"], ["of which sugars", "3.1 g", "1.2 g"]]


def test_a_receipt_has_no_heading_and_a_long_name_keeps_its_price():
    shop, table = laid_out("""
      CORNER SHOP

MILK                 1.10
WHOLEMEAL LOAF LARGE 2.35
TOTAL                3.45
""").blocks
    assert (shop.kind, table.heading) == ("label", None)
    assert cells(table) == [["MILK", "1.10"], ["WHOLEMEAL LOAF LARGE", "2.35"], ["TOTAL", "3.45"]]


@pytest.mark.parametrize("drawing", [DOSES, PRICES, PROSE], ids=["doses", "prices", "prose"])
def test_a_page_that_is_partly_read_is_the_start_of_the_whole(drawing):
    starts = [laid_out(drawing, rows_read=count).text for count in range(1, 6)]
    assert starts[-1] and all(laid_out(drawing).text.startswith(start) for start in starts)


@pytest.mark.parametrize("seed", range(12))
def test_no_word_is_lost_or_repeated_however_print_is_scattered(seed):
    random = Random(seed)
    texts = ("Tea", "of which", "4.50", "12 g", "and", "Total:", "•", "-", "Two Names", "it runs on here.")
    lines = [
        "".join(" " * random.choice((3, 3, 4, 9)) + random.choice(texts) for _ in range(random.randint(1, 4)))
        for _ in range(random.randint(1, 9))
    ]
    page = laid_out("\n".join(lines), random.uniform(-30, 30), random.uniform(-0.3, 0.3))
    assert sorted(word.text for word in page.words) == sorted(" ".join(lines).split())
    assert [word for passage in passages(page, english_vocabulary()) for word in passage.words] == list(
        page.words
    )
