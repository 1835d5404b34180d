import pytest

from app.protocol import State
from app.session.core.view_state import ViewState
from app.session.outputs.spoken_help import help_parts
from speech.vocabulary import english_vocabulary, parse_vocabulary


@pytest.mark.parametrize("state", State)
def test_help_names_what_can_be_said_now_and_nothing_else_a_little_at_a_time(state):
    view, vocabulary = ViewState(state=state), english_vocabulary()
    parts = help_parts(view, vocabulary)
    text = " ".join(parts).lower()
    assert all(vocabulary.word(name) in text for name in (*view.commands, "ask", "teach", "louder"))
    assert "go on" not in text and ("snap" in text) == ("snap" in view.commands)
    assert len(parts[0].split()) <= 35


def test_go_on_comes_first_when_there_is_more():
    first = help_parts(ViewState(state=State.TOLD, more_parts=1), english_vocabulary())[0]
    assert first.startswith("To hear the rest, say: go on.")


def test_a_translation_is_offered_only_its_own_phrases():
    german = parse_vocabulary('language = "de"\n[commands]\nstart = "los"', "de")
    text = " ".join(help_parts(ViewState(), german))
    assert text.startswith("To begin a loop, say: los.") and "what is this" not in text.lower()


def test_help_goes_on_when_it_is_asked_again_and_starts_anew_later(rig):
    rig.command("help", "help", "reset", "help")
    first, second, _, again = rig.said
    assert first == again != second and first.endswith("For more, say help again.")
