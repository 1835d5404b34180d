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
    """What to say it for, to stand before or after its phrase."""
    needs_about: bool = False
    """It means nothing until it names something, so its key must ask for that."""


PROTOCOL_COMMANDS = (
    SpokenCommand("start", ("start",), "1", "to begin a loop"),
    SpokenCommand("clear", ("clear",), "2", "to erase the loop"),
    SpokenCommand(
        "stop", ("stop", "cancel", "never mind", "be quiet"), "3", "to end the loop, or cut me short"
    ),
    SpokenCommand("snap", ("snap", "take a picture"), "4", "to take the picture"),
    SpokenCommand("tell", ("tell",), "5", "to hear what is circled"),
    SpokenCommand("reset", ("reset", "start over"), "6", "to start over"),
)
# The engines spell as Americans do.
_COLOUR_PHRASES = tuple(
    f"what {colour}{rest}"
    for rest in (" is it", " is this", " is that", "")
    for colour in ("colour", "color")
)
_OTHER_COMMANDS = (
    SpokenCommand(
        "ask", ("what is this", "what's this", "what is that", "what's that"), "A", "to hear what a thing is"
    ),
    SpokenCommand("read", ("read this", "read it"), "D", "to hear all the print"),
    SpokenCommand("colour", _COLOUR_PHRASES, "C", "to hear a colour"),
    SpokenCommand("expiry", ("when does it expire",), "X", "to hear a use-by date"),
    SpokenCommand("price", ("how much is it",), "Shift+P", "to hear a price or a total"),
    SpokenCommand(
        "lookup", ("how much sugar is in it",), "K", "to hear one fact from a label", needs_about=True
    ),
    SpokenCommand("question", ("describe this",), "I", "to ask your vision model"),
    SpokenCommand("explore", ("read under my finger", "explore"), "U", "to hear each button that you touch"),
    SpokenCommand(
        "find", ("where are my keys",), "Shift+F", "to be guided to a thing or a button", needs_about=True
    ),
    SpokenCommand("more", ("go on", "tell me more", "continue", "keep going"), "G", "to hear the rest"),
    SpokenCommand(
        "repeat", ("say again", "say that again", "repeat", "repeat that"), "R", "to hear it once more"
    ),
    SpokenCommand("next", ("skip that",), "J", "to jump to the next sentence"),
    SpokenCommand("back", ("go back",), "B", "to hear the sentence before"),
    SpokenCommand("spell", ("spell that",), "Shift+S", "to hear it letter by letter"),
    SpokenCommand("teach", ("remember this", "learn this"), "T", "to teach me a name"),
    SpokenCommand("wrong", ("that's wrong",), "Shift+N", "to correct a name that I gave"),
    SpokenCommand("rename", ("rename this",), "Shift+R", "to give a taught thing a new name"),
    SpokenCommand("forget", ("forget this",), "Shift+D", "to remove a taught thing"),
    SpokenCommand("undo", ("undo that", "undo"), "Z", "to take back a change to your things"),
    SpokenCommand("list", ("what have i taught you",), "Shift+L", "to hear which things I know"),
    SpokenCommand("help", ("help", "what can i say"), "H", "to hear what you can say"),
    SpokenCommand("calibrate", ("calibrate",), "Ctrl+K", "to teach me the colour of your hand or glove"),
    SpokenCommand("louder", ("speak louder", "louder", "volume up"), "L", "to turn my voice up"),
    SpokenCommand(
        "quieter", ("speak quieter", "quieter", "speak softer", "volume down"), "Q", "to turn my voice down"
    ),
    SpokenCommand("faster", ("speak faster", "faster", "speed up"), "F", "to speed my voice up"),
    SpokenCommand("slower", ("speak slower", "slower", "slow down"), "S", "to slow my voice down"),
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
