import pytest

from app.protocol import NEXT_COMMAND, Command, State, accepted_commands, transition
from speech.vocabulary import COMMANDS, english_vocabulary

# The states passed through, for start, clear, stop, snap, tell and reset. A dash is a hint.
TABLE = {
    "waiting": "tracking - - - - waiting",
    "tracking": "tracking tracking review review>snapped review>snapped>told waiting",
    "review": "tracking tracking - snapped snapped>told waiting",
    "snapped": "tracking waiting - - told waiting",
    "told": "tracking waiting told - told waiting",
}


@pytest.mark.parametrize("state", State)
def test_each_command_leads_where_the_table_says(state):
    steps = [transition(state, command, has_loop=True).steps for command in Command]
    assert [">".join(step.state for step in some) or "-" for some in steps] == TABLE[state].split()
    assert NEXT_COMMAND[state] in accepted_commands(state)


@pytest.mark.parametrize("command", [Command.STOP, Command.SNAP, Command.TELL])
def test_without_a_loop_the_drawing_goes_on(command):
    planned = transition(State.TRACKING, command, has_loop=False)
    assert (planned.steps, planned.reply) == ((), "no_loop")


def test_every_reply_is_in_the_vocabulary_and_acknowledgements_are_short():
    assert tuple(Command) == COMMANDS
    for state in State:
        for command in Command:
            planned = transition(state, command, has_loop=True)
            if planned.reply is None:
                assert command is Command.TELL
            else:
                words = english_vocabulary().reply(planned.reply).split()
                assert len(words) <= 2 if planned.steps else words[0] == "Say"
