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
SPOKEN_COMMANDS = {command.name: command for command in PROTOCOL_COMMANDS}
"""All that the application obeys."""

SLEEP, WAKE = "sleep", "wake"
SWITCH_PHRASES = {SLEEP: ("go to sleep",), WAKE: ("wake up",)}
"""The listener obeys these itself."""
