import pytest

from speech.errors import SpeechError
from speech.vocabulary import COMMANDS, Vocabulary, english_text, english_vocabulary, parse_vocabulary


def test_the_shipped_file_passes_the_checks_that_a_users_copy_must():
    vocabulary = parse_vocabulary(english_text(), "en.toml")
    assert vocabulary == english_vocabulary()
    assert [vocabulary.word(command) for command in COMMANDS] == list(COMMANDS)


def test_only_a_whole_utterance_is_a_command():
    vocabulary = english_vocabulary()
    assert vocabulary.command_for(" Stop! ") == "stop"
    assert vocabulary.command_for("Go to sleep.") == "sleep"
    assert vocabulary.command_for("stop sign") is None


def test_a_partial_file_keeps_the_rest_in_english():
    vocabulary = parse_vocabulary('[commands]\nsnap = ["Take it!", "snap"]\ntell = "what"', "mine")
    assert [vocabulary.word(command) for command in ("snap", "tell", "stop")] == ["take it", "what", "stop"]
    assert vocabulary.command_for("snap") == "snap"
    assert vocabulary.replies == english_vocabulary().replies


def test_fields_are_filled_once_and_stay_text():
    vocabulary = Vocabulary("en", {"snap": ("take it",)}, (), {"hint": "{name}: say {snap}. {0.__class__}"})
    assert vocabulary.reply("hint", name="{snap}") == "{snap}: say take it. {0.__class__}"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("", "empty"),
        ("version = 2", "Upgrade"),
        ("version = 1\nlanguage = en", "line 2"),
        ("language = 3", "language"),
        ("commands = 3", "must be a table"),
        ('[comands]\nstop = "halt"', "comands"),
        ('[commands]\nstopp = "halt"', "stopp"),
        ("[commands]\nstop = 3", "commands.stop"),
        ("[commands]\nstop = []", "empty phrase"),
        ('[commands]\nstop = "reset"', "both stop and reset"),
        ('[replies]\nno_such_reply = "x"', "no_such_reply"),
        (f'[replies]\n{next(iter(english_vocabulary().replies))} = "{{nmae}}"', "nmae"),
    ],
)
def test_a_mistake_is_named(text, named):
    with pytest.raises(SpeechError, match=f"^mine.toml.*{named}"):
        parse_vocabulary(text, "mine.toml")
