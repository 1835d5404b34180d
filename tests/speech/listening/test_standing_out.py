"""Commands over other people's talk, through the real engine."""

import numpy as np
import pytest

from speech.listening.sound_files import commands_in_file
from speech.samples import RATE_HZ
from tests.support.simulated_room import LEVEL, at_level

BROADCAST = (
    "The weather will stay mild over most of the country for the rest of the week although some showers "
    "may reach the northern hills by the evening and the wind will grow stronger along the coast "
    "where fishing boats have been warned to remain in harbour until the morning"
)


@pytest.fixture
def over_talk(moonshine, spoken):
    """A function from what the wearer says, every three seconds, to the commands heard."""

    def hear(texts, below_db=20, voice="rms"):
        talk = at_level(spoken(BROADCAST, "slt"), LEVEL * 10 ** (-below_db / 20))
        mixed = np.resize(talk, 3 * RATE_HZ * (len(texts) + 2))
        for slot, text in enumerate(texts, 1):
            said = at_level(spoken(text, voice))
            mixed[3 * RATE_HZ * slot :][: len(said)] += said
        return [heard.command for heard in commands_in_file(mixed, moonshine)]

    return hear


def test_commands_stand_out(over_talk):
    said = ["start", "stop", "what is this", "snap"]
    heard = [command for voice in ("kal16", "awb", "rms") for command in over_talk(said, voice=voice)]
    assert len(heard) >= 9, heard
    assert set(heard) == {"start", "stop", "ask", "snap"}
    assert over_talk(["remember this", "what is this"], below_db=10) == ["teach", "ask"]


@pytest.mark.parametrize("below_db", [10, 20, 60])
def test_a_command_word_in_the_wearers_sentence_does_nothing(over_talk, below_db):
    sentences = ["do not stop", "stop the bus here", "I will start", "we never reset it", "can you tell"]
    assert over_talk(sentences, below_db) == []


def test_a_long_sentence_that_ends_on_a_command_word_does_nothing(moonshine, spoken):
    sentence = spoken(
        "When we get to the end of the road by the old church I think we had better stop", "rms"
    )
    assert list(commands_in_file(np.pad(sentence, 3 * RATE_HZ), moonshine)) == []


def test_real_people_are_heard_over_real_talk(shared_data, moonshine):
    heard = commands_in_file(shared_data / "cases" / "stop_with_tv.flac", moonshine)
    assert [each.command for each in heard] in (["stop"] * 3, ["stop"] * 4)
