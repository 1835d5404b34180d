"""The command words and the replies, as read from a vocabulary file."""

import json
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Any

from speech.commands import PROTOCOL_COMMANDS, SPOKEN_COMMANDS, SWITCH_PHRASES
from speech.errors import SpeechError

FORMAT_VERSION = 1
COMMANDS = tuple(command.name for command in PROTOCOL_COMMANDS)
_ALL_COMMANDS = (*SPOKEN_COMMANDS, *SWITCH_PHRASES)
_COMMANDS_HEAD = """\
# The first phrase of each command is the one shown. Add more, as in ["snap", "take it"].
[commands]
"""
_TOP_KEYS = ("version", "language", "decoys", "commands", "replies", "names")
_RETIRED_REPLIES: tuple[str, ...] = ()
"""Released keys that nothing speaks any longer. A user's file may still hold them."""
_LANGUAGE_CODE = re.compile(r"[a-zA-Z]{2,3}([-_][a-zA-Z0-9]+)*")
_FIELD = re.compile(r"\{(\w+)\}")


def plain_words(text: str) -> str:
    """Return `text` in lower case with no punctuation, the form in which phrases are compared."""
    text = unicodedata.normalize("NFC", text).lower().replace("’", "'")
    kept = (c if c == "'" or unicodedata.category(c)[0] in "LMN" else " " for c in text)
    return " ".join("".join(kept).split())


def _is_english(language: str) -> bool:
    return re.split("[-_]", language.strip().lower())[0] == "en"


@dataclass(frozen=True)
class Vocabulary:
    """What can be said in one language, and what is said back."""

    language: str
    phrases: Mapping[str, tuple[str, ...]]
    decoys: tuple[str, ...]
    replies: Mapping[str, str]
    names: Mapping[str, str] = field(default_factory=dict)
    """What to call the things, kinds and colours that we name in English."""

    @property
    def english(self) -> bool:
        return _is_english(self.language)

    def word(self, command: str) -> str:
        """The phrase to show for a command, or its key if this vocabulary gives it none."""
        return self.phrases[command][0] if self.phrases[command] else SPOKEN_COMMANDS[command].key

    def command_for(self, text: str) -> str | None:
        """The command that `text` is as a whole, if any."""
        words = plain_words(text)
        return next((command for command, phrases in self.phrases.items() if words in phrases), None)

    def reply(self, key: str, /, **fields: object) -> str:
        """A reply with its {fields} filled in. A command's name is a field too: its phrase."""
        values = {command: self.word(command) for command in self.phrases} | fields
        return _FIELD.sub(lambda found: str(values.get(found[1], found[0])), self.replies[key])


def _shipped(part: str) -> str:
    return (files("assets") / "vocabularies" / "en" / f"{part}.toml").read_text(encoding="utf-8")


def english_text() -> str:
    """The shipped vocabulary as one file, comments included."""
    phrases = {name: command.phrases for name, command in SPOKEN_COMMANDS.items()} | SWITCH_PHRASES
    commands = _COMMANDS_HEAD + "".join(f"{name} = {json.dumps(said)}\n" for name, said in phrases.items())
    return "\n".join([_shipped("listening"), commands, *map(_shipped, ("replies", "answers", "things"))])


@cache
def english_vocabulary() -> Vocabulary:
    """The shipped vocabulary."""
    table = tomllib.loads(english_text())
    phrases = {command: tuple(said) for command, said in table["commands"].items()}
    return Vocabulary(
        table["language"], phrases, tuple(table["decoys"].split()), table["replies"], table.get("names", {})
    )


def parse_vocabulary(text: str, origin: str) -> Vocabulary:
    """Read a user's vocabulary. What it leaves out stays English; `origin` names it in errors."""
    try:
        return _from_table(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise SpeechError(f"{origin} is not valid TOML: {error}. Correct that line.") from None
    except ValueError as error:
        raise SpeechError(f"{origin}: {error}") from None


def _from_table(table: dict[str, Any]) -> Vocabulary:
    english = english_vocabulary()
    version = table.get("version", FORMAT_VERSION)
    if str(version) != str(FORMAT_VERSION):
        raise ValueError(f"it has format {version}, not {FORMAT_VERSION}. Upgrade Encircle to use it.")
    if not table:
        raise ValueError("it is empty. Start from `encircle models copy-vocabulary NAME`.")
    _section(table, "the file", _TOP_KEYS)
    language = table.get("language", english.language)
    if not isinstance(language, str) or not _LANGUAGE_CODE.fullmatch(language.strip()):
        raise ValueError('language must be a code in quotes, such as "en" or "pt-BR".')
    phrases = _phrases(_section(table.get("commands", {}), "[commands]", _ALL_COMMANDS), language)
    replies = _replies(_section(table.get("replies", {}), "[replies]", (*english.replies, *_RETIRED_REPLIES)))
    names = _names(table.get("names", {}))
    decoys = " ".join(_texts(table["decoys"], "decoys")).split() if "decoys" in table else english.decoys
    return Vocabulary(language.strip(), phrases, tuple(decoys), replies, names)


def _section(table: object, name: str, known_keys: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise ValueError(f"{name} must be a table. Put {name} on a line of its own.")
    for key in table:
        if key not in known_keys:
            raise ValueError(f"{name} has the unknown key {key!r}. Correct its spelling, or remove it.")
    return table


def _texts(value: object, key: str) -> list[str]:
    texts: list[Any] = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) for text in texts):
        raise ValueError(f"{key} must be text in quotes, or a list of such.")
    return [plain_words(text) for text in texts]


def _names(table: object) -> dict[str, str]:
    if not isinstance(table, dict) or not all(isinstance(name, str) for name in table.values()):
        raise ValueError('[names] must be a table of texts in quotes, such as mug = "Becher".')
    return {**english_vocabulary().names, **table}


def _phrases(table: dict[str, Any], language: str) -> dict[str, tuple[str, ...]]:
    phrases = dict(english_vocabulary().phrases)
    for command, value in table.items():
        phrases[command] = tuple(_texts(value, f"commands.{command}"))
        if not phrases[command] or not all(phrases[command]):
            raise ValueError(f"commands.{command} has an empty phrase. Give it a word.")
    taken = {phrase for command in table for phrase in phrases[command]}
    for command in SPOKEN_COMMANDS.keys() - COMMANDS - table.keys():
        defaults = phrases[command] if _is_english(language) else ()
        phrases[command] = tuple(phrase for phrase in defaults if phrase not in taken)
    owners: dict[str, str] = {}
    for command, said in phrases.items():
        for phrase in said:
            if owners.setdefault(phrase, command) != command:
                raise ValueError(f"{phrase!r} means both {owners[phrase]} and {command}. Change one of them.")
    return phrases


def _replies(table: dict[str, Any]) -> dict[str, str]:
    english = english_vocabulary().replies
    table = {key: text for key, text in table.items() if key in english}
    for key, text in table.items():
        if not isinstance(text, str):
            raise ValueError(f"replies.{key} must be text in quotes.")
        allowed = {*_FIELD.findall(english[key]), *_ALL_COMMANDS}
        if unknown := sorted(set(_FIELD.findall(text)) - allowed):
            raise ValueError(
                f"replies.{key} uses {{{unknown[0]}}}. Choose from: {', '.join(sorted(allowed))}."
            )
    return {**english, **table}
