import pytest

from vision.reading.page import GAP, Line, Reading, Trust, Word


def reading(*lines):
    return Reading(tuple(Line(tuple(Word(word, Trust.SURE) for word in line.split())) for line in lines))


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
    assert reading(*lines).text == text


def test_a_doubtful_word_is_spoken_but_a_doubtful_number_is_not():
    words = (
        Word("Take", Trust.SURE),
        Word("12", Trust.DOUBTFUL),
        Word("x", Trust.UNREAD),
        Word("drops", Trust.DOUBTFUL),
    )
    doubted = Reading((Line(words),))
    assert (doubted.lines, doubted.text, doubted.blocks) == (
        ("Take",),
        "Take 12 drops",
        [f"Take {GAP} drops"],
    )
