import pytest

from app.telling.page_words import passages
from speech.vocabulary import english_vocabulary
from tests.support.pages import heading, page_of, said, table
from vision.reading.page import GAP


def test_a_passage_is_a_sentence_or_a_row_and_knows_its_words():
    page = page_of(
        heading("Oat bars"), "Ask Dr. Lee. Keep in a re-\nfrigerator", table("Fat | 14 g", "Salt | 1 g")
    )
    found = passages(page, english_vocabulary())
    texts = ["Oat bars.", "Ask Dr. Lee.", "Keep in a refrigerator.", "Fat, 14 g.", "Salt, 1 g."]
    assert [passage.text for passage in found] == texts
    assert tuple(word for passage in found for word in passage.words) == page.words
    assert [page.blocks.index(passage.block) for passage in found] == [0, 1, 1, 2, 2]


@pytest.mark.parametrize(
    ("block", "text"),
    [
        ("Tea ~£3.20 £2.10", "Tea, crossed out: £3.20, £2.10."),
        ("☐Yes ☑Not ☑known", "not ticked: Yes, ticked: Not known."),
        (f"Take {GAP} ?12 daily", f"Take {GAP} daily."),
        (table("Iron | 1 | 2", heading="Pill | Noon | Night"), "Pill, Noon, Night. Iron, 1, 2."),
        (
            table("Iron | | 2", heading="Pill | Noon | Night"),
            "Pill, Noon, Night. Iron, Noon: blank, Night: 2.",
        ),
        (table("Iron | 1 | ", heading="Pill | Noon | Night"), "Pill, Noon, Night. Iron, Noon: 1."),
        (table("Hat | 1 | 2 | 3", heading=" | S | M | L"), "S, M, L. Hat, S: 1, M: 2, L: 3."),
        (table("A | 1 | 2", "B | | 4", "C | 5 | 6"), "A, 1, 2. B, blank, 4. C, 5, 6."),
        (table("Asthma | ☐ | ☑", heading=" | Yes | No"), "Yes, No. Asthma, Yes: ☐, No: ☑."),
        (table("Quay | - | 07:58"), "Quay, blank, 07:58."),
    ],
)
def test_marks_and_cells_are_put_into_words(block, text):
    assert said(page_of(block)) == text
