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


def test_a_command_may_be_repeated_or_come_with_a_courtesy():
    vocabulary = english_vocabulary()
    assert {vocabulary.command_for(text) for text in ("Stop, stop!", "stop please", "Okay, stop")} == {"stop"}
    assert {vocabulary.command_for(text) for text in ("stop start", "please", "do not stop")} == {None}


def test_yes_and_no_count_only_when_asked():
    vocabulary = english_vocabulary()
    assert [vocabulary.command_for(text) for text in ("yes", "nope")] == [None, None]
    assert [vocabulary.command_for(text, asked=True) for text in ("yes please", "nope", "stop")] == [
        "yes",
        "no",
        "stop",
    ]


def test_a_users_phrase_outranks_every_default_that_the_first_release_lacked():
    text = '[commands]\ntell = ["what is this", "yes"]\nstart = ["start over", "stop please"]'
    vocabulary = parse_vocabulary(text, "mine")
    said = ("what is this", "yes", "start over", "stop please", "what's this")
    assert [vocabulary.command_for(each, asked=True) for each in said] == [
        "tell",
        "tell",
        "start",
        "start",
        "ask",
    ]
    assert [vocabulary.word(command) for command in ("ask", "yes", "reset")] == [
        "what's this",
        "yeah",
        "reset",
    ]


def test_a_translation_gains_no_english_phrases_and_shows_keys_in_their_place():
    vocabulary = parse_vocabulary('language = "de"\n[commands]\nstop = "halt"\nhelp = "hilfe"', "de")
    phrases = {phrase for said in vocabulary.phrases.values() for phrase in said}
    assert phrases == {"halt", "hilfe", "start", "clear", "snap", "tell", "reset", "go to sleep", "wake up"}
    assert [vocabulary.word(command) for command in ("help", "ask", "yes")] == ["hilfe", "A", "Y"]
    assert (vocabulary.command_for("halt halt"), vocabulary.command_for("halt please")) == ("stop", None)


def test_each_command_has_a_help_line_in_the_users_words():
    vocabulary = parse_vocabulary('[commands]\nstart = "begin"', "mine")
    assert vocabulary.reply("help_start") == "To begin a loop, say: begin"


@pytest.mark.parametrize("space", ["\xa0", "\u202f", "\u3000"])
def test_a_pasted_space_is_a_space_and_one_in_a_reply_is_kept(space):
    assert (
        parse_vocabulary(f'[commands]{space}\nstop{space}={space}"halt{space}it"', "mine").word("stop")
        == "halt it"
    )
    assert parse_vocabulary(f'[replies]\nstarted = "Go{space}!"', "mine").reply("started") == f"Go{space}!"
