import pytest

from vision.recognition.labels import Verdict
from vision.recognition.matching import Likeness, Match, Rule

CONTRADICTS, UNCONFIRMED, UNFAMILIAR, SILENT, AGREES = Verdict
RULE = Rule({}, {}, 0, lead_weight=0.3)
CLEAR, DOUBTFUL, FAR = Likeness(18, 1), Likeness(12, -1.2), Likeness(9, -7)


@pytest.mark.parametrize(
    ("likenesses", "match"),
    [
        ({}, None),
        ({"a": FAR}, None),
        ({"a": DOUBTFUL}, Match("a", sure=False)),
        ({"a": DOUBTFUL, "b": CLEAR}, Match("b", sure=True, strong=True)),
        ({"a": Likeness(18, -0.3)}, Match("a", sure=True, strong=False)),
        ({"a": Likeness(18, -0.9)}, Match("a", sure=False)),
        ({"a": Likeness(18, -0.9), **dict.fromkeys("bcd", FAR)}, Match("a", sure=True)),
        ({"a": Likeness(18, 1, counter_rank=17.9)}, Match("a", sure=False)),
        ({"a": CLEAR, "b": CLEAR}, Match("a", sure=False)),
    ],
)
def test_by_looks_alone(likenesses, match):
    assert RULE.decide(likenesses) == match


@pytest.mark.parametrize(
    ("likenesses", "verdicts", "match"),
    [
        ({"a": CLEAR}, {"a": CONTRADICTS}, None),
        ({"a": CLEAR}, {"a": UNCONFIRMED}, Match("a", sure=False)),
        ({"a": DOUBTFUL}, {"a": AGREES}, Match("a", sure=True, strong=True)),
        ({"a": DOUBTFUL}, {"a": UNFAMILIAR}, None),
        ({"a": CLEAR}, {"a": UNFAMILIAR}, Match("a", sure=False)),
        ({"a": Likeness(18, 9)}, {"a": UNFAMILIAR}, Match("a", sure=True, strong=False)),
        ({"a": CLEAR, "b": CLEAR}, {"a": SILENT, "b": AGREES}, Match("b", sure=True, strong=True)),
        ({"a": CLEAR, "b": CLEAR}, {"a": AGREES, "b": AGREES}, Match("a", sure=False)),
        ({"a": CLEAR, "b": Likeness(17, 1)}, {"a": CONTRADICTS, "b": SILENT}, None),
        (
            {"a": CLEAR, "b": Likeness(17, 1)},
            {"a": CONTRADICTS, "b": AGREES},
            Match("b", sure=True, strong=True),
        ),
    ],
)
def test_with_labels(likenesses, verdicts, match):
    assert RULE.judge(likenesses, verdicts) == match


def test_no_label_is_read_for_what_looks_nothing_like_it():
    assert RULE.within_reach({"a": FAR, "b": DOUBTFUL}) == ["b"]
