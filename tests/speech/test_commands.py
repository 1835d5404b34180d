from app.cues import parse_cues
from speech.commands import SPOKEN_COMMANDS
from speech.vocabulary import english_vocabulary


def test_each_row_gives_a_phrase_a_key_of_its_own_and_a_cue():
    for name, command in SPOKEN_COMMANDS.items():
        assert {english_vocabulary().command_for(phrase) for phrase in command.phrases} == {name}
        assert parse_cues(f"1:{name}")[0].request.command == name
    assert len({command.key for command in SPOKEN_COMMANDS.values()}) == len(SPOKEN_COMMANDS)
