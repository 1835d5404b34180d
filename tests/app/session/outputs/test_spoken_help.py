import pytest

from app.protocol import State
from app.session.core.view_state import ViewState
from app.session.outputs.spoken_help import help_text
from speech.vocabulary import english_vocabulary, parse_vocabulary


@pytest.mark.parametrize("state", State)
def test_help_names_what_can_be_said_now_and_nothing_else(state):
    view, vocabulary = ViewState(state=state), english_vocabulary()
    text = help_text(view, vocabulary).lower()
    assert all(vocabulary.word(name) in text for name in (*view.commands, "ask", "teach", "louder"))
    assert "go on" not in text and ("snap" in text) == ("snap" in view.commands)


def test_go_on_comes_first_when_there_is_more():
    assert help_text(ViewState(state=State.TOLD, more_parts=1), english_vocabulary()).startswith(
        "To hear the rest, say: go on."
    )


def test_a_translation_is_offered_only_its_own_phrases():
    text = help_text(ViewState(), parse_vocabulary('language = "de"\n[commands]\nstart = "los"', "de"))
    assert text.startswith("To begin a loop, say: los.") and "what is this" not in text.lower()
