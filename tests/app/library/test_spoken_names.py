import pytest

from app.library.spoken_names import names_meant

NAMES = ["my keys", "Blue mug", "red mug", "heart pills", "item 2", "item 12", "Zoë's tablets"]


@pytest.mark.parametrize(
    ("words", "meant"),
    [
        ("keys", ["my keys"]),
        ("the blue mug", ["Blue mug"]),
        ("mug", ["Blue mug", "red mug"]),
        ("hart pills", ["heart pills"]),
        ("item 2", ["item 2"]),
        ("item 3", []),
        ("green mug", []),
        ("?", []),
    ],
)
def test_words_name_a_taught_thing(words, meant):
    assert names_meant(words, NAMES) == meant
