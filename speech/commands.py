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
    SpokenCommand("snap", ("snap",), "4", "takes the picture"),
    SpokenCommand("tell", ("tell",), "5", "says what is circled"),
    SpokenCommand("reset", ("reset",), "6", "starts over"),
)
_OTHER_COMMANDS = (
    SpokenCommand("ask", ("what is this",), "A", "tells what you point at, or hold up"),
    SpokenCommand("colour", ("what colour is it",), "C", "gives its colour"),
    SpokenCommand("more", ("go on",), "G", "gives the rest of an answer"),
    SpokenCommand("repeat", ("say again",), "R", "repeats what I said last"),
    SpokenCommand("teach", ("remember this",), "T", "teaches me a name"),
    SpokenCommand("help", ("help",), "H", "says what you can say"),
    SpokenCommand("calibrate", ("calibrate",), "Ctrl+K", "learns the colour of your hand or glove"),
    SpokenCommand("louder", ("speak louder",), "L", "turns my voice up"),
    SpokenCommand("quieter", ("speak quieter",), "Q", "turns my voice down"),
    SpokenCommand("faster", ("speak faster",), "F", "speeds my voice up"),
    SpokenCommand("slower", ("speak slower",), "S", "slows my voice down"),
)
SPOKEN_COMMANDS = {command.name: command for command in (*PROTOCOL_COMMANDS, *_OTHER_COMMANDS)}
"""All that the application obeys."""

SLEEP, WAKE = "sleep", "wake"
SWITCH_PHRASES = {SLEEP: ("go to sleep",), WAKE: ("wake up",)}
"""The listener obeys these itself."""
