"""Every spoken command. A row here gives it its phrases, its key, its help line and its `--commands` name."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SpokenCommand:
    name: str
    phrases: tuple[str, ...]
    """In English. The first is the one shown."""
    key: str
    """As Qt writes a shortcut."""
    help: str
    """What it does, to follow its phrase in a sentence."""


PROTOCOL_COMMANDS = (
    SpokenCommand("start", ("start",), "1", "begins a loop"),
    SpokenCommand("clear", ("clear",), "2", "erases the loop"),
    SpokenCommand("stop", ("stop",), "3", "ends the loop, or cuts an answer short"),
    SpokenCommand("snap", ("snap", "take a picture"), "4", "takes the picture"),
    SpokenCommand("tell", ("tell",), "5", "says what is circled"),
    SpokenCommand("reset", ("reset", "start over"), "6", "starts over"),
)
# The engines spell as Americans do.
_COLOUR_PHRASES = tuple(
    f"what {colour}{rest}"
    for rest in (" is it", " is this", " is that", "")
    for colour in ("colour", "color")
)
_OTHER_COMMANDS = (
    SpokenCommand(
        "ask",
        ("what is this", "what's this", "what is that", "what's that", "read this"),
        "A",
        "tells what you point at, or hold up",
    ),
    SpokenCommand("colour", _COLOUR_PHRASES, "C", "gives its colour"),
    SpokenCommand(
        "more", ("go on", "tell me more", "continue", "keep going"), "G", "gives the rest of an answer"
    ),
    SpokenCommand(
        "repeat", ("say again", "say that again", "repeat", "repeat that"), "R", "repeats what I said last"
    ),
    SpokenCommand("teach", ("remember this", "learn this"), "T", "teaches me a name"),
    SpokenCommand("help", ("help", "what can i say"), "H", "says what you can say"),
    SpokenCommand("calibrate", ("calibrate",), "Ctrl+K", "learns the colour of your hand or glove"),
    SpokenCommand("louder", ("speak louder", "louder", "volume up"), "L", "turns my voice up"),
    SpokenCommand(
        "quieter", ("speak quieter", "quieter", "speak softer", "volume down"), "Q", "turns my voice down"
    ),
    SpokenCommand("faster", ("speak faster", "faster", "speed up"), "F", "speeds my voice up"),
    SpokenCommand("slower", ("speak slower", "slower", "slow down"), "S", "slows my voice down"),
)
SPOKEN_COMMANDS = {command.name: command for command in (*PROTOCOL_COMMANDS, *_OTHER_COMMANDS)}
"""All that the application obeys."""

SLEEP, WAKE = "sleep", "wake"
SWITCH_PHRASES = {SLEEP: ("go to sleep",), WAKE: ("wake up",)}
"""The listener obeys these itself."""

ANSWER_PHRASES = {
    "yes": ("yes", "yeah", "yep", "correct", "that's right", "okay", "sure"),
    "no": ("no", "nope", "no thanks", "no thank you", "wrong", "that's wrong"),
}
"""These count only while a question is open."""
ANSWER_KEYS = {"yes": "Y", "no": "N"}
