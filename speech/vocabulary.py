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
from speech.understanding import CONTAINS, Understanding, Wording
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
_PHRASE_LISTS = ("before_command", "after_command", "name_openings", "everyday_names")
_WORD_LISTS = ("decoys", "name_words")
_TEMPLATE_TABLES = ("requests", "addressed_requests")
_TABLES = ("commands", "replies", "names", "symbols", *_TEMPLATE_TABLES, "rules", "spellings", "letters")
_TOP_KEYS = ("version", "language", *_WORD_LISTS, *_PHRASE_LISTS, *_TABLES)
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
        command, words = self.command_for(text, asked), plain_words(text)
        if not command and addressed and (name := text.strip(" .!?").lower()) in SPOKEN_COMMANDS:
            return Request(name)
        if command and command not in ("lookup", "find", "question"):
            return Request(command)
        if not command and not addressed and words in _SHOWN_PHRASES:
            return None  # the user took it out, and no template brings it back
        request = self.understanding.request(text, addressed)
        if command and not (request and request.command == command):
            return Request(command)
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
        wording=_wording(table, Wording()),
        letters=_letters(table),
        **_lists(table),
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
    _section(table, "the file", _TOP_KEYS)
    language = table.get("language", english.language)
    if not isinstance(language, str) or not _LANGUAGE_CODE.fullmatch(language.strip()):
        raise ValueError('language must be a code in quotes, such as "en" or "pt-BR".')
    phrases = _phrases(_section(table.get("commands", {}), "[commands]", _ALL_COMMANDS), language)
    replies = _replies(_section(table.get("replies", {}), "[replies]", (*english.replies, *_RETIRED_REPLIES)))
    names = {**english.names, **_words_for(table, "names", 'mug = "Becher"')}
    symbols = dict(english.symbols) if _is_english(language) else {}
    symbols |= _words_for(table, "symbols", '"<" = "weniger als"')
    inherited = (*_WORD_LISTS, *_PHRASE_LISTS) if _is_english(language) else ("decoys",)
    lists = {key: getattr(english, key) for key in inherited} | _lists(table)
    lists["letters"] = {**(english.letters if _is_english(language) else {}), **_letters(table)}
    wording = _wording(table, english.wording if _is_english(language) else Wording())
    if wording != english.wording:
        Understanding(wording)  # so that a bad template is named now, and not at the first request
    return Vocabulary(
        language.strip(), phrases, replies=replies, names=names, symbols=symbols, wording=wording, **lists
    )


def _letters(table: dict[str, Any]) -> dict[str, tuple[str, ...]]:
    words = _words_for(table, "letters", 'a = "a anton"')
    return {letter: tuple(plain_words(said).split()) for letter, said in words.items()}


def _wording(table: dict[str, Any], inherited: Wording) -> Wording:
    templates = []
    for key in _TEMPLATE_TABLES:
        section = _section(table.get(key, {}), f"[{key}]", (*SPOKEN_COMMANDS, CONTAINS))
        own = {name: tuple(_written_texts(value, f"{key}.{name}")) for name, value in section.items()}
        templates.append({**getattr(inherited, key), **own})
    rules = _words_for(table, "rules", 'this = "das | dies"')
    written = _words_for(table, "spellings", 'color = "colour"')
    spellings = {plain_words(word): plain_words(read_as) for word, read_as in written.items()}
    return Wording(
        *templates, rules={**inherited.rules, **rules}, spellings={**inherited.spellings, **spellings}
    )


def _lists(table: dict[str, Any]) -> dict[str, Any]:
    words = {key: " ".join(_texts(table[key], key)).split() for key in _WORD_LISTS if key in table}
    listed = {key: table[key] for key in _PHRASE_LISTS if key in table}
    phrases = {
        key: _texts(each.split(",") if isinstance(each, str) else each, key) for key, each in listed.items()
    }
    return {key: tuple(filter(None, texts)) for key, texts in (words | phrases).items()}


def _section(table: object, name: str, known_keys: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise ValueError(f"{name} must be a table. Put {name} on a line of its own.")
    for key in table:
        if key not in known_keys:
            raise ValueError(f"{name} has the unknown key {key!r}. Correct its spelling, or remove it.")
    return table


def _texts(value: object, key: str) -> list[str]:
    return [plain_words(text) for text in _written_texts(value, key)]


def _written_texts(value: object, key: str) -> list[str]:
    texts: list[Any] = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) for text in texts):
        raise ValueError(f"{key} must be text in quotes, or a list of such.")
    return texts


def _words_for(table: dict[str, Any], section: str, example: str) -> dict[str, str]:
    words = table.get(section, {})
    if not isinstance(words, dict) or not all(isinstance(word, str) for word in words.values()):
        raise ValueError(f"[{section}] must be a table of texts in quotes, such as {example}.")
    return words


def _phrases(table: dict[str, Any], language: str) -> dict[str, tuple[str, ...]]:
    phrases = dict(_DEFAULT_PHRASES)
    for command, value in table.items():
        phrases[command] = tuple(_texts(value, f"commands.{command}"))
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
