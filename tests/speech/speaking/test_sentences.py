from hypothesis import given, settings
from hypothesis import strategies as st

from speech.speaking.sentences import MAX_CHARACTERS, pieces_of, sentences_of


def test_points_that_end_no_sentence():
    text = 'Dr. J. Smith paid $3.50 at example.org. He said "Go." Really?\n停。好'
    assert sentences_of(text) == [
        "Dr. J. Smith paid $3.50 at example.org.",
        'He said "Go."',
        "Really?",
        "停。",
        "好",
    ]


def test_the_first_sound_waits_only_for_a_clause():
    text = "This is a blue mug, and it says best before the ninth of March."
    assert pieces_of(text) == ["This is a blue mug,", "and it says best before the ninth of March."]
    assert pieces_of(text, opening=False) == [text]


@settings(max_examples=60, derandomize=True)
@given(st.lists(st.sampled_from(["mug", " ", " and ", ", ", ". ", "\n", "x" * 90, "é", "。"]), max_size=80))
def test_pieces_are_short_and_lose_no_letter(parts):
    pieces = pieces_of("".join(parts))
    assert all(0 < len(piece) <= MAX_CHARACTERS for piece in pieces)
    assert list(filter(str.isalpha, "".join(pieces))) == list(filter(str.isalpha, "".join(parts)))
