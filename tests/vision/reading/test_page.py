import pytest

from tests.support.pages import page_of, said
from vision.reading.page import GAP


@pytest.mark.parametrize(
    ("lines", "text"),
    [
        (("some medi-", "cine here"), "some medicine here"),
        (("EMER-", "GENCY"), "EMERGENCY"),
        (("Anglo-", "Saxon"), "Anglo-Saxon"),
        (("take 1-", "2 tablets"), "take 1-2 tablets"),
        (("a 5-", "day course"), "a 5-day course"),
        (("wait -", "then go"), "wait - then go"),
    ],
)
def test_words_split_at_a_line_end_are_joined(lines, text):
    assert page_of("\n".join(lines)).text == text


def test_a_doubtful_word_is_spoken_but_a_doubtful_number_is_not():
    page = page_of(f"Take ?12 {GAP} ?drops")
    assert (page.lines, page.text, said(page)) == (("Take",), "Take 12 drops", f"Take {GAP} drops.")
