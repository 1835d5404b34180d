"""The command words and the replies, as read from a vocabulary file."""

import json
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

from speech.commands import ANSWER_KEYS, ANSWER_PHRASES, PROTOCOL_COMMANDS, SPOKEN_COMMANDS, SWITCH_PHRASES
from speech.errors import SpeechError
from speech.request import Request
from speech.understanding import Understanding, Wording
from speech.vocabulary_tables import (
    PHRASE_LISTS,
    TEMPLATE_TABLES,
    WORD_LISTS,
    checked_section,
    letters_in,
    lists_in,
    plain_texts,
    wording_in,
    words_in,
)
from speech.words import plain_words as plain_words

FORMAT_VERSION = 1
_ENGLISH = files("assets") / "vocabularies" / "en"
COMMANDS = tuple(command.name for command in PROTOCOL_COMMANDS)
_DEFAULT_PHRASES = (
    {name: row.phrases for name, row in SPOKEN_COMMANDS.items()} | SWITCH_PHRASES | ANSWER_PHRASES
)
_ALL_COMMANDS = tuple(_DEFAULT_PHRASES)
_SHOWN_PHRASES = {phrases[0] for phrases in _DEFAULT_PHRASES.values()}
_TAKE_A_NAME = ("lookup", "find", "forget", "rename")
_ALWAYS_SPOKEN = (*COMMANDS, *SWITCH_PHRASES)
"""A file that leaves one of these out keeps its first English phrase, whatever its language."""
_KEYS = {name: row.key for name, row in SPOKEN_COMMANDS.items()} | ANSWER_KEYS
_COMMANDS_HEAD = """\
# The first phrase of each command is the one shown. Add more, as in ["snap", "take it"].
[commands]
"""
_TABLES = ("commands", "replies", "names", "symbols", *TEMPLATE_TABLES, "rules", "spellings", "letters")
_TOP_KEYS = ("version", "language", *WORD_LISTS, *PHRASE_LISTS, *_TABLES)
_MAY_SHARE = {"wrong", "no"}
"""A phrase of both is the answer while a question is open, and the command otherwise."""
_RETIRED_REPLIES: tuple[str, ...] = ("help_others",)
"""Released keys that nothing speaks any longer. A user's file may still hold them."""
_LANGUAGE_CODE = re.compile(r"[a-zA-Z]{2,3}([-_][a-zA-Z0-9]+)*")
_ODD_SPACE = re.compile(r"[\xa0\u2000-\u200b\u202f\u3000]")
_FIELD = re.compile(r"\{(\w+)\}")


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
    before_command: tuple[str, ...] = ()
    after_command: tuple[str, ...] = ()
    name_openings: tuple[str, ...] = ()
    name_words: tuple[str, ...] = ()
    everyday_names: tuple[str, ...] = ()
    symbols: Mapping[str, str] = field(default_factory=dict)
    """The words for printed symbols, as far as this vocabulary's own file gives them."""
    wording: Wording = field(default_factory=Wording)
    letters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The words for each letter of a name that is spelt."""

    @property
    def english(self) -> bool:
        return _is_english(self.language)

    def word(self, command: str) -> str:
        """The phrase to show for a command, or its key if this vocabulary gives it none."""
        return self.phrases[command][0] if self.phrases[command] else _KEYS[command]

    def command_for(self, text: str, asked: bool = False) -> str | None:
        """The command that `text` is as a whole, if any. "Yes" and "no" count if a question was `asked`."""
        return self.wordings(asked).get(plain_words(text))

    def understand(self, text: str, *, addressed: bool, asked: bool = False) -> Request | None:
        """The request that `text` makes, if any.

        More counts if it is `addressed` to Encircle, which it also is when it begins or ends with that name.
        """
        if not self.command_for(text, asked) and (rest := self.understanding.after_name(text)) is not None:
            text, addressed = rest, True
        request = self.understanding.request(text, addressed)
        if command := self.command_for(
            text, asked
        ):  # a phrase outranks a template, which may add its `about`
            return request if request and request.command == command else Request(command)
        if addressed and (name := text.strip(" .!?").lower()) in SPOKEN_COMMANDS:
            return Request(name)
        if not addressed and plain_words(text) in _SHOWN_PHRASES:
            return None  # the user took it out, and no template brings it back
        return Request("no") if asked and request and request.command == "wrong" else request

    @cached_property
    def understanding(self) -> Understanding:
        """The templates. Said to Encircle, a phrase is one too, and a name may follow a user's own phrase."""
        addressed = dict(self.wording.addressed_requests)
        for name in filter(self.phrases.__contains__, SPOKEN_COMMANDS):
            own = [phrase for phrase in self.phrases[name] if phrase not in _DEFAULT_PHRASES[name]]
            named = [f"{each} {{...}}" for each in (name, *own) if name in _TAKE_A_NAME]
            whole = own if SPOKEN_COMMANDS[name].needs_about else self.phrases[name]
            addressed[name] = (*addressed.get(name, ()), *whole, *named)
        return Understanding(replace(self.wording, addressed_requests=addressed), self.everyday_names)

    def wordings(self, asked: bool = False) -> Mapping[str, str]:
        """Each way to give a command, and its command: a phrase alone, repeated, or with a courtesy."""
        return self._wordings[asked]

    @cached_property
    def _wordings(self) -> dict[bool, dict[str, str]]:
        return {asked: self._with_courtesies(asked) for asked in (False, True)}

    def _with_courtesies(self, asked: bool) -> dict[str, str]:
        exact = {
            phrase: command
            for command, phrases in self.phrases.items()
            for phrase in phrases
            if asked or command not in ANSWER_PHRASES
        }
        return {
            " ".join([before, *[phrase] * times, after]).strip(): command
            for phrase, command in exact.items()
            for times in ((1,) if " " in phrase else (1, 2, 3))
            for before in ("", *self.before_command)
            for after in ("", *self.after_command)
        } | exact

    def reply(self, key: str, /, **fields: object) -> str:
        """A reply with its {fields} filled in. A command's name is a field too: its phrase."""
        values = {command: self.word(command) for command in self.phrases} | fields
        return _FIELD.sub(lambda found: str(values.get(found[1], found[0])), self.replies[key])


def _shipped(part: str) -> str:
    return (_ENGLISH / f"{part}.toml").read_text(encoding="utf-8")


def english_text() -> str:
    """The shipped vocabulary as one file, comments included."""
    commands = "".join(f"{name} = {json.dumps(said)}\n" for name, said in _DEFAULT_PHRASES.items())
    helps = "".join(
        f"help_{name} = {json.dumps(f'{row.help[0].upper()}{row.help[1:]}, say: {{{name}}}')}\n"
        for name, row in SPOKEN_COMMANDS.items()
    )
    parts = [_shipped("listening"), _COMMANDS_HEAD + commands, _shipped("replies"), f"# Help\n{helps}"]
    topics = sorted(each.name.removesuffix(".toml") for each in (_ENGLISH / "answers").iterdir())
    answers = [_shipped(f"answers/{topic}") for topic in topics]
    return "\n".join(
        [*parts, *answers, _shipped("things"), _shipped("symbols"), _shipped("requests"), _shipped("letters")]
    )


@cache
def english_vocabulary() -> Vocabulary:
    """The shipped vocabulary."""
    table = tomllib.loads(english_text())
    return Vocabulary(
        table["language"],
        _DEFAULT_PHRASES,
        replies=table["replies"],
        names=table["names"],
        symbols=table["symbols"],
        wording=wording_in(table, Wording()),
        letters=letters_in(table),
        **lists_in(table),
    )


def parse_vocabulary(text: str, origin: str) -> Vocabulary:
    """Read a user's vocabulary. What it leaves out stays English; `origin` names it in errors."""
    try:
        try:
            table = tomllib.loads(text)
        except tomllib.TOMLDecodeError:  # no-break spaces come with text that is pasted from the web
            table = tomllib.loads(_ODD_SPACE.sub(" ", text))
        return _from_table(table)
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
    checked_section(table, "the file", _TOP_KEYS)
    language = table.get("language", english.language)
    if not isinstance(language, str) or not _LANGUAGE_CODE.fullmatch(language.strip()):
        raise ValueError('language must be a code in quotes, such as "en" or "pt-BR".')
    phrases = _phrases(checked_section(table.get("commands", {}), "[commands]", _ALL_COMMANDS), language)
    replies = _replies(
        checked_section(table.get("replies", {}), "[replies]", (*english.replies, *_RETIRED_REPLIES))
    )
    names = {**english.names, **words_in(table, "names", 'mug = "Becher"')}
    symbols = dict(english.symbols) if _is_english(language) else {}
    symbols |= words_in(table, "symbols", '"<" = "weniger als"')
    inherited = (*WORD_LISTS, *PHRASE_LISTS) if _is_english(language) else ("decoys",)
    lists = {key: getattr(english, key) for key in inherited} | lists_in(table)
    lists["letters"] = {**(english.letters if _is_english(language) else {}), **letters_in(table)}
    wording = wording_in(table, english.wording if _is_english(language) else Wording())
    if wording != english.wording:
        Understanding(wording)  # so that a bad template is named now, and not at the first request
    return Vocabulary(
        language.strip(), phrases, replies=replies, names=names, symbols=symbols, wording=wording, **lists
    )


def _phrases(table: dict[str, Any], language: str) -> dict[str, tuple[str, ...]]:
    phrases = dict(_DEFAULT_PHRASES)
    for command, value in table.items():
        phrases[command] = tuple(plain_texts(value, f"commands.{command}"))
        if not phrases[command] or not all(phrases[command]):
            raise ValueError(f"commands.{command} has an empty phrase. Give it a word.")
    for command in phrases.keys() - table.keys():
        taken = {phrase for other in table if {other, command} != _MAY_SHARE for phrase in phrases[other]}
        kept = 1 if command in _ALWAYS_SPOKEN else 0
        spare = phrases[command][kept:] if _is_english(language) else ()
        phrases[command] = (*phrases[command][:kept], *(phrase for phrase in spare if phrase not in taken))
    owners: dict[str, str] = {}
    for command, said in phrases.items():
        for phrase in said:
            if {owners.setdefault(phrase, command), command} not in ({command}, _MAY_SHARE):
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
