import numpy as np
import pytest

from app.touching.matching import best_label, names_label
from vision.panels.label import Label

PANEL = "START/+30s|Stop Clear|Delay Start|5|-1|1|21|2 ABC|Add 30 Sec|Defrost|CH+|CH-|CH|ctrl|Key Lock|A"
LABELS = [Label(text, np.array([0, 9, 9 + 4j, 4j])) for text in PANEL.split("|")]


@pytest.mark.parametrize(
    ("words", "text"),
    [
        ("start button", "START/+30s"),
        ("delay start", "Delay Start"),
        ("five", "5"),
        ("number five", "5"),
        ("five key", "5"),
        ("one", "1"),
        ("minus one", "-1"),
        ("first floor", "1"),
        ("twenty one", "21"),
        ("two", "2 ABC"),
        ("clear", "Stop Clear"),
        ("add thirty seconds", "Add 30 Sec"),
        ("de frost", "Defrost"),
        ("defrosts", "Defrost"),
        ("channel plus", "CH+"),
        ("CH", "CH"),
        ("control key", "ctrl"),
        ("key lock button", "Key Lock"),
        ("letter a", "A"),
        ("three", None),
        ("thirty", None),
        ("add twenty seconds", None),
        ("step", None),
        ("keys", None),
        ("", None),
    ],
)
def test_words_find_their_label_and_no_other(words, text):
    label = best_label(words, LABELS)
    assert (label and label.text) == text


def test_only_words_for_print_name_a_label():
    assert all(map(names_label, ("start button", "number five", "milk label")))
    assert not any(map(names_label, ("house key", "keys", "button", "mug")))
